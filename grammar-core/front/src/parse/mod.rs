//! Tokens to a syntax tree, by recursive descent.
//!
//! No word is reserved, so what a statement is depends on what follows its first word: see
//! [`lookahead`]. A function returns `Err` when it has lost its place; whoever knows where to resume
//! reports it. Mistakes that leave the meaning plain are reported on the spot.

mod attributes;
mod declarations;
mod external;
mod habits;
mod header;
mod imports;
mod items;
mod lexical;
mod lifetimes;
pub(super) mod lookahead;
mod rules;
mod rust;
mod strings;

use super::cursor::{self, Cursor, Lexeme};
use super::source::Source;
use super::syntax::{Atom, AtomId, File, Head, Mention, Rule};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::{Class, Code, LrClass, Options, Place, Text};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

type Parsed<T> = Result<T, Diagnostic>;

/// Reads a grammar or, unless `is_grammar`, a `rules` call.
pub fn parse(tokens: TokenStream, is_grammar: bool) -> (File, Source, Vec<Diagnostic>) {
    let lexemes = cursor::lexemes(tokens);
    let cursor = Cursor::new(&lexemes, Span::call_site());
    let mut parser = Parser::new(cursor);
    if is_grammar {
        parser.grammar(cursor);
        parser.extend_rules();
        parser.repeat_declarations();
    } else {
        parser.rules(cursor);
    }
    super::names::sort(&parser.file, parser.words, &mut parser.source);
    (parser.file, parser.source, parser.diagnostics)
}

struct Parser<'t> {
    file: File,
    source: Source,
    diagnostics: Vec<Diagnostic>,
    names: HashMap<String, AtomId>,
    texts: HashMap<Text, AtomId>,
    /// The start of the grammar.
    start: Cursor<'t>,
    /// The words that look defined anywhere in the grammar. Only guesses about slips need them.
    defined_words: OnceCell<HashSet<String>>,
    /// The parameters of the template being read.
    parameters: Vec<Mention>,
    error_type_place: Option<Place>,
    /// The undeclared lifetimes that have been reported.
    wrong_lifetimes: Vec<String>,
    /// The latest `#[cfg]`.
    last_condition: Option<Place>,
    /// The statements with `|=`.
    extensions: Vec<Rule>,
    /// The identities of the `rules` calls that have been read.
    imported: HashSet<Option<String>>,
    /// Each name of a rule or token that is written as one word.
    words: Vec<(Mention, Ident)>,
}

