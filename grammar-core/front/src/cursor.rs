//! A position in one level of token trees.
//!
//! The invisible groups around `macro_rules!` fragments are dissolved, and the spacing of
//! punctuation is ignored, since it does not survive every macro.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

const LONG_SIGNS: [&str; 7] = ["::=", "::", "->", "=>", "**", "++", ".."];

pub struct Lexeme {
    pub kind: Kind,
    pub span: Span,
    pub tree: TokenTree,
    /// If a `macro_rules!` fragment starts here, how many lexemes it has.
    fragment: usize,
}

pub enum Kind {
    /// As written, so `r#left` is not the word `left`.
    Word(String),
    Punct(u8),
    Literal,
    Group(Delimiter),
}

pub fn lexemes(stream: TokenStream) -> Vec<Lexeme> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    // Each fragment that is being read, with the index of its first lexeme.
    let mut open = vec![(stream.into_iter(), 0)];
    while let Some((trees, _)) = open.last_mut() {
        let Some(tree) = trees.next() else {
            let start = open.pop().map_or(0, |(_, start)| start);
            if !open.is_empty() && start < lexemes.len() {
                lexemes[start].fragment = lexemes.len() - start;
            }
            continue;
        };
        let kind = match &tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                open.push((group.stream().into_iter(), lexemes.len()));
                continue;
            }
            TokenTree::Group(group) => Kind::Group(group.delimiter()),
            TokenTree::Ident(ident) => Kind::Word(ident.to_string()),
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char() as u8),
            TokenTree::Literal(_) => Kind::Literal,
        };
        lexemes.push(Lexeme { kind, span: tree.span(), tree, fragment: 0 });
    }
    lexemes
}

pub fn stream(lexemes: &[Lexeme]) -> TokenStream {
    lexemes.iter().map(|lexeme| lexeme.tree.clone()).collect()
}

/// Like [`stream`], for an expression or a pattern. A fragment is put in parentheses, so that
/// `$a && b` stays what it was if `$a` is `x || y`. rustc would disregard an invisible group.
pub fn expression(mut lexemes: &[Lexeme]) -> TokenStream {
    let mut trees = Vec::new();
    let whole = lexemes.len();
    while let Some(first) = lexemes.first() {
        let part = lexemes.get(..first.fragment).filter(|part| (2..whole).contains(&part.len()));
        let is_operator =
            |it: &Lexeme| matches!(it.kind, Kind::Punct(sign) if b"|&^=+-*/%".contains(&sign));
        let part = part.filter(|part| part.iter().any(is_operator));
        trees.push(match part {
            Some(part) => Group::new(Delimiter::Parenthesis, expression(part)).into(),
            None => first.tree.clone(),
        });
        lexemes = &lexemes[part.map_or(1, <[_]>::len)..];
    }
    trees.into_iter().collect()
}

/// What stands inside a pair of brackets.
pub struct Contents {
    lexemes: Vec<Lexeme>,
    brackets: Span,
}

impl Contents {
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::new(&self.lexemes, self.brackets)
    }
}

/// To look ahead, copy it.
#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    lexemes: &'t [Lexeme],
    at: usize,
    /// What to underline when there is no token to point at.
    whole: Span,
}

impl<'t> Cursor<'t> {
    pub fn new(lexemes: &'t [Lexeme], whole: Span) -> Self {
        Cursor { lexemes, at: 0, whole }
    }

    pub fn is_end(&self) -> bool {
        self.at >= self.lexemes.len()
    }

    pub fn peek(&self) -> Option<&'t Lexeme> {
        if self.at < self.lexemes.len() { Some(&self.lexemes[self.at]) } else { None }
    }

    pub fn bump(&mut self) {
        if self.at < self.lexemes.len() {
            self.at += 1;
        }
    }

    /// This cursor, one token on.
    pub fn next(mut self) -> Self {
        self.bump();
        self
    }

    pub fn word(&self) -> Option<&'t str> {
        match self.peek() {
            Some(Lexeme { kind: Kind::Word(word), .. }) => Some(word),
            _ => None,
        }
    }

    pub fn punct(&self) -> Option<u8> {
        match self.peek() {
            Some(Lexeme { kind: Kind::Punct(punct), .. }) => Some(*punct),
            _ => None,
        }
    }

    pub fn delimiter(&self) -> Option<Delimiter> {
        match self.peek() {
            Some(Lexeme { kind: Kind::Group(delimiter), .. }) => Some(*delimiter),
            _ => None,
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.peek(), Some(Lexeme { kind: Kind::Literal, .. }))
    }

    /// Whether the punctuation `sign` comes next.
    pub fn is(&self, sign: &str) -> bool {
        let sign = sign.as_bytes();
        let mut matched = 0;
        while matched < sign.len() && self.at + matched < self.lexemes.len() {
            match self.lexemes[self.at + matched].kind {
                Kind::Punct(punct) if punct == sign[matched] => matched += 1,
                _ => return false,
            }
        }
        matched == sign.len()
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.is(sign);
        if found {
            self.at += sign.len();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.word() == Some(word);
        self.at += usize::from(found);
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Contents> {
        match self.peek()? {
            Lexeme { tree: TokenTree::Group(group), span, .. }
                if group.delimiter() == delimiter =>
            {
                self.at += 1;
                Some(Contents { lexemes: lexemes(group.stream()), brackets: *span })
            }
            _ => None,
        }
    }

    /// The next token, or else the last.
    pub fn span(&self) -> Span {
        match self.peek() {
            Some(lexeme) => lexeme.span,
            None => self.previous_span(),
        }
    }

    pub fn previous_span(&self) -> Span {
        if self.at == 0 { self.whole } else { self.lexemes[self.at - 1].span }
    }

    /// The sign of several characters that comes next, if one does.
    fn long_sign(&self) -> Option<&'static str> {
        LONG_SIGNS.into_iter().find(|sign| self.is(sign))
    }

    /// The first and last span of the next token, or of a whole sign such as `::=`.
    pub fn next_spans(&self) -> (Span, Span) {
        match self.long_sign() {
            Some(sign) => (self.span(), self.lexemes[self.at + sign.len() - 1].span),
            None => (self.span(), self.span()),
        }
    }

    /// Likewise for what came before.
    pub fn previous_spans(&self) -> (Span, Span) {
        for sign in LONG_SIGNS {
            if sign.len() <= self.at && (Cursor { at: self.at - sign.len(), ..*self }).is(sign) {
                return (self.lexemes[self.at - sign.len()].span, self.previous_span());
            }
        }
        (self.previous_span(), self.previous_span())
    }

    /// The tokens from `start` up to here.
    pub fn since(&self, start: Cursor<'t>) -> &'t [Lexeme] {
        &self.lexemes[start.at..self.at]
    }

    pub fn rest(&self) -> &'t [Lexeme] {
        &self.lexemes[self.at..]
    }

    /// Layout means nothing in a correct grammar, but it shows where to resume in a broken one.
    pub fn starts_line(&self) -> bool {
        self.at == 0 || self.previous_span().end().line < self.span().start().line
    }

    /// The next token, for a message.
    pub fn describe(&self) -> Option<String> {
        let lexeme = self.peek()?;
        Some(match lexeme.kind {
            Kind::Group(Delimiter::Parenthesis) => "`( … )`".to_owned(),
            Kind::Group(Delimiter::Bracket) => "`[ … ]`".to_owned(),
            Kind::Group(_) => "`{ … }`".to_owned(),
            _ => match self.long_sign() {
                Some(sign) => format!("`{sign}`"),
                None => format!("`{}`", lexeme.tree),
            },
        })
    }
}
