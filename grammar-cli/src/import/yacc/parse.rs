//! The declarations and rules of a yacc file, as they were written.

use super::scan::{Lex, Lexeme};
use super::{Fallible, ImportError, error};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// One way to write a symbol. A token may have a name and also a string.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Name(String),
    Character(char),
    Text(String),
    /// The empty rule that stands for an action in the middle of another.
    MidRule(usize),
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub spelling: Spelling,
    pub range: Range<usize>,
}

pub struct Declaration {
    pub token: Mention,
    pub alias: Option<String>,
    /// It was given the number 0.
    pub is_end: bool,
}

pub struct Level {
    pub keyword: &'static str,
    pub members: Vec<Mention>,
    pub range: Range<usize>,
}

pub struct Production {
    pub lhs: Mention,
    pub rhs: Vec<Mention>,
    pub prec: Option<Mention>,
    pub range: Range<usize>,
}

#[derive(Default)]
pub struct File {
    pub tokens: Vec<Declaration>,
    /// Those of `%nterm`, which need no rules.
    pub nonterminals: Vec<Mention>,
    pub levels: Vec<Level>,
    pub starts: Vec<Mention>,
    /// In Bison's order: the rule of a mid-rule action comes just before its user.
    pub productions: Vec<Production>,
    /// The value of `%define lr.type`.
    pub lr_type: Option<String>,
    pub no_default_prec: bool,
    /// `%expect` and `%expect-rr`.
    pub expected: [Option<u64>; 2],
    /// Where the first of those stands.
    pub expectation: Option<Range<usize>>,
    pub mid_rules: usize,
    pub dropped_directives: BTreeSet<String>,
    /// How many there were of each other thing that has no counterpart.
    pub dropped: BTreeMap<&'static str, usize>,
}

pub fn parse(lexemes: &[Lexeme], text: &str, errors: &mut Vec<ImportError>) -> File {
    let mut parser = Parser { lexemes, text, next: 0, file: File::default() };
    let Some(separator) = lexemes.iter().position(|lexeme| lexeme.lex == Lex::Separator) else {
        if errors.is_empty() || !text.contains("%%") {
            let message = "this is not a yacc grammar: no `%%` comes before its rules".to_owned();
            *errors = vec![ImportError { range: 0..0, message }];
        }
        return parser.file;
    };
    while parser.next < lexemes.len() {
        let start = parser.next;
        if let Err(error) = parser.statement(start > separator) {
            if parser.peek(0) != Some(&Lex::Invalid) {
                errors.push(error);
            }
            parser.next = parser.next.max(start + 1);
            parser.skip_statement();
        }
    }
    if parser.file.productions.is_empty() && errors.is_empty() {
        let message = "this grammar has no rules".to_owned();
        errors.push(ImportError { range: parser.previous(), message });
    }
    parser.file
}

fn is_in_alternatives(directive: &str) -> bool {
    matches!(directive, "prec" | "empty" | "dprec" | "merge" | "expect" | "expect-rr")
}

struct Parser<'a> {
    lexemes: &'a [Lexeme],
    text: &'a str,
    next: usize,
    file: File,
}

impl<'a> Parser<'a> {
    fn statement(&mut self, in_rules: bool) -> Fallible<()> {
        match self.peek(0) {
            Some(Lex::Directive(name)) if !(in_rules && is_in_alternatives(name)) => {
                self.declaration(name)?
            }
            Some(Lex::Prologue) => self.drop_next("prologue"),
            Some(Lex::Epilogue) => self.drop_next("epilogue"),
            Some(Lex::Semicolon | Lex::Separator) => self.next += 1,
            _ if in_rules => self.rule()?,
            _ => return self.expected("a declaration such as `%token`, or `%%`"),
        }
        Ok(())
    }

    /// Moves on to the next declaration or rule.
    fn skip_statement(&mut self) {
        while let Some(lex) = self.peek(0) {
            let is_declaration = matches!(lex, Lex::Directive(name) if !is_in_alternatives(name));
            if is_declaration || *lex == Lex::Separator || self.at_rule() {
                return;
            }
            self.next += 1;
        }
    }

