//! Cuts a yacc file into lexemes. Code in the host language is skipped, not understood.

use super::{Fallible, ImportError, error};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lex {
    /// The first `%%`. The second one ends the lexemes.
    Separator,
    /// `%name`, with `-` for any `_`.
    Directive(String),
    Name(String),
    /// `'+'`.
    Character(char),
    /// `"+"` or `_("+")`.
    Text(String),
    Number(u64),
    /// `<type>`.
    Tag,
    /// `{ … }`, or the predicate `%?{ … }`.
    Code,
    /// `%{ … %}`.
    Prologue,
    /// Whatever follows the second `%%`.
    Epilogue,
    /// `[name]`.
    Reference,
    Colon,
    Bar,
    Semicolon,
    Equals,
    /// Text for which an error has been reported.
    Invalid,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub lex: Lex,
    pub range: Range<usize>,
}

pub fn scan(text: &str, errors: &mut Vec<ImportError>) -> Vec<Lexeme> {
    let (mut scanner, mut lexemes, mut in_rules) = (Scanner { text, at: 0 }, Vec::new(), false);
    loop {
        let lexeme = match scanner.next_lexeme() {
            Ok(Some(lexeme)) => lexeme,
            Ok(None) => return lexemes,
            Err(error) => {
                lexemes.push(Lexeme { lex: Lex::Invalid, range: error.range.clone() });
                errors.push(error);
                // The rest of the line may be the inside of a literal.
                scanner.take_while(|c| c != '\n');
                continue;
            }
        };
        if lexeme.lex == Lex::Separator && in_rules {
            if !scanner.rest().trim().is_empty() {
                lexemes.push(Lexeme { lex: Lex::Epilogue, range: scanner.at..text.len() });
            }
            return lexemes;
        }
        in_rules |= lexeme.lex == Lex::Separator;
        lexemes.push(lexeme);
    }
}

