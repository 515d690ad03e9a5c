//! The `grammar` command. This library exists for the command's tests, and has no stable API.

#[doc(hidden)]
pub mod import;