    fn peek(&self, ahead: usize) -> Option<&'a Lex> {
        self.lexemes.get(self.next + ahead).map(|lexeme| &lexeme.lex)
    }

    fn eat(&mut self, lex: &Lex) -> bool {
        let found = self.peek(0) == Some(lex);
        self.next += usize::from(found);
        found
    }

    fn previous(&self) -> Range<usize> {
        self.lexemes[self.next - 1].range.clone()
    }

    fn expected<T>(&self, what: &str) -> Fallible<T> {
        match self.lexemes.get(self.next).filter(|lexeme| lexeme.lex != Lex::Epilogue) {
            Some(Lexeme { range, .. }) => {
                let found = self.text[range.clone()].lines().next().unwrap_or_default();
                error(range.clone(), format!("expected {what}, found `{found:.40}`"))
            }
            None => error(self.previous(), format!("expected {what} after this")),
        }
    }

    fn drop_next(&mut self, what: &'static str) {
        *self.file.dropped.entry(what).or_default() += 1;
        self.next += 1;
    }

    /// Whether `name:` or `name[reference]:` comes next. Rules need no `;` between them.
    fn at_rule(&self) -> bool {
        let colon = if self.peek(1) == Some(&Lex::Reference) { 2 } else { 1 };
        matches!(self.peek(0), Some(Lex::Name(_))) && self.peek(colon) == Some(&Lex::Colon)
    }

    fn symbol(&mut self) -> Option<Mention> {
        let spelling = match self.peek(0)? {
            Lex::Name(name) if !self.at_rule() => Spelling::Name(name.clone()),
            Lex::Character(c) => Spelling::Character(*c),
            Lex::Text(text) => Spelling::Text(text.clone()),
            _ => return None,
        };
        self.next += 1;
        Some(Mention { spelling, range: self.previous() })
    }

    fn number(&mut self) -> Option<u64> {
        let &Lex::Number(number) = self.peek(0)? else { return None };
        self.next += 1;
        Some(number)
    }

    /// Symbols with their types and numbers and, if `aliases`, each with the string after it.
    fn symbols(&mut self, aliases: bool) -> Vec<Declaration> {
        let mut symbols = Vec::new();
        loop {
            while self.eat(&Lex::Tag) {}
            let Some(token) = self.symbol() else { return symbols };
            let is_end = self.number() == Some(0);
            let alias = match (self.peek(0), &token.spelling) {
                (_, Spelling::Text(_)) => None,
                (Some(Lex::Text(alias)), _) if aliases => Some(alias.clone()),
                _ => None,
            };
            self.next += usize::from(alias.is_some());
            symbols.push(Declaration { token, alias, is_end });
        }
    }

    fn mentions(&mut self) -> Vec<Mention> {
        self.symbols(false).into_iter().map(|declaration| declaration.token).collect()
    }

    fn declaration(&mut self, directive: &str) -> Fallible<()> {
        self.next += 1;
        match directive {
            "token" | "term" => {
                let tokens = self.symbols(true);
                self.file.tokens.extend(tokens);
            }
            "nterm" => {
                let nonterminals = self.mentions();
                self.file.nonterminals.extend(nonterminals);
            }
            "start" => match self.mentions() {
                starts if starts.is_empty() => return self.expected("the name of the start rule"),
                starts => self.file.starts.extend(starts),
            },
            "left" => self.level("left"),
            "right" => self.level("right"),
            "nonassoc" | "binary" => self.level("nonassoc"),
            "precedence" => self.level("precedence"),
            "default-prec" => self.file.no_default_prec = false,
            "no-default-prec" => self.file.no_default_prec = true,
            "expect" | "expect-rr" => {
                let start = self.previous().start;
                let Some(count) = self.number() else {
                    return self.expected("a number of conflicts");
                };
                self.file.expected[usize::from(directive == "expect-rr")] = Some(count);
                let range = start..self.previous().end;
                self.file.expectation.get_or_insert(range);
            }
            "define" if self.eat(&Lex::Name("lr.type".to_owned())) => {
                self.skip_arguments();
                let value = self.text[self.previous()].trim_matches(['"', '{', '}', ' ']);
                self.file.lr_type = Some(value.to_owned());
            }
            _ => {
                self.file.dropped_directives.insert(format!("%{directive}"));
                self.skip_arguments();
            }
        }
        Ok(())
    }

    fn level(&mut self, keyword: &'static str) {
        let (start, members) = (self.previous().start, self.mentions());
        self.file.levels.push(Level { keyword, members, range: start..self.previous().end });
    }

    fn skip_arguments(&mut self) {
        while self.symbol().is_some()
            || self.number().is_some()
            || [Lex::Tag, Lex::Code, Lex::Equals].iter().any(|lex| self.eat(lex))
        {}
    }

    fn rule(&mut self) -> Fallible<()> {
        let (Some(Lex::Name(name)), true) = (self.peek(0), self.at_rule()) else {
            return self.expected("a rule, which starts with a name and `:`");
        };
        self.next += 1;
        let lhs = Mention { spelling: Spelling::Name(name.clone()), range: self.previous() };
        self.skip_reference();
        self.eat(&Lex::Colon);
        loop {
            self.alternative(lhs.clone())?;
            while self.eat(&Lex::Semicolon) {}
            if !self.eat(&Lex::Bar) {
                return Ok(());
            }
        }
    }

    fn skip_reference(&mut self) {
        if self.peek(0) == Some(&Lex::Reference) {
            self.drop_next("named reference");
        }
    }

    fn alternative(&mut self, lhs: Mention) -> Fallible<()> {
        let mut production = Production { lhs, rhs: vec![], prec: None, range: self.previous() };
        // An action is in the middle if a symbol or another action follows it.
        let (mut action, mut empty) = (None, None);
        loop {
            if let Some(symbol) = self.symbol() {
                production.rhs.extend(action.take().map(|range| self.mid_rule(range)));
                production.rhs.push(symbol);
                self.skip_reference();
                continue;
            }
            match self.peek(0) {
                Some(Lex::Code) => {
                    self.drop_next("action");
                    let earlier = action.replace(self.previous());
                    production.rhs.extend(earlier.map(|range| self.mid_rule(range)));
                    self.skip_reference();
                }
                // A typed action, and the oldest yacc's `= { … }`.
                Some(Lex::Tag | Lex::Equals) if self.peek(1) == Some(&Lex::Code) => self.next += 1,
                Some(Lex::Directive(name)) if is_in_alternatives(name) => {
                    self.next += 1;
                    match name.as_str() {
                        "empty" => empty = Some(self.previous()),
                        "prec" => match self.symbol() {
                            None => return self.expected("a token after `%prec`"),
                            prec => production.prec = prec,
                        },
                        _ => {
                            self.file.dropped_directives.insert(format!("%{name}"));
                            let _ = self.eat(&Lex::Tag) || self.number().is_some();
                        }
                    }
                }
                _ => break,
            }
        }
        match (production.rhs.first().zip(production.rhs.last()), empty) {
            (Some(_), Some(range)) => return error(range, "this alternative is not empty"),
            (Some((first, last)), None) => production.range = first.range.start..last.range.end,
            (None, Some(range)) => production.range = range,
            (None, None) => {}
        }
        self.file.productions.push(production);
        Ok(())
    }

    fn mid_rule(&mut self, range: Range<usize>) -> Mention {
        self.file.mid_rules += 1;
        let lhs =
            Mention { spelling: Spelling::MidRule(self.file.mid_rules), range: range.clone() };
        self.file.productions.push(Production { lhs: lhs.clone(), rhs: vec![], prec: None, range });
        lhs
    }
}
