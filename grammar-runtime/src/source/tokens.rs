//! The tokens of a text, without parsing it.

use super::Scanner;
use crate::lexer::{Lexeme, Lexer, LexerTables};
use crate::text::{Input, Span};
use core::fmt;
use core::ops::{Index, Range};
use grammar_tables::Strings;

/// One token of the input. `I` is `str`, or `[u8]` under `#[bytes]`.
#[derive(Debug, PartialEq, Eq)]
pub struct Token<'input, I: ?Sized = str> {
    name: Option<&'static str>,
    span: Span,
    text: &'input I,
}

impl<'input, I: ?Sized> Token<'input, I> {
    /// Its kind, named as in [`Error::expected`](crate::Error::expected), or `invalid token`.
    pub fn name(&self) -> &'static str {
        self.name.unwrap_or("invalid token")
    }

    /// Whether the text is a token at all.
    pub fn is_valid(&self) -> bool {
        self.name.is_some()
    }

    /// Where it is.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What it matched.
    pub fn text(&self) -> &'input I {
        self.text
    }
}

impl<I: ?Sized> Copy for Token<'_, I> {}

impl<I: ?Sized> Clone for Token<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

/// What `Name::tokens` returns. Skipped text is left out, and bad text is a token that is not
/// [valid](Token::is_valid). Where the parser's state would choose, each token has its first
/// reading: a soft keyword is a keyword, and nothing is split.
///
/// ```
/// # use grammar_runtime::grammar;
/// grammar! {
///     grammar Sum;
///     token NUM = r"[0-9]+";
///     sum ::= NUM ++ "+";
/// }
///
/// let names: Vec<_> = Sum::tokens("1 + ?").map(|token| token.name()).collect();
/// assert_eq!(names, ["NUM", "`+`", "invalid token"]);
/// ```
pub struct Tokens<'input, I: ?Sized = str> {
    names: &'static Strings<'static>,
    lexer: Lexer<'input>,
    scan: fn(&mut Lexer<'_>, usize) -> Lexeme,
    text: &'input I,
}

pub fn tokens<'input, C: Scanner, I: ?Sized>(
    names: &'static Strings<'static>,
    tables: &'static LexerTables<'static>,
    input: Input<'input>,
    text: &'input I,
) -> Tokens<'input, I> {
    Tokens { names, lexer: Lexer::new(tables, input), scan: C::scan, text }
}

impl<'input, I: ?Sized + Index<Range<usize>, Output = I>> Iterator for Tokens<'input, I> {
    type Item = Token<'input, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let at = self.lexer.position();
        let mut lexeme = (self.scan)(&mut self.lexer, at);
        self.lexer.seek(lexeme.end);
        if lexeme.kind == Lexeme::UNREAD {
            lexeme = self.lexer.next();
        }
        let span = lexeme.span();
        let is_valid = lexeme.kind != Lexeme::INVALID;
        let name = is_valid.then(|| self.names.at(lexeme.kind.into()));
        (lexeme.kind != Lexeme::END).then(|| Token { name, span, text: &self.text[span.range()] })
    }
}

impl<I: ?Sized> fmt::Debug for Tokens<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("position", &self.lexer.position()).finish_non_exhaustive()
    }
}
