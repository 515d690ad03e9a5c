//! Cuts the text into lexemes, and drops comments. Any text can be cut, since the prose between rules
//! passes through here too.

use super::Dialect;
use super::characters::{self, QUOTES, code, quoted};
use crate::import::ImportError;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lex {
    /// With its primes, each as `'`.
    Word(String),
    /// `<a name>`.
    Angled(String),
    Quoted(String),
    /// `[a-z]`, in the `regex` crate's syntax.
    Class {
        pattern: String,
        has_escapes: bool,
    },
    /// `#x20`.
    Code(char),
    /// ISO's `? any letter ?`.
    Prose(String),
    /// The SQL standard's `!! See the Syntax Rules`.
    Remark,
    /// Any other character, a quote that is not closed included.
    Mark(char),
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub lex: Lex,
    pub range: Range<usize>,
    pub starts_line: bool,
}

impl Lexeme {
    pub fn mark(&self) -> Option<char> {
        if let Lex::Mark(mark) = self.lex { Some(mark) } else { None }
    }

    pub fn is_bar(&self) -> bool {
        matches!(self.lex, Lex::Mark('|' | '∣' | '│' | '¦'))
    }

    /// Whether it shows that its file sets terminals apart from the notation.
    pub fn is_delimited(&self) -> bool {
        matches!(self.lex, Lex::Quoted(_) | Lex::Class { .. } | Lex::Code(_) | Lex::Prose(_))
    }
}

const PRIMES: [char; 5] = ['\'', '’', '′', '´', '″'];
/// The longest quoted text, class or name in angle brackets, in bytes.
const REACH: usize = 1000;
const MOST_LEXEMES: usize = 1_000_000;

pub fn scan(text: &str, dialect: Dialect, errors: &mut Vec<ImportError>) -> Vec<Lexeme> {
    let mut scanner = Scanner::new(text);
    let lexemes = scanner.run();
    // What the first reading finds decides how the second reads doubtful text.
    let has = |mark| lexemes.iter().any(|lexeme| lexeme.mark() == Some(mark));
    let quotes: Vec<_> = lexemes.iter().filter(|it| matches!(it.lex, Lex::Quoted(_))).collect();
    let is_two_terminals = |lexeme: &&Lexeme| matches!(&lexeme.lex, Lex::Quoted(it) if it.starts_with(' ') && it.ends_with(' ') && it.contains(['<', '|']));
    scanner.has_quotes = !quotes.iter().all(is_two_terminals) || quotes.is_empty();
    scanner.has_prose = !quotes.is_empty() && scanner.has_quotes
        || dialect == Dialect::Ebnf && !text.contains("::=") && !text.contains(['→', '>']);
    // One sure class or `?` shows the W3C's notation, in which `[eE]` is a class as well.
    let is_free_class = |lexeme: &Lexeme| {
        matches!(lexeme.lex, Lex::Class { .. } | Lex::Code(_))
            && !text[lexeme.range.clone()].starts_with('/')
    };
    scanner.has_classes = lexemes.iter().any(is_free_class)
        || has('?') && !has('{') && !quotes.is_empty() && text.contains("::=");
    drop(lexemes);
    let lexemes = scanner.run();
    errors.append(&mut scanner.errors);
    lexemes
}

/// Each line of `text` and its range, without comments and with `""` for all that is quoted.
pub fn outlines(text: &str) -> Vec<(String, Range<usize>)> {
    let mut lines: Vec<(String, Range<usize>)> = Vec::new();
    for Lexeme { lex, range, starts_line } in Scanner::new(text).run() {
        let shown = if let Lex::Quoted(_) = lex { "\"\"" } else { &text[range.clone()] };
        match lines.last_mut().filter(|_| !starts_line) {
            Some((line, whole)) => {
                line.push_str(if whole.end < range.start { " " } else { "" });
                line.push_str(shown);
                whole.end = range.end;
            }
            None => lines.push((shown.to_owned(), range)),
        }
    }
    lines
}

struct Scanner<'t> {
    text: &'t str,
    /// The words that start a line, and so may be the names of rules.
    first_words: BTreeSet<String>,
    has_quotes: bool,
    has_prose: bool,
    has_classes: bool,
    /// The ends of comments that the rest of the text is known to lack.
    missing_ends: Vec<&'static str>,
    comments_nest: bool,
    errors: Vec<ImportError>,
}

impl<'t> Scanner<'t> {
    fn new(text: &'t str) -> Self {
        let is_name = |c: char| is_word(c) || c == '-' || PRIMES.contains(&c);
        let first_words = text.lines().filter_map(|line| {
            let line = line.trim_start_matches(|c: char| !c.is_alphabetic() && c != '|');
            line.split(|c| !is_name(c)).next().map(|word| plain_primes(word.trim_end_matches('-')))
        });
        Scanner {
            text,
            first_words: first_words.collect(),
            has_quotes: true,
            has_prose: false,
            has_classes: false,
            missing_ends: Vec::new(),
            comments_nest: true,
            errors: Vec::new(),
        }
    }

