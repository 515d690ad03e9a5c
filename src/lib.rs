//! Compiles the Rust samples of the manual as doctests.

#[cfg(doctest)]
#[doc = include_str!("../docs/classes.md")]
struct Classes;

#[cfg(doctest)]
#[doc = include_str!("../docs/notation.md")]
struct Notation;

#[cfg(doctest)]
#[doc = include_str!("../docs/tokens.md")]
struct Tokens;

#[cfg(doctest)]
#[doc = include_str!("../docs/conflicts.md")]
struct Conflicts;

#[cfg(doctest)]
#[doc = include_str!("../docs/cli.md")]
struct Cli;
