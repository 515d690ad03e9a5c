//! Write BNF or EBNF inline, and get a parser or a compile error under the rule at fault.
//!
//! ```
//! use grammar_runtime::grammar;
//!
//! grammar! {
//!     /// Arithmetic on floats.
//!     pub grammar Calc: LALR(1);
//!
//!     token NUM = r"[0-9]+(\.[0-9]+)?";
//!
//!     left "+" "-";
//!     left "*" "/";
//!
//!     pub expr -> f64
//!         ::= a:expr "+" b:expr => { a + b }
//!           | a:expr "-" b:expr => { a - b }
//!           | a:expr "*" b:expr => { a * b }
//!           | a:expr "/" b:expr => { a / b }
//!           | "(" expr ")"
//!           | n:NUM => { n.parse()? };
//! }
//!
//! assert_eq!(Calc::parse_expr("2 * (3 + 4)")?, 14.0);
//! # Ok::<(), grammar_runtime::Error>(())
//! ```
//!
//! [`grammar!`] lists what a grammar generates. The types here are those in its signatures. The
//! crate is `no_std` and needs `alloc`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `miette` | `miette::Diagnostic` for [`Error`] |
//! | `rowan` | `Tree::to_green` |
#![no_std]

extern crate alloc;

mod cells;
mod cursor;
mod driver;
mod error;
mod external;
mod lexer;
mod machine;
mod quote;
mod recovery;
mod run;
mod runs;
mod source;
mod span;
mod spans;
mod text;
mod tokens;
mod trace;
mod tree;

pub use error::{BoxError, Error, ErrorKind, Recovered, Repair};
pub use external::ExternItem;
pub use span::{Span, Spanned};
pub use tokens::{Token, Tokens};
pub use tree::{Node, Tree};

/// Checks a grammar at compile time, and expands into a parser for it.
///
/// The header `VIS grammar Name<GENERICS>(PARAMS): CLASS;` defines a unit struct `Name` with these
/// functions:
///
/// | Function | For | Returns |
/// |---|---|---|
/// | `parse_r(input, PARAMS…)` | each `pub` rule `r` | `Result<T, `[`Error`]`>` |
/// | `recover_r(input, PARAMS…)` | each `#[recover] pub` rule | [`Recovered`] |
/// | `tree_r(input)` | each `#[tree] pub` rule | [`Tree`] |
/// | `tokens(input)` | a grammar with its own lexer | [`Tokens`] |
///
/// `CLASS` is `LL(k)`, `LR(0)`, `SLR(1)`, `LALR(1)` (the default) or `LR(1)`. The manual's
/// `notation.md` has the whole notation.
///
/// ```
/// use grammar_runtime::grammar;
///
/// grammar! {
///     grammar Settings: LL(1);
///     token NAME = r"[a-z_]+";
///     token NUMBER = r"[0-9]+";
///
///     pub settings -> Vec<(&'input str, u32)> ::= setting **? ",";
///     setting -> (&'input str, u32) ::= key:NAME "=" n:NUMBER => { (key, n.parse()?) };
/// }
///
/// assert_eq!(Settings::parse_settings("a = 1, b = 2,").unwrap(), [("a", 1), ("b", 2)]);
/// ```
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar_in! { ($crate) $($grammar)* }
    };
}

/// What only generated code and the `grammar` command call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::cursor::{Cursor, Listener, States, byte_at, is_at, never, push, span};
    pub use crate::driver::DISCARD;
    pub use crate::external::{External, puller};
    pub use crate::lexer::{Cause, Enclosure, Fault, Lexeme, LexerTables, ScanFn, Scanner};
    pub use crate::machine::Tables;
    pub use crate::recovery::Strategy;
    pub use crate::run::{Run, recovered};
    pub use crate::runs::end_of_run;
    pub use crate::source::Source;
    pub use crate::spans::Spans;
    pub use crate::text::{Input, TextSource};
    pub use crate::tokens::tokens;
    pub use crate::trace::Trace;
    pub use crate::tree::{Kinds, tree};
    pub use alloc::vec::Vec;
    pub use core::iter::IntoIterator;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use grammar_macros::grammar_in;
}
