//! Grammars and reference answers for tests. Nothing here uses the crates under test.

// Each test binary uses a part.
#![allow(dead_code)]

pub mod cfg;
pub mod earley;
pub mod random;
pub mod textbook;
