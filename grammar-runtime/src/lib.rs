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
//! Start with the [tutorial](manual::tutorial), which is the first page of the [manual]. The page of
//! [`grammar!`] sums up the notation on one screen. The types here are those that generated functions
//! take and return. The crate is `no_std` and needs `alloc`.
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

/// The manual. Each page is a module that holds nothing but its text.
///
/// New users start with the [tutorial](manual::tutorial). [Notation](manual::notation) and
/// [tokens](manual::tokens) are the reference, and the [glossary](manual::glossary) defines the terms.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    grammar_macros::manual! {
        tutorial notation types sharing tokens classes conflicts errors trees cli other_tools performance
        limits glossary
    }
}

/// Checks a grammar at compile time, and expands into a parser for it.
///
/// ```
/// grammar_runtime::grammar! {
///     pub grammar Settings: LALR(1);     // defines `struct Settings`, and names the class to prove
///     token NAME = r"[a-z]+";            // a raw string is a regular expression
///     skip r"\s+|#.*";                   // without this, whitespace is skipped
///     left "+";                          // precedence: a later line binds tighter
///
///     pub file -> Vec<Setting<'input>> ::= setting ** ",";     // defines `Settings::parse_file`
///     setting -> struct Setting ::= key:NAME "=" value:sum;    // defines `struct Setting`
///     sum -> u32 ::= a:sum "+" b:sum => { a + b } | n:r"[0-9]+" => { n.parse()? };
/// }
///
/// assert_eq!(Settings::parse_file("a = 1 + 2, b = 4").unwrap()[0].value, 3);
/// ```
///
/// | In a rule | Means | Elsewhere | Means |
/// |---|---|---|---|
/// | `"if"`, `r"[0-9]+"`, `NAME` | a token, whose value is its text | `LL(k)`, `LR(0)`, `SLR(1)`, `LALR(1)`, `LR(1)`, `GLR` | the [classes](manual::classes) |
/// | `a b`, `a \| b`, `()` | a sequence, a choice, nothing | `left`, `right`, `nonassoc` | [precedence](manual::notation#precedence) |
/// | `x?` or `[ x ]` | an `Option` | `soft`, `split`, `mode`, `indent`, `extern` | more about [tokens](manual::tokens) |
/// | `x*` or `{ x }`, `x+` | a `Vec` | `-> struct T`, `-> enum T`, `=> Variant` | [declared types](manual::types) |
/// | `x ** ","`, `x ++ ","`, `x **? ","` | a separated list; `?` allows a last `,` | `rules R;`, `use R;`, `r \|= …;` | [shared rules](manual::sharing) |
/// | `name:x`, `name:@x` | binds a value, or a [`Spanned`] one | `#[recover] pub r` | adds `recover_r`, which gives [`Recovered`] |
/// | `=> { … }`, `=> \|span\| { … }` | an action, in which `?` works | `#[tree] pub r` | adds `tree_r`, which gives a [`Tree`] |
/// | `t!(x, y)` | a use of a template | `#[prefix] pub r` | adds `prefix_r`, for the start of a text |
/// | `#[greedy]`, `#[fork]`, `#[prec(T)]` | settle a [conflict](manual::conflicts) | `#[operators] r`, `#[inline] r` | operators under LL; a rule written out |
///
/// Each `pub` rule `r` gives `parse_r(input)`, which returns its value or an [`Error`]. `tokens(input)`
/// returns the [`Tokens`] of a text. [The notation](manual::notation) is the whole reference.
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