    fn run(&mut self) -> Vec<Lexeme> {
        (self.missing_ends, self.comments_nest, self.errors) = (Vec::new(), true, Vec::new());
        let (mut lexemes, mut at, mut starts_line) = (Vec::new(), 0, true);
        while let Some(c) = self.text[at..].chars().next() {
            if c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}') {
                starts_line |= c == '\n';
                at += c.len_utf8();
            } else if let Some(len) = self.comment(at, starts_line) {
                starts_line |= self.text[at..at + len].contains('\n');
                at += len;
            } else if lexemes.len() == MOST_LEXEMES {
                let message = format!("the file has more than {MOST_LEXEMES} words and signs");
                self.errors.push(ImportError { range: at..at + c.len_utf8(), message });
                break;
            } else {
                let (lex, len) = self.lexeme(at, c, lexemes.last());
                lexemes.push(Lexeme { lex, range: at..at + len, starts_line });
                (at, starts_line) = (at + len, false);
            }
        }
        lexemes
    }

    /// The length of the comment that starts at `at`, if one does.
    fn comment(&mut self, at: usize, starts_line: bool) -> Option<usize> {
        let rest = &self.text[at..];
        let to_line_end = || rest.find('\n').unwrap_or(rest.len());
        for (open, close) in [("/*", "*/"), ("(*", "*)")] {
            if rest.starts_with(open) && !is_choice_of_operators(line(rest), close) {
                let len = self.block_comment(rest, open, close);
                if len.is_none() {
                    let message = format!("this comment has no `{close}`");
                    self.errors.push(ImportError { range: at..at + 2, message });
                }
                return len.or_else(|| Some(to_line_end()));
            }
        }
        let is_comment = match rest.as_bytes() {
            [b'#', ..] => starts_line && code(rest).is_none(),
            // `%left` and its like are no comments.
            [b'%', after @ ..] => starts_line && !after.first().is_some_and(u8::is_ascii_lowercase),
            // In `op → / | //` it is an operator.
            [b'/', b'/', ..] => {
                let after = line(rest)[2..].trim_start();
                let is_alternative =
                    self.text[..at].trim_end_matches(' ').ends_with(['|', '→', '=', '>']);
                starts_line
                    || !is_alternative
                    || !after.is_empty() && !after.starts_with(['|', '<'])
            }
            _ => false,
        };
        if is_comment {
            return Some(to_line_end());
        }
        // The W3C's constraints: `[ WFC: Element Type Match ]`.
        let (inner, _) = line(rest.strip_prefix('[')?).split_once(']')?;
        let label = inner.split_once(':')?.0.trim().to_ascii_lowercase();
        matches!(label.as_str(), "wfc" | "vc" | "nsc").then_some(inner.len() + 2)
    }

    /// ISO's comments nest. Where that would leave one open, the file's comments do not.
    fn block_comment(&mut self, rest: &str, open: &str, close: &'static str) -> Option<usize> {
        if self.missing_ends.contains(&close) {
            return None;
        }
        if open == "(*" && self.comments_nest {
            let (mut depth, mut at) = (1, 2);
            while let Some(pair) = rest.as_bytes().get(at..at + 2) {
                depth += i32::from(pair == b"(*") - i32::from(pair == b"*)");
                at += if pair == b"(*" || pair == b"*)" { 2 } else { 1 };
                if depth == 0 {
                    return Some(at);
                }
            }
            self.comments_nest = false;
        }
        let len = rest[2..].find(close);
        if len.is_none() {
            self.missing_ends.push(close);
        }
        len.map(|len| len + 4)
    }

    fn lexeme(&self, at: usize, c: char, previous: Option<&Lexeme>) -> (Lex, usize) {
        let rest = &self.text[at..];
        let starts_item = previous.and_then(Lexeme::mark).is_some_and(|it| "=,|([{-".contains(it));
        let found = match c {
            '<' | '⟨' | '〈' => angled(line(rest), c),
            '[' => self.class(line(rest)),
            '/' if rest.starts_with("/[") => self.class_in_slashes(line(rest)),
            '#' => code(rest).map(|(c, len)| (Lex::Code(c), len)),
            '?' if self.has_prose && starts_item => prose(rest),
            '!' if is_remark(rest) => Some((Lex::Remark, rest.find('\n').unwrap_or(rest.len()))),
            _ if QUOTES.contains(&c) && self.has_quotes => {
                quoted(line(rest)).map(|(text, len)| (Lex::Quoted(text), len))
            }
            _ if is_word(c) => Some(self.word(rest)),
            _ => None,
        };
        found.unwrap_or((Lex::Mark(c), c.len_utf8()))
    }

    fn word(&self, rest: &str) -> (Lex, usize) {
        let end = |from: usize, more: &dyn Fn(char) -> bool| {
            rest[from..].find(|c| !more(c)).map_or(rest.len(), |len| from + len)
        };
        let mut len = end(0, &is_word);
        // `if-stmt` is one name, but `E-T` is three symbols.
        while rest[len..].starts_with('-') && rest[len + 1..].starts_with(char::is_alphanumeric) {
            let longer = end(len + 1, &is_word);
            let is_long = |part: &str| part.chars().count() > 1;
            let is_difference = self.first_words.contains(&rest[..len])
                && self.first_words.contains(&rest[len + 1..longer]);
            let is_spelled_out = is_long(&rest[..len]) || is_long(&rest[len + 1..longer]);
            if !self.first_words.contains(&rest[..longer]) && (is_difference || !is_spelled_out) {
                break;
            }
            len = longer;
        }
        // A quote after a word is a prime if a rule has that name, or if it opens no literal.
        loop {
            let primed = end(len, &|c| PRIMES.contains(&c));
            let Some(last) = rest[..len].chars().next_back().filter(|_| primed > len) else {
                break;
            };
            let known = |start| self.first_words.contains(&plain_primes(&rest[start..primed]));
            let is_lone = rest[primed..].starts_with(char::is_whitespace)
                && !rest[primed..].trim_start_matches(' ').starts_with(PRIMES);
            if !(known(0) || known(len - last.len_utf8()) || is_lone) {
                break;
            }
            len = end(primed, &is_word);
        }
        (Lex::Word(plain_primes(&rest[..len])), len)
    }

    fn class(&self, line: &str) -> Option<(Lex, usize)> {
        let inner = characters::bracketed(line)?;
        let is_literal = quoted(inner).is_some() && !inner.contains("#x");
        let is_phrase =
            inner.contains(' ') && !inner.contains(['\\', '#']) && !inner.contains("-z");
        let is_name = self.first_words.contains(inner) || angled(inner, '<').is_some();
        let is_negated = inner.starts_with('^');
        if inner.len() == usize::from(is_negated)
            || !is_negated && (is_literal || is_phrase || is_name)
        {
            return None;
        }
        let characters::Class { pattern, is_sure, has_escapes } = characters::class(inner);
        // `[12] name ::=` numbers a rule, which `heads` sees in either form.
        let could_be = inner.starts_with(|c: char| c.is_ascii_digit())
            || !inner.contains('|')
            || inner.len() < 4;
        (is_sure || self.has_classes && could_be)
            .then(|| (Lex::Class { pattern, has_escapes }, inner.len() + 2))
    }

    /// `/[^\n]/`.
    fn class_in_slashes(&self, line: &str) -> Option<(Lex, usize)> {
        let (class, len) = self.class(&line[1..])?;
        line[1 + len..].starts_with('/').then_some((class, len + 2))
    }
}

