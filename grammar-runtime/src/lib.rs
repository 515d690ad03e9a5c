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

// The layers, each of which uses only those before it: `text`, `error`, `lexer`, `source`,
// `machine`, `parser`, `recovery`, `tree`.
mod checks;
mod error;
mod lexer;
mod machine;
mod parser;
mod recovery;
mod source;
mod text;
mod tree;

pub use error::{BoxError, Error, ErrorKind, Recovered, Repair};
pub use source::{ExternItem, Token, Tokens};
pub use text::{Span, Spanned};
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
/// | `prefix_r(input, PARAMS…)` | each `#[prefix] pub` rule | `Result<(T, usize), `[`Error`]`>` |
/// | `tokens(input)` | a grammar with its own lexer | [`Tokens`] |
///
/// `CLASS` is `LL(k)`, `LR(0)`, `SLR(1)`, `LALR(1)` (the default), `LR(1)` or `GLR`. The manual's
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
    pub use crate::checks::{
        Parameter, TypeAfterBar, TypeOfGroup, TypeOfItem, TypeOfItems, TypeOfLiteral,
        TypeOfNothing, Untyped,
    };
    pub use crate::error::{Cause, Causes, Enclosure, Failures, Fault, Report};
    pub use crate::lexer::{
        Lexeme, Lexer, LexerTables, ScanFn, byte_at, end_of_run, is_at, one_byte_kind,
    };
    pub use crate::machine::Tables;
    pub use crate::parser::{
        Builder, Descent, Listener, Origin, ShiftReduce, Slot, Spans, Traced, end_of_prefix,
        in_own_frame, parse_ll, parse_lr, push,
    };
    pub use crate::recovery::{Recording, Strategy, recover};
    pub use crate::source::{
        External, Guarded, NoScanner, Payloads, Scanner, Source, Text, tokens,
    };
    pub use crate::text::Input;
    pub use crate::tree::{Kinds, TreeBuilder, TreeRule, tree};
    pub use alloc::boxed::Box;
    pub use alloc::vec::Vec;
    pub use core::cell::RefCell;
    pub use core::iter::IntoIterator;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, u32, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use grammar_macros::grammar_in;
    pub use grammar_tables::keywords::Keywords;

    /// Stands where generated code needs a value of any type, and cannot get to.
    pub fn never<T>() -> T {
        unreachable!("a generated parser has reached code that it cannot reach")
    }
}
