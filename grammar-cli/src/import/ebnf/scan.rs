//! Cuts the text into lexemes, and drops comments.

use super::error;
use super::lexical::class_member;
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
    Class(String),
    /// `#x20`.
    Code(char),
    Mark(char),
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub lex: Lex,
    pub range: Range<usize>,
    pub starts_line: bool,
}

pub const PRIMES: [char; 5] = ['\'', '’', '′', '´', '″'];

pub fn scan(text: &str) -> Result<Vec<Lexeme>, ImportError> {
    let is_name = |c: char| is_word(c) || c == '-' || PRIMES.contains(&c);
    let first_words = text.lines().filter_map(|line| {
        let line = line.trim_start_matches(|c: char| !c.is_alphabetic() && c != '|');
        line.split(|c| !is_name(c)).next().map(|word| plain_primes(word.trim_end_matches('-')))
    });
    let mut scanner = Scanner { text, first_words: first_words.collect(), has_classes: false };
    let lexemes = scanner.run()?;
    // One sure class or `?` shows the W3C's notation, in which `[eE]` is a class as well.
    let has = |mark| lexemes.iter().any(|lexeme| lexeme.lex == Lex::Mark(mark));
    scanner.has_classes = lexemes.iter().any(|l| matches!(l.lex, Lex::Class(_) | Lex::Code(_)))
        || (has('?') && !has('{') && lexemes.iter().any(|l| matches!(l.lex, Lex::Quoted(_))));
    if scanner.has_classes { scanner.run() } else { Ok(lexemes) }
}

struct Scanner<'t> {
    text: &'t str,
    /// The words that start a line, and so may be the names of rules.
    first_words: BTreeSet<String>,
    has_classes: bool,
}

/// The longest quoted text, class or name in angle brackets, in bytes.
const REACH: usize = 1000;

impl Scanner<'_> {
    fn run(&self) -> Result<Vec<Lexeme>, ImportError> {
        let (mut lexemes, mut at, mut starts_line) = (Vec::new(), 0, true);
        while let Some(c) = self.text[at..].chars().next() {
            let rest = &self.text[at..];
            if c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}') {
                starts_line |= c == '\n';
                at += c.len_utf8();
            } else if let Some(len) = self.comment(at, starts_line)? {
                starts_line |= rest[..len].contains('\n');
                at += len;
            } else {
                let (lex, len) = self.lexeme(at, c)?;
                lexemes.push(Lexeme { lex, range: at..at + len, starts_line });
                (at, starts_line) = (at + len, false);
            }
        }
        Ok(lexemes)
    }

    fn comment(&self, at: usize, starts_line: bool) -> Result<Option<usize>, ImportError> {
        let rest = &self.text[at..];
        for (open, close) in [("/*", "*/"), ("(*", "*)")] {
            // `(*|/)` and `(*)` are a textbook's operators.
            if rest.starts_with(open) && !rest[2..].trim_start_matches(' ').starts_with(['|', ')'])
            {
                return match rest[2..].find(close) {
                    Some(len) => Ok(Some(len + 4)),
                    None => error(at..at + 2, format!("this comment has no `{close}`")),
                };
            }
        }
        let is_remark = starts_line && rest.starts_with(['#', '%']) && !rest.starts_with("#x");
        if rest.starts_with("//") || is_remark {
            return Ok(Some(rest.find('\n').unwrap_or(rest.len())));
        }
        // The W3C's constraints: `[ WFC: Element Type Match ]`.
        let inner = rest.strip_prefix('[').and_then(|inner| line(inner).split_once(']'));
        Ok(inner.and_then(|(inner, _)| {
            let label = inner.split_once(':')?.0.trim().to_ascii_lowercase();
            matches!(label.as_str(), "wfc" | "vc" | "nsc").then_some(inner.len() + 2)
        }))
    }

    fn lexeme(&self, at: usize, c: char) -> Result<(Lex, usize), ImportError> {
        let rest = &self.text[at..];
        let found = match c {
            '<' | '⟨' | '〈' => angled(line(rest), c),
            '[' => self.class(line(rest)),
            '#' => code(rest).map(|(c, len)| (Lex::Code(c), len)),
            '"' | '\'' | '“' | '”' | '„' | '‘' | '’' | '`' => match quoted(line(rest), c)
            {
                None => {
                    return error(at..at + c.len_utf8(), "this quote is not closed on its line");
                }
                found => found,
            },
            _ if is_word(c) => Some(self.word(rest)),
            _ => None,
        };
        Ok(found.unwrap_or((Lex::Mark(c), c.len_utf8())))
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
        let inner = line[1..].split_once(']')?.0;
        let (negated, mut rest) = inner.strip_prefix('^').map_or((false, inner), |r| (true, r));
        let is_literal = rest.chars().next().is_some_and(|c| {
            "\"'“‘`".contains(c) && quoted(rest, c).is_some() && !rest.contains("#x")
        });
        let is_phrase = rest.contains(' ') && !rest.contains(['\\', '#']) && !rest.contains("-z");
        let is_name = self.first_words.contains(rest) || angled(rest, '<').is_some();
        if rest.is_empty() || (!negated && (is_literal || is_phrase || is_name)) {
            return None;
        }
        let mut sure = negated || rest.contains("#x") || rest.contains('\\');
        let mut class = String::from(if negated { "[^" } else { "[" });
        while let Some(low) = member(&mut rest) {
            class += &class_member(low);
            let mut after = rest.strip_prefix('-').unwrap_or("");
            if let Some(high) = member(&mut after).filter(|&high| low < high) {
                sure |= low.is_alphanumeric() && high.is_alphanumeric() && inner.len() % 3 == 0;
                sure |=
                    matches!((low, high), ('a', 'z' | 'f') | ('A', 'Z' | 'F') | ('0' | '1', '9'));
                class = class + "-" + &class_member(high);
                rest = after;
            }
        }
        let is_number = inner.starts_with(|c: char| c.is_ascii_digit()) && !sure;
        // `[12] name ::=` numbers a rule, which `heads` sees in either form.
        (sure || (self.has_classes && (is_number || !inner.contains('|') || inner.len() < 4)))
            .then(|| (Lex::Class(class + "]"), inner.len() + 2))
    }
}

