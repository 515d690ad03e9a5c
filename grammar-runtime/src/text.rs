//! Text as a source of tokens.

use crate::lexer::{Cause, Lexeme, LexerTables, Scanner};
use crate::source::{Insight, Marks, Source};
use alloc::string::ToString;

/// The text to parse. Holding both forms keeps the runtime free of generics.
#[derive(Clone, Copy)]
pub struct Input<'i> {
    pub bytes: &'i [u8],
    /// Empty under `#[bytes]`.
    pub text: &'i str,
}

impl<'i> Input<'i> {
    #[inline]
    pub fn from_text(text: &'i str) -> Self {
        Input { bytes: text.as_bytes(), text }
    }

    #[inline]
    pub fn from_bytes(bytes: &'i [u8]) -> Self {
        Input { bytes, text: "" }
    }

    #[inline]
    pub(crate) fn scanner(self, tables: &'i LexerTables<'i>) -> Scanner<'i> {
        Scanner::new(tables, self.bytes).with_text(self.text)
    }
}

pub struct TextSource<'a> {
    bytes: &'a [u8],
    pub(crate) scanner: Scanner<'a>,
    marks: Marks<Scanner<'a>>,
}

impl<'a> TextSource<'a> {
    pub fn new(tables: &'a LexerTables<'a>, input: Input<'a>) -> Self {
        Self::resuming(input.scanner(tables), input.bytes)
    }

    pub(crate) fn resuming(scanner: Scanner<'a>, bytes: &'a [u8]) -> Self {
        TextSource { bytes, scanner, marks: Marks::default() }
    }

    /// Whether more text could turn what starts at `start` into a token for which `fits` holds.
    fn could_grow(&self, lexeme: Lexeme, fits: &dyn Fn(&u16) -> bool) -> bool {
        self.scanner.could_become(lexeme).iter().any(|kind| *kind == Lexeme::SKIPPED || fits(kind))
    }
}

impl Source for TextSource<'_> {
    fn next(&mut self) -> Lexeme {
        self.scanner.next()
    }

    fn reread(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        self.scanner.reread(lexeme)
    }

    fn mark(&mut self) -> usize {
        self.marks.push(self.scanner.clone())
    }

    fn rewind(&mut self, mark: usize) {
        self.scanner = self.marks.get(mark).clone();
    }

    fn release(&mut self, mark: usize) {
        self.marks.release(mark);
    }

    fn text(&self) -> Option<&[u8]> {
        Some(self.bytes)
    }

    fn open_brackets(&mut self) -> Option<&mut usize> {
        self.scanner.open_brackets()
    }

    fn examine(&mut self, previous: Lexeme, found: Lexeme, expected: &[u16]) -> Insight {
        let is_invalid = found.kind == Lexeme::INVALID;
        // A comment that never closes may have been read as operators, which then made no sense.
        let unclosed = self.scanner.unclosed().filter(|fault| fault.span.start <= found.start);
        let open_mode = self.scanner.open_mode().filter(|_| found.kind == Lexeme::END);
        let fault = unclosed.clone().or_else(|| is_invalid.then(|| self.scanner.fault()));
        // `1.` may have been read as `1` and `.`, and can still become `1.5`.
        let touches = previous.end == found.start && previous.start < previous.end;
        let is_incomplete = unclosed.is_some()
            || self.could_grow(found, &|kind| expected.contains(kind))
            || (touches && self.could_grow(previous, &|kind| *kind == previous.kind));
        let names = self.scanner.is_keyword(found);
        let text = &self.bytes[found.start..found.end];
        Insight {
            is_invalid: is_invalid || fault.is_some(),
            is_keyword: text.first().is_some_and(u8::is_ascii_alphabetic)
                && names.iter().any(|kind| expected.contains(kind)),
            is_incomplete,
            fault: fault
                .filter(|fault| !matches!(fault.cause, Cause::NoToken | Cause::Unfinished))
                .map(|fault| (fault.span, fault.to_string())),
            opener: open_mode.map(|fault| fault.span),
        }
    }
}