/// Whether `line` starts with a textbook's `(*|/)` or `(*)`, and so with no comment.
fn is_choice_of_operators(line: &str, close: &str) -> bool {
    let after = line[2..].trim_start_matches(' ');
    let first_bracket = after.find(')').filter(|&end| !after[..=end].ends_with(close));
    after.starts_with(['|', ')'])
        && (close == "*/" && !after.contains(close)
            || close == "*)"
                && first_bracket.is_some_and(|end| {
                    !after[..end].contains(char::is_lowercase) || !after.contains(close)
                }))
}

pub fn is_remark(rest: &str) -> bool {
    rest.strip_prefix("!! ").is_some_and(|it| it.starts_with(char::is_alphabetic))
}

fn prose(rest: &str) -> Option<(Lex, usize)> {
    let near = &rest[1..rest.floor_char_boundary(REACH)];
    let (inner, _) = near.split_once('?')?;
    let words: Vec<_> = inner.split_whitespace().collect();
    (!words.is_empty()).then(|| (Lex::Prose(words.join(" ")), inner.len() + 2))
}

fn angled(line: &str, open: char) -> Option<(Lex, usize)> {
    let after = line.strip_prefix(open)?;
    let (len, close) = after.char_indices().find(|(_, c)| matches!(c, '>' | '⟩' | '〉'))?;
    let name = &after[..len];
    let fits = |c: char| is_word(c) || " -/.:".contains(c) || PRIMES.contains(&c);
    (name.starts_with(is_word) && !name.ends_with(' ') && name.chars().all(fits)).then(|| {
        let words: Vec<_> = name.split_whitespace().collect();
        (Lex::Angled(plain_primes(&words.join(" "))), open.len_utf8() + len + close.len_utf8())
    })
}

fn line(rest: &str) -> &str {
    let near = &rest[..rest.floor_char_boundary(REACH)];
    near.split('\n').next().unwrap_or(near)
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn plain_primes(word: &str) -> String {
    word.replace('″', "''").replace(PRIMES, "'")
}
