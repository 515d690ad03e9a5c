//! The grammar that a command works on.

use crate::args::{Method, Target};
use crate::console::{Console, Stop, usage};
use crate::digest;
use crate::import::is_chosen;
use crate::input::imports::Library;
use crate::input::{File, calls, helps};
use crate::message::{Message, Severity, position};
use crate::operator;
use grammar_core::analysis::{self, Analysis};
use grammar_core::diagnostic::{self, Diagnostic, LineNumber, has_errors};
use grammar_core::front::{self, ParsedGrammar};
use grammar_core::lexer::{self, Lexer};
use grammar_core::model::{Class, Code, Grammar, LrClass, Place};
use grammar_core::parser::Parser;
use grammar_core::{check, lower};
use proc_macro2::{LexError, Span, TokenStream};
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

pub struct Subject {
    pub file: File,
    /// The files with `rules` calls, by the names that their spans give.
    imported: Vec<(String, File)>,
    /// What stands between the call's braces.
    pub call: TokenStream,
    /// With the class of `--class`.
    pub reading: ParsedGrammar,
    pub method: Option<Method>,
    /// The class that the file gives.
    own_class: Class,
    /// Whether `--rule` has replaced the public rules.
    has_other_start: bool,
}

impl Subject {
    /// The grammar for a command that shows things about it.
    pub fn open(target: &Target, console: &mut Console) -> Result<Subject, Stop> {
        let mut subject = Subject::open_as_written(target, console)?;
        subject.start_at(target.rule.as_deref())?;
        if !console.wants_json() {
            subject.restore_primes();
        }
        Ok(subject)
    }

    /// The grammar for a command that prints Rust, with the names and public rules of that Rust.
    pub fn open_as_written(target: &Target, console: &mut Console) -> Result<Subject, Stop> {
        let subject =
            Subject::of(open_file(target, console)?, target.name.as_deref(), target.class)?;
        if front::first_question(&subject.call).is_some() {
            let text = "`#[cfg]` is read as if no option or feature were set";
            console.report(Message::new(Severity::Note, "cfg", text));
        }
        Ok(subject)
    }

    /// The grammar called `name`, or else the only one.
    pub fn of(file: File, name: Option<&str>, method: Option<Method>) -> Result<Subject, Stop> {
        let mut all = Subject::all(&file, name, method)?;
        if all.len() == 1 {
            return Ok(all.remove(0));
        }
        let called = name.map(|name| format!(" called `{name}`")).unwrap_or_default();
        let text = format!("{} has several grammars{called}", file.name());
        Err(usage(text, choice_of(&Subject::all(&file, None, None)?)))
    }

    /// The grammars called `name`, or else all. There is at least one.
    pub fn all(
        file: &File,
        name: Option<&str>,
        method: Option<Method>,
    ) -> Result<Vec<Subject>, Stop> {
        let tokens: TokenStream = file.rust.text.parse().map_err(|error| not_rust(file, &error))?;
        let (mut library, mut all) = (Library::new(file, tokens.clone()), Vec::new());
        let calls = calls::find(tokens);
        for call in calls.iter().filter(|call| front::outline(&call.tokens).rules.is_none()) {
            let reading = front::read(library.follow(call.tokens.clone())?);
            all.push(Subject::new(
                file.clone(),
                call.tokens.clone(),
                reading,
                library.files.clone(),
                method,
            ));
        }
        if all.is_empty() && !calls.is_empty() {
            let error = Message::error(
                "no-grammar",
                format!("{} has only `rules`, which make no parser", file.name()),
            );
            return Err(error.help("name the file of a grammar that uses them").into());
        }
        if all.is_empty() {
            let text = format!("{} has no `grammar!` call", file.name());
            return Err(Message::error("no-grammar", text).into());
        }
        if let Some(name) = name {
            let help = choice_of(&all);
            all.retain(|subject| subject.grammar().name == name);
            if all.is_empty() {
                return Err(usage(format!("{} has no grammar called `{name}`", file.name()), help));
            }
        }
        Ok(all)
    }

