//! Compiles the Rust samples of the manual as doctests.
#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident $path:literal)*) => {
        $(#[doc = include_str!($path)] struct $name;)*
    };
}

pages! {
    Classes "../docs/classes.md"
    Cli "../docs/cli.md"
    Conflicts "../docs/conflicts.md"
    Errors "../docs/errors.md"
    Notation "../docs/notation.md"
    Readme "../README.md"
    Sharing "../docs/sharing.md"
    Tokens "../docs/tokens.md"
    Trees "../docs/trees.md"
    Tutorial "../docs/tutorial.md"
    Types "../docs/types.md"
}
