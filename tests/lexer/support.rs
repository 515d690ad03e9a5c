//! Builds a lexer from declarations, and shows what it makes of a text.

use grammar_core::diagnostic::{Diagnostic, has_errors};
use grammar_core::lexer::{self, Lexer};
use grammar_core::model::{Grammar, TokenId};
use grammar_core::{front, pack};
use grammar_runtime::__private::{Input, Lexeme, Lexer as TableLexer, LexerTables};

pub fn build(attributes: &str, body: &str) -> (Grammar, Option<Lexer>, Vec<Diagnostic>) {
    let reading =
        front::read_str(&format!("{attributes} grammar G; start ::= (); {body}")).unwrap();
    assert!(!has_errors(&reading.diagnostics), "{body}: {:?}", reading.diagnostics);
    let (lexer, diagnostics) = lexer::build(&reading.grammar);
    (reading.grammar, lexer, diagnostics)
}

pub struct Packed {
    pub grammar: Grammar,
    pub bytes: Vec<u8>,
}

impl Packed {
    pub fn new(body: &str) -> Self {
        Self::with("", body)
    }

    pub fn with(attributes: &str, body: &str) -> Self {
        let (grammar, lexer, diagnostics) = build(attributes, body);
        assert!(!has_errors(&diagnostics), "{body}: {diagnostics:?}");
        Packed { bytes: pack::lexer(&grammar, &lexer.unwrap()), grammar }
    }

    pub fn tables(&self) -> LexerTables<'_> {
        let tables = LexerTables::new(&self.bytes).with_extensions(&[]).with_readings();
        if self.grammar.lexicon.indent.is_some() { tables.with_indent() } else { tables }
    }

    pub fn name(&self, kind: u16) -> &str {
        match kind {
            Lexeme::SKIPPED => "SKIPPED",
            Lexeme::INVALID => "INVALID",
            _ => &self.grammar.tokens[TokenId(kind.into())].name,
        }
    }

    pub fn names(&self, kinds: Vec<u16>) -> Vec<&str> {
        let mut names: Vec<_> = kinds.into_iter().map(|kind| self.name(kind)).collect();
        names.sort_unstable();
        names
    }

    /// A literal as its text, a token of layout as its name, and any other as `NAME(text)`.
    pub fn show(&self, lexeme: Lexeme, input: &[u8]) -> String {
        let text = String::from_utf8_lossy(&input[lexeme.span().range()]);
        match self.name(lexeme.kind) {
            name if name.starts_with('"') => text.into_owned(),
            name @ ("NEWLINE" | "INDENT" | "DEDENT") => name.to_owned(),
            name => format!("{name}({text})"),
        }
    }

    /// The tokens of `input`, with spaces between them.
    pub fn lex(&self, input: impl AsRef<[u8]>) -> String {
        let input = input.as_ref();
        let tokens = tiles(&self.tables(), input).into_iter().filter(|l| l.kind != Lexeme::SKIPPED);
        tokens.map(|lexeme| self.show(lexeme, input)).collect::<Vec<_>>().join(" ")
    }

    /// The first fault of `input`, as `start..end: message`.
    pub fn fault(&self, input: &str) -> String {
        first_fault(&self.tables(), input)
    }
}

pub fn lexer_of<'a>(tables: &'a LexerTables<'a>, input: &'a [u8]) -> TableLexer<'a> {
    TableLexer::new(tables, Input::from_bytes(input))
}

/// The lexeme at `start`, wherever `lexer` was.
pub fn lex_at(lexer: &mut TableLexer, start: usize) -> Lexeme {
    lexer.seek(start);
    lexer.next_or_skipped()
}

/// Every lexeme before the end, checked to cover the input with no gap and no overlap.
pub fn tiles(tables: &LexerTables, input: &[u8]) -> Vec<Lexeme> {
    let (mut lexer, mut lexemes, mut position) = (lexer_of(tables, input), Vec::new(), 0);
    loop {
        let lexeme = lexer.next_or_skipped();
        assert_eq!(lexeme.start, position);
        assert!(
            lexeme.end > lexeme.start
                || lexeme.kind < Lexeme::SKIPPED
                || lexeme.start == input.len()
        );
        position = lexeme.end;
        if lexeme.kind == Lexeme::END {
            assert_eq!((lexeme.start, lexer.next()), (input.len(), lexeme));
            return lexemes;
        }
        lexemes.push(lexeme);
        assert!(lexemes.len() <= 3 * input.len(), "the lexer makes no progress");
    }
}

pub fn first_fault(tables: &LexerTables, input: &str) -> String {
    let mut lexer = lexer_of(tables, input.as_bytes());
    loop {
        match lexer.next().kind {
            Lexeme::END => panic!("{input:?} has no fault"),
            Lexeme::INVALID => break,
            _ => {}
        }
    }
    let fault = lexer.fault();
    let incomplete = if fault.is_incomplete() { " (incomplete)" } else { "" };
    format!("{:?}: {fault}{incomplete}", fault.span.range())
}