    fn new(
        file: File,
        call: TokenStream,
        mut reading: ParsedGrammar,
        imported: Vec<(String, File)>,
        method: Option<Method>,
    ) -> Subject {
        let Grammar { class, options, .. } = &mut reading.grammar;
        let own_class = *class;
        *class = method.and_then(Method::class).unwrap_or(own_class);
        let is_ll = matches!(class, Class::Ll(_));
        options.table &= is_ll;
        options.canonical &= *class == Class::Lr(LrClass::Lr1);
        options.canonical |= method == Some(Method::Canonical);
        options
            .conflicts
            .take_if(|_| is_ll || method.is_some() && *class == Class::Lr(LrClass::Glr));
        Subject { file, imported, call, reading, method, own_class, has_other_start: false }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.reading.grammar
    }

    pub fn is_operator(&self) -> bool {
        self.method == Some(Method::Operator)
    }

    pub fn class_name(&self) -> String {
        if self.is_operator() {
            "operator precedence".into()
        } else {
            self.grammar().class.to_string()
        }
    }

    /// All that the macro would find.
    pub fn analyze(&mut self) -> Analysis {
        // The count in `#[conflicts]` is for the file's own class and start. Another class may have
        // no conflicts left, and another start may have any number.
        let is_changed = self.is_changed() && !has_errors(&self.reading.diagnostics);
        let grammar = &mut self.reading.grammar;
        if let Some((_, place)) = grammar.options.conflicts.filter(|_| is_changed) {
            match Parser::build(grammar) {
                Ok(parser) if !parser.has_conflicts() => grammar.options.conflicts = None,
                Ok(Parser::Lr { table, .. }) if grammar.class == self.own_class => {
                    grammar.options.conflicts = Some((table.counts, place));
                }
                _ => {}
            }
        }
        let mut analysis =
            analysis::analyze_with_lines(&self.reading, &|place| Some(self.line(place)));
        if self.has_other_start {
            analysis.diagnostics.retain(|found| !found.code.starts_with("unused-"));
        }
        analysis
    }

    /// Whether the class or the start differs from the file's.
    pub fn is_changed(&self) -> bool {
        self.grammar().class != self.own_class || self.has_other_start
    }

