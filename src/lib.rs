//! Compiles the Rust samples of the manual as doctests.