struct Scanner<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Scanner<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Moves past the next `end`, if there is one.
    fn skip_past(&mut self, end: &str) -> bool {
        self.rest().find(end).map(|index| self.at += index + end.len()).is_some()
    }

    /// Moves to the next lexeme, and returns its first character. Yacc takes commas as blanks.
    fn skip_blanks(&mut self) -> Fallible<Option<char>> {
        loop {
            self.take_while(|c| c.is_whitespace() || matches!(c, ',' | '\u{feff}'));
            if self.eat("#line ") {
                self.take_while(|c| c != '\n');
            } else if !self.comment()? {
                return Ok(self.rest().chars().next());
            }
        }
    }

    fn next_lexeme(&mut self) -> Fallible<Option<Lexeme>> {
        let Some(first) = self.skip_blanks()? else { return Ok(None) };
        let start = self.at;
        let lex = self.lexeme(first)?;
        Ok(Some(Lexeme { lex, range: start..self.at }))
    }

    /// In C, a backslash at the end of a `//` comment carries it on to the next line.
    fn host_comment(&mut self) -> Fallible<bool> {
        if !self.eat("//") {
            return self.comment();
        }
        while self.take_while(|c| c != '\n').trim_end().ends_with('\\') && self.eat("\n") {}
        Ok(true)
    }

    fn comment(&mut self) -> Fallible<bool> {
        let start = self.at;
        if self.eat("//") {
            self.take_while(|c| c != '\n');
        } else if self.eat("/*") && !self.skip_past("*/") {
            self.at = self.text.len();
            return error(start..start + 2, "this comment is never closed");
        }
        Ok(self.at > start)
    }

    fn lexeme(&mut self, first: char) -> Fallible<Lex> {
        let start = self.at;
        if self.eat("%%") {
            return Ok(Lex::Separator);
        } else if self.eat("%{") {
            return self.code(start, "%}").map(|()| Lex::Prologue);
        } else if self.eat("%?") {
            self.skip_blanks()?;
            if !self.eat("{") {
                return error(start..start + 2, "expected a predicate in braces after `%?`");
            }
            return self.code(start, "}").map(|()| Lex::Code);
        } else if self.eat("{") {
            return self.code(start, "}").map(|()| Lex::Code);
        } else if self.eat("_(\"") {
            let text = self.quoted(start, '"')?;
            self.eat(")");
            return Ok(Lex::Text(text));
        } else if first.is_ascii_digit() {
            return self.number();
        } else if is_name_part(first) && first != '-' {
            return Ok(Lex::Name(self.take_while(is_name_part).to_owned()));
        }
        self.next();
        Ok(match first {
            ':' => Lex::Colon,
            '|' => Lex::Bar,
            ';' => Lex::Semicolon,
            '=' => Lex::Equals,
            '"' => Lex::Text(self.quoted(start, '"')?),
            '\'' => match self.quoted(start, '\'')? {
                text if text.chars().count() != 1 => Lex::Text(text),
                text => Lex::Character(text.chars().next().unwrap_or_default()),
            },
            '%' if self.rest().starts_with(|c: char| c.is_ascii_alphabetic()) => {
                Lex::Directive(self.take_while(is_name_part).replace('_', "-"))
            }
            '<' => self.tag(start)?,
            '[' => {
                self.skip_blanks()?;
                self.take_while(is_name_part);
                let end = self.at;
                self.skip_blanks()?;
                if !self.eat("]") {
                    return error(start..end, "expected a named reference, such as `[left]`");
                }
                Lex::Reference
            }
            _ => return error(start..self.at, format!("unexpected `{}`", first.escape_debug())),
        })
    }

    fn number(&mut self) -> Fallible<Lex> {
        let start = self.at;
        let radix = if self.eat("0x") || self.eat("0X") { 16 } else { 10 };
        match u64::from_str_radix(self.take_while(|c| c.is_ascii_alphanumeric()), radix) {
            Ok(number) => Ok(Lex::Number(number)),
            Err(_) => error(start..self.at, "this is neither a number nor a name"),
        }
    }

    fn tag(&mut self, start: usize) -> Fallible<Lex> {
        let mut depth = 1;
        while depth > 0 {
            while self.eat("->") {}
            match self.next() {
                Some('<') => depth += 1,
                Some('>') => depth -= 1,
                Some(_) => {}
                None => return error(start..start + 1, "this `<` is never closed"),
            }
        }
        Ok(Lex::Tag)
    }

    /// The rest of a literal of the grammar, with C's escapes.
    fn quoted(&mut self, start: usize, quote: char) -> Fallible<String> {
        let mut text = String::new();
        loop {
            match self.next() {
                Some(c) if c == quote => return Ok(text),
                Some('\\') => text.push(self.escape()?),
                Some('\n') | None => {
                    self.at = start;
                    return error(start..start + 1, format!("this `{quote}` is never closed"));
                }
                Some(c) => text.push(c),
            }
        }
    }

    fn escape(&mut self) -> Fallible<char> {
        let start = self.at - 1;
        let escaped = match self.next() {
            Some('0'..='7') => {
                self.at -= 1;
                self.code_point(8, 3)
            }
            Some('x' | 'U') => self.code_point(16, 8),
            Some('u') => self.code_point(16, 4),
            Some(c @ ('\\' | '\'' | '"' | '?')) => Some(c),
            // These are the characters from 7 on.
            letter => letter.and_then(|c| "abtnvfr".find(c)).map(|n| char::from(7 + n as u8)),
        };
        escaped.map_or_else(|| error(start..self.at, "this is not one of C's escapes"), Ok)
    }

    fn code_point(&mut self, radix: u32, most_digits: usize) -> Option<char> {
        let rest = self.rest();
        let digits = rest.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count();
        self.at += digits;
        char::from_u32(u32::from_str_radix(&rest[..digits], radix).ok()?)
    }

    /// Skips code up to `end`, which does not count in comments, strings or nested braces.
    fn code(&mut self, start: usize, end: &str) -> Fallible<()> {
        let (opening, mut depth) = (start..self.at, 0usize);
        while !((depth == 0 || end != "}") && self.eat(end)) {
            // In `a <<% b` there is no digraph.
            if self.host_comment()? || self.raw_string() || self.eat("<<") {
                continue;
            }
            // C's digraphs for braces.
            if self.eat("<%") {
                depth += 1;
                continue;
            } else if self.eat("%>") {
                depth = depth.saturating_sub(1);
                continue;
            }
            match self.next() {
                Some('{') => depth += 1,
                Some('}') => depth = depth.saturating_sub(1),
                Some('"') => self.host_literal('"', usize::MAX),
                Some('\'') => self.host_literal('\'', LONGEST_CHARACTER),
                // Go's raw strings.
                Some('`') => drop(self.skip_past("`")),
                Some(_) => {}
                None => return error(opening, format!("no `{end}` closes this code")),
            }
        }
        Ok(())
    }

    /// C++'s `R"tag( … )tag"`.
    fn raw_string(&mut self) -> bool {
        let Some(rest) = self.rest().strip_prefix("R\"") else { return false };
        let tag_end = rest.bytes().take(17).position(|byte| !byte.is_ascii_alphanumeric());
        let tag = tag_end.filter(|&end| rest[end..].starts_with('(')).map(|end| &rest[..end]);
        tag.is_some_and(|tag| self.skip_past(&format!("){tag}\"")))
    }

    /// Skips the rest of a literal, if it ends on this line within `longest` characters. A lone
    /// quote is something else, such as C++'s `1'000`.
    fn host_literal(&mut self, quote: char, longest: usize) {
        let start = self.at;
        while self.at - start < longest {
            match self.next() {
                Some(c) if c == quote => return,
                Some('\\') => drop(self.next()),
                Some('\n') | None => break,
                Some(_) => {}
            }
        }
        self.at = start;
    }
}

/// `\U0010FFFF` and its closing quote.
const LONGEST_CHARACTER: usize = 11;

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-')
}