    /// The problems that have nothing to do with a class.
    pub fn basic_diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.reading.diagnostics.clone();
        if !has_errors(&diagnostics) {
            diagnostics.extend(check::check(self.grammar()));
        }
        diagnostics
    }

    /// Stops unless the rules make sense. They may have conflicts.
    pub fn require_sound(&self, console: &mut Console) -> Result<(), Stop> {
        self.require_no_errors(&self.basic_diagnostics(), console)
    }

    /// Warnings are left to `grammar check`.
    pub fn require_no_errors(&self, all: &[Diagnostic], console: &mut Console) -> Result<(), Stop> {
        let errors = all.iter().filter(|found| found.severity == diagnostic::Severity::Error);
        self.report(errors, console);
        if has_errors(all) { Err(Stop::Failed) } else { Ok(()) }
    }

    pub fn report<'d>(&self, all: impl IntoIterator<Item = &'d Diagnostic>, console: &mut Console) {
        console
            .report_all(digest::messages(all, console.wants_json(), |found| self.message(found)));
    }

    /// For a grammar that is sound.
    pub fn operator_table(&self, console: &mut Console) -> Result<operator::Table, Stop> {
        let bnf = lower::for_lr(self.grammar()).map_err(|error| self.message(&error))?;
        operator::Table::build(self.grammar(), bnf).map_err(|errors| {
            self.report(&errors, console);
            Stop::Failed
        })
    }

    /// The lexer for parsing by relations, with its problems and the conflicts of `table`.
    pub fn analyze_operators(&self, table: &operator::Table) -> (Option<Lexer>, Vec<Diagnostic>) {
        let (lexer, mut diagnostics) = lexer::build(self.grammar());
        // There is no parser state to choose between two patterns.
        let ties = lexer.iter().flat_map(|lexer| &lexer.ties);
        diagnostics.extend(ties.map(|tie| tie.error(self.grammar())));
        diagnostics.extend(table.conflicts.iter().cloned());
        (lexer, diagnostics)
    }

    /// Makes the rule `name` the only public one.
    pub fn start_at(&mut self, name: Option<&str>) -> Result<(), Stop> {
        let Some(name) = name else { return Ok(()) };
        if self.file.import.as_ref().is_some_and(|import| is_chosen(&import.imported.start, name)) {
            return Ok(());
        }
        let grammar = &mut self.reading.grammar;
        let Some(start) = grammar.rules.ids().find(|&id| grammar.rules[id].name == name) else {
            if has_errors(&self.reading.diagnostics) {
                return Ok(());
            }
            let text = format!("`{}` has no rule called `{name}`", grammar.name);
            return Err(usage(text, "`grammar sets` lists the rules"));
        };
        let entry = grammar.rules[start].entry.clone().unwrap_or_default();
        for rule in grammar.rules.iter_mut() {
            rule.entry = None;
        }
        grammar.rules[start].entry = Some(entry);
        self.has_other_start = true;
        Ok(())
    }

    /// Calls the rule `E_prime` by the name that a textbook's file gave it, `E'`.
    fn restore_primes(&mut self) {
        let Some(import) = &self.file.import else { return };
        let spellings =
            import.imported.spellings.iter().filter(|it| it.converted.contains("_prime"));
        let typed: HashMap<_, _> = spellings.map(|it| (&it.converted, &it.original)).collect();
        for rule in self.reading.grammar.rules.iter_mut() {
            if let Some(name) = typed.get(&rule.name) {
                rule.name = (*name).clone();
            }
        }
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> Message {
        let severity = match diagnostic.severity {
            diagnostic::Severity::Error => Severity::Error,
            diagnostic::Severity::Warning => Severity::Warning,
        };
        let (document, range) =
            self.file_of(self.span(diagnostic.place)).locate(self.range(diagnostic.place));
        let message = Message::new(severity, diagnostic.code, &diagnostic.message);
        let mut notes = diagnostic.notes.clone();
        if let Some(import) = &self.file.import {
            helps::adapt(&mut notes, import);
        }
        Message { notes, ..message.at(document, range) }
    }

    /// The line in the user's own file.
    pub fn line(&self, place: Place) -> LineNumber {
        let (document, range) = self.file_of(self.span(place)).locate(self.range(place));
        let file = (!Rc::ptr_eq(document, self.file.locate(0..0).0) && self.file.import.is_none())
            .then(|| document.name.clone());
        LineNumber { file, number: position(&document.text, range.start).0 }
    }

    fn span(&self, place: Place) -> Span {
        self.reading.source.spans(place).0
    }

    fn file_of(&self, span: Span) -> &File {
        self.imported
            .iter()
            .find(|(name, _)| *name == span.file())
            .map_or(&self.file, |(_, file)| file)
    }

    /// The text of the file in which `code` stands.
    pub fn text_around(&self, code: Code) -> &str {
        let first = self.reading.source.code(code).clone().into_iter().next();
        &first.map_or(&self.file, |tree| self.file_of(tree.span())).rust.text
    }

    /// In bytes of the Rust file.
    pub fn range(&self, place: Place) -> Range<usize> {
        let (first, last) = self.reading.source.spans(place);
        first.byte_range().start..last.byte_range().end
    }

    pub fn code_range(&self, code: Code) -> Range<usize> {
        let trees = self.reading.source.code(code).clone().into_iter();
        let ranges = trees.map(|tree| tree.span().byte_range());
        ranges.reduce(|all, next| all.start..next.end).unwrap_or_default()
    }

    /// As the user wrote it, comments included.
    pub fn code(&self, code: Code) -> &str {
        &self.text_around(code)[self.code_range(code)]
    }
}

/// Reads the file, and tells of all that an import guessed or dropped.
pub fn open_file(target: &Target, console: &mut Console) -> Result<File, Stop> {
    let file = File::open(&target.file, target.name.as_deref(), target.rule.as_deref())?;
    console.report_all(file.import.iter().flat_map(|import| import.notes()));
    Ok(file)
}

fn choice_of(all: &[Subject]) -> String {
    let names: Vec<_> = all.iter().map(|subject| format!("`{}`", subject.grammar().name)).collect();
    format!("`--name` picks one of {}", names.join(", "))
}

fn not_rust(file: &File, error: &LexError) -> Message {
    let start = error.span().byte_range().start;
    let (document, range) = file.locate(start..start + 1);
    let message = |text: &str| Message::error("not-rust", text).at(document, range.clone());
    match file.rust.text[start..].chars().next() {
        Some('(' | '[' | '{') => message("this bracket is never closed"),
        Some(')' | ']' | '}') => message("this bracket closes nothing, or another kind"),
        Some('"') => message("this string is never closed, or has a bad escape")
            .help("a pattern is a raw string, as in `r\"\\d+\"`"),
        Some('/') => message("this comment is never closed"),
        _ => message("rustc would refuse this before the macro saw it")
            .help("a .bnf file may have primes, arrows and typographic quotes; Rust may not"),
    }
}