impl<'t> Parser<'t> {
    fn new(start: Cursor<'t>) -> Self {
        let mut source = Source::default();
        let place = source.places.push((start.span(), start.span()));
        let head = Head {
            name: String::new(),
            place,
            docs: Vec::new(),
            class: Class::Lr(LrClass::Lalr1),
            class_place: place,
            options: Options::default(),
        };
        let file = File {
            head,
            atoms: Default::default(),
            rules: Vec::new(),
            levels: Vec::new(),
            matchers: Vec::new(),
            modes: Vec::new(),
            parts: Vec::new(),
            guards: Vec::new(),
            soft: Vec::new(),
            split: Vec::new(),
            indent: None,
            external: None,
            declares_skip: false,
            needs_lexer: Vec::new(),
            unread: HashSet::new(),
        };
        Parser {
            file,
            source,
            diagnostics: Vec::new(),
            names: HashMap::new(),
            texts: HashMap::new(),
            start,
            defined_words: OnceCell::new(),
            parameters: Vec::new(),
            error_type_place: None,
            wrong_lifetimes: Vec::new(),
            last_condition: None,
            extensions: Vec::new(),
            imported: HashSet::new(),
            words: Vec::new(),
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// The value, or `None` after reporting the error.
    fn reported<T>(&mut self, parsed: Parsed<T>) -> Option<T> {
        parsed.map_err(|error| self.report(error)).ok()
    }

    fn place(&mut self, span: Span) -> Place {
        self.source.places.push((span, span))
    }

    /// The id that the next place will get.
    fn next_place(&self) -> Place {
        Place(self.source.places.len() as u32)
    }

    /// The place of the token or sign that was read last.
    fn place_before(&mut self, cursor: &Cursor) -> Place {
        self.source.places.push(cursor.previous_spans())
    }

    /// The place of what was read from `start` to `end`.
    fn between(&mut self, start: &Cursor, end: &Cursor) -> Place {
        self.source.places.push((start.span(), end.previous_span()))
    }

    fn code(&mut self, lexemes: &[Lexeme]) -> Code {
        self.source.codes.push(cursor::stream(lexemes))
    }

    fn name_atom(&mut self, name: &str) -> AtomId {
        if let Some(&atom) = self.names.get(name) {
            return atom;
        }
        let atom = self.file.atoms.push(Atom { shown: name.to_owned(), text: None });
        self.names.insert(name.to_owned(), atom);
        atom
    }

    fn shown(&self, mention: Mention) -> &str {
        &self.file.atoms[mention.atom].shown
    }

    /// An error under the next token.
    fn error_at(&mut self, cursor: &Cursor, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error("syntax", self.source.places.push(cursor.next_spans()), message)
    }

    fn expected(&mut self, cursor: &Cursor, what: &str) -> Diagnostic {
        match cursor.describe() {
            Some(found) => self.error_at(cursor, format!("expected {what}, found {found}")),
            None => self.error_at(cursor, format!("expected {what}")),
        }
    }

    fn expect_end(&mut self, cursor: &Cursor, what: &str) -> Parsed<()> {
        if cursor.is_end() { Ok(()) } else { Err(self.expected(cursor, what)) }
    }

    /// A plain word, as the name of a mode or parameter.
    fn word(&mut self, cursor: &mut Cursor, what: &str) -> Parsed<Mention> {
        let Some(word) = cursor.word() else { return Err(self.expected(cursor, what)) };
        let mention =
            Mention { atom: self.name_atom(unraw(word)), place: self.place(cursor.span()) };
        cursor.bump();
        Ok(mention)
    }

    /// `name` or `<some-name>`.
    fn name(&mut self, cursor: &mut Cursor) -> Parsed<Mention> {
        let start = *cursor;
        if !cursor.eat("<") {
            let mention = self.word(cursor, "a name")?;
            let is_parameter = self.parameters.iter().any(|it| it.atom == mention.atom);
            self.words.extend(
                rust::as_identifier(&start).filter(|_| !is_parameter).map(|word| (mention, word)),
            );
            return Ok(mention);
        }
        let Some(end) = lookahead::after_name(start) else {
            let error = self.error_at(&start, "expected a name and `>` after this `<`");
            return Err(error.help(
                "join the words of a name with `-`, as in `<stmt-list>`; \
                 to match the character, write `\"<\"`",
            ));
        };
        let mut name = String::new();
        while !cursor.eat(">") {
            match cursor.peek() {
                Some(part) if !cursor.is("-") => name += unraw(&part.tree.to_string()),
                _ => name.push('_'),
            }
            cursor.bump();
        }
        Ok(Mention { atom: self.name_atom(&name), place: self.between(&start, &end) })
    }

    /// A name, a literal or a pattern.
    fn atom(&mut self, cursor: &mut Cursor) -> Parsed<Mention> {
        if cursor.is_literal() {
            self.string(cursor)
        } else if cursor.word().is_some() || cursor.is("<") {
            self.name(cursor)
        } else {
            Err(self.expected(cursor, "a token's name or a string"))
        }
    }

    /// Takes the `;` after `what`. If it is only missing, reading goes on from here.
    fn semicolon(&mut self, cursor: &mut Cursor, what: &str) -> Parsed<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_end() && !cursor.starts_line() && !self.starts_statement(*cursor) {
            return Err(self.expected(cursor, "`;`"));
        }
        self.missing_semicolon(cursor, what);
        Ok(())
    }

    fn missing_semicolon(&mut self, cursor: &Cursor, what: &str) {
        let place = self.place_before(cursor);
        let error =
            Diagnostic::error("missing-semicolon", place, format!("missing `;` after {what}"));
        self.report(error.help("every rule and declaration ends with `;`: add one after this"));
    }

    /// Reports the error, if any, and moves on to the next statement.
    fn resume(&mut self, cursor: &mut Cursor, parsed: Parsed<()>) {
        if self.reported(parsed).is_none() {
            self.skip_statement(cursor);
        }
    }

    fn skip_statement(&mut self, cursor: &mut Cursor) {
        let start = *cursor;
        while !cursor.is_end() && !cursor.eat(";") && !self.can_resume_at(*cursor) {
            cursor.bump();
        }
        self.note_unread(cursor.since(start));
    }

    /// Notes the words in skipped text and in its blocks, which may have been definitions.
    fn note_unread(&mut self, lexemes: &[Lexeme]) {
        for lexeme in lexemes {
            let words = match &lexeme.tree {
                TokenTree::Group(group) => group.stream().into_iter().collect(),
                tree => vec![tree.clone()],
            };
            for word in words.iter().filter(|tree| matches!(tree, TokenTree::Ident(_))) {
                let atom = self.name_atom(unraw(&word.to_string()));
                self.file.unread.insert(atom);
            }
        }
    }
}

/// Adds `help` to an error that has no more particular advice.
fn or_help(error: Diagnostic, help: impl Into<String>) -> Diagnostic {
    if error.notes.is_empty() { error.help(help) } else { error }
}

fn unraw(word: &str) -> &str {
    if word.len() > 2 && word.as_bytes()[1] == b'#' { &word[2..] } else { word }
}