/// Takes one character of a class from the front of `rest`.
fn member(rest: &mut &str) -> Option<char> {
    let mut chars = rest.chars();
    let (c, len) = match (code(rest), chars.next()?, chars.next()) {
        (Some(code), ..) => code,
        (_, '\\', Some(next)) if let Some(c) = escape(next) => (c, 2),
        (_, c, _) => (c, c.len_utf8()),
    };
    *rest = &rest[len..];
    Some(c)
}

fn escape(letter: char) -> Option<char> {
    match letter {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        _ => None,
    }
}

fn code(rest: &str) -> Option<(char, usize)> {
    let digits = rest.strip_prefix("#x")?;
    let len = digits.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(digits.len());
    Some((char::from_u32(u32::from_str_radix(&digits[..len], 16).ok()?)?, len + 2))
}

fn angled(line: &str, open: char) -> Option<(Lex, usize)> {
    let after = line.strip_prefix(open)?;
    let (len, close) = after.char_indices().find(|(_, c)| matches!(c, '>' | '⟩' | '〉'))?;
    let name = &after[..len];
    let fits = |c: char| is_word(c) || " -/.".contains(c) || PRIMES.contains(&c);
    (name.starts_with(is_word) && !name.ends_with(' ') && name.chars().all(fits)).then(|| {
        let words: Vec<_> = name.split_whitespace().collect();
        (Lex::Angled(plain_primes(&words.join(" "))), open.len_utf8() + len + close.len_utf8())
    })
}

/// These notations have no escapes, so `'\'` is a backslash; but people do write `"\n"` and `"\""`.
fn quoted(line: &str, open: char) -> Option<(Lex, usize)> {
    let closers: &[char] = match open {
        '“' | '”' | '„' => &['”', '“', '"'],
        '‘' | '’' => &['’', '‘', '\''],
        '`' => &['`', '´', '\''],
        _ => &[open],
    };
    let inner = &line[open.len_utf8()..];
    let closes_at = |index| inner.chars().nth(index).is_some_and(|c| closers.contains(&c));
    // `'''` and `'\''` are a quote.
    let skipped = if inner.starts_with('\\') && closes_at(1) && closes_at(2) {
        2
    } else {
        usize::from(closes_at(0) && closes_at(1))
    };
    let (len, close) = inner.char_indices().skip(skipped).find(|(_, c)| closers.contains(c))?;
    let mut rest = &inner[usize::from(skipped == 2)..len];
    let mut text = String::new();
    if rest.len().is_multiple_of(2) && rest.as_bytes().chunks(2).all(|pair| pair[0] == b'\\') {
        text.extend(std::iter::from_fn(|| member(&mut rest)));
    }
    Some((Lex::Quoted(text + rest), open.len_utf8() + len + close.len_utf8()))
}

fn line(rest: &str) -> &str {
    let near = &rest[..rest.floor_char_boundary(REACH)];
    near.split('\n').next().unwrap_or(near)
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn plain_primes(word: &str) -> String {
    word.replace('″', "''").replace(PRIMES, "'")
}
