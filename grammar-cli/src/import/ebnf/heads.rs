//! Cuts the lexemes into lines, and finds the heads of rules in them.

use super::scan::{Lex, Lexeme};
use std::collections::HashSet;
use std::ops::Range;

/// Signs that mean "is defined as" wherever they follow a name at the start of a line.
pub const SURE_SIGNS: [&str; 9] = ["::=", "⩴", "→", "⟶", "-->", "->", "–>", "⇒", "=>"];
/// Signs that do so only in a file whose rules mostly use them.
const OTHER_SIGNS: [&str; 4] = [":=", "::", "=", ":"];
/// The most words in a name that has no brackets around it.
pub const LONGEST_NAME: usize = 12;

/// A line of the file, or the part of one from a rule's head to the next.
pub struct Line<'l> {
    pub head: Option<Head>,
    /// Those after the head.
    pub lexemes: &'l [Lexeme],
    pub range: Range<usize>,
    pub indent: usize,
    /// Whether a blank line or a page break comes before it.
    pub follows_gap: bool,
}

#[derive(Clone)]
pub struct Head {
    pub name: String,
    pub is_angled: bool,
    pub range: Range<usize>,
    /// The `::=`.
    pub sign: Range<usize>,
    /// How many lexemes it takes, with its number and its sign.
    len: usize,
}

pub fn lines<'l>(text: &str, lexemes: &'l [Lexeme]) -> Vec<Line<'l>> {
    let finder = Finder::new(text, lexemes);
    let (mut lines, mut start, mut indent) = (Vec::new(), 0, 0);
    while start < lexemes.len() {
        let head = finder.head(start);
        let body = start + head.as_ref().map_or(0, |head| head.len);
        let mut end = body.max(start + 1);
        while end < lexemes.len() && !lexemes[end].starts_line {
            if finder.starts_another_rule(head.as_ref(), &lexemes[body..end], end) {
                break;
            }
            end += 1;
        }
        let range = lexemes[start].range.start..lexemes[end - 1].range.end;
        let before = &text[start.checked_sub(1).map_or(0, |it| lexemes[it].range.end)..range.start];
        if lexemes[start].starts_line {
            let margin = before.rsplit('\n').next().unwrap_or_default();
            indent = margin.chars().map(|c| if c == '\t' { 8 } else { 1 }).sum();
        }
        let mut between = before.split('\n');
        between.next();
        between.next_back();
        let follows_gap = before.contains('\x0C') || between.any(|line| line.trim().is_empty());
        lines.push(Line {
            head,
            lexemes: without_remark(text, &lexemes[body..end]),
            range,
            indent,
            follows_gap,
        });
        start = end;
    }
    lines
}

/// A line that quotes its terminals may end in a comment after `#` or `--`.
fn without_remark<'l>(text: &str, lexemes: &'l [Lexeme]) -> &'l [Lexeme] {
    let starts_remark = |lexeme: &Lexeme| {
        let rest = &text[lexeme.range.start..];
        let words = rest.strip_prefix("# ").or(rest.strip_prefix("-- "));
        words.is_some_and(|words| words.starts_with(char::is_alphabetic))
    };
    let end = lexemes.iter().position(starts_remark);
    let is_comment = |&end: &usize| lexemes[..end].iter().any(Lexeme::is_delimited);
    &lexemes[..end.filter(is_comment).unwrap_or(lexemes.len())]
}

struct Finder<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    signs: Vec<&'static str>,
    /// Whether a name may be several words, as ISO has it.
    has_long_names: bool,
    /// The names that stand in a head at the start of a line.
    names: HashSet<String>,
}

impl<'a> Finder<'a> {
    /// Looks at all that could be a head, to learn which sign and which names the file uses.
    fn new(text: &'a str, lexemes: &'a [Lexeme]) -> Self {
        let signs = [&SURE_SIGNS[..], &OTHER_SIGNS].concat();
        let mut finder =
            Finder { text, lexemes, signs, has_long_names: true, names: HashSet::new() };
        let starts = (0..lexemes.len()).filter(|&index| lexemes[index].starts_line);
        let mut heads: Vec<_> = starts.filter_map(|index| finder.head(index)).collect();

        let count = |sign: &str| heads.iter().filter(|it| text[it.sign.clone()] == *sign).count();
        // A colon is common in titles, so each of its lines counts for little.
        let weight = |sign: &str| count(sign) * if sign.ends_with(':') { 1 } else { 4 };
        let sure: usize = SURE_SIGNS.map(weight).iter().sum();
        let other = OTHER_SIGNS.into_iter().rev().max_by_key(|sign| weight(sign));
        finder.signs = SURE_SIGNS.into_iter().chain(other.filter(|it| weight(it) > sure)).collect();
        heads.retain(|head| finder.signs.contains(&&text[head.sign.clone()]));

        let is_long = |head: &&Head| !head.is_angled && head.name.contains(' ');
        let long: Vec<_> = heads.iter().filter(is_long).collect();
        let is_mentioned = |head: &&Head| text.matches(&text[head.range.clone()]).nth(1).is_some();
        let ends = lexemes.windows(2).filter(|it| it[0].mark() == Some(';') && it[1].starts_line);
        finder.has_long_names = long.len() == heads.len()
            || long.iter().take(20).filter(|it| is_mentioned(it)).count() * 2 > long.len().min(20)
                && long.len() * 8 > heads.len()
            || finder.signs.contains(&"=") && ends.count() + 1 >= heads.len();
        finder.names = heads.into_iter().map(|head| head.name).collect();
        finder
    }

    fn head(&self, index: usize) -> Option<Head> {
        let start = if self.lexemes[index].starts_line { self.after_number(index) } else { index };
        let first = self.lexemes.get(start)?;
        let (Lex::Word(name) | Lex::Angled(name)) = &first.lex else { return None };
        let is_angled = matches!(first.lex, Lex::Angled(_));
        let (mut name, mut end) = (name.clone(), start + 1);
        while self.has_long_names
            && !is_angled
            && end - start < LONGEST_NAME
            && let Some(Lexeme { lex: Lex::Word(word), starts_line: false, .. }) =
                self.lexemes.get(end)
        {
            name = name + " " + word;
            end += 1;
        }
        let sign = self.sign(end)?;
        let len = end - index + self.text[sign.clone()].chars().count();
        let range = first.range.start..self.lexemes[end - 1].range.end;
        Some(Head { name, is_angled, range, sign, len })
    }

    fn sign(&self, index: usize) -> Option<Range<usize>> {
        let start = self.lexemes.get(index)?.range.start;
        let sign = self.signs.iter().find(|sign| self.text[start..].starts_with(**sign))?;
        // A row of `=` underlines a title.
        let is_underline = self.text[start..].starts_with("==");
        (!is_underline).then(|| start..start + sign.len())
    }

    /// Whether a rule starts at `index`, in a line that has had `head` and `before`.
    fn starts_another_rule(&self, head: Option<&Head>, before: &[Lexeme], index: usize) -> bool {
        let Some(previous) = before.last() else { return false };
        if matches!(previous.mark(), Some(';' | '.')) {
            return self
                .head(index)
                .is_some_and(|next| !self.text[next.range.end..next.sign.start].contains('\n'));
        }
        let is_sign_next =
            self.lexemes.get(index + 1).is_some_and(|it| !it.starts_line && it.mark().is_some());
        let (Some(head), true) = (head, is_sign_next && !previous.is_bar()) else { return false };
        let Some(next) = self.head(index) else { return false };
        let sign = &self.text[next.sign.clone()];
        if *sign != self.text[head.sign.clone()] || !SURE_SIGNS.contains(&sign) {
            return false;
        }
        // In `type → ( type ) | name → type` the second arrow is a terminal.
        let is_set_apart = previous.mark() == Some(',')
            || !matches!(&self.text[previous.range.end..next.range.start], "" | " ");
        let looks_like_name = next.is_angled
            || next.name.trim_end_matches('\'').chars().count() == 1
                && next.name.starts_with(char::is_uppercase);
        is_set_apart || sign == "::=" || looks_like_name && !self.names.contains(&next.name)
    }

    /// Skips a rule's number or bullet: `[12]`, `[4a]`, `(3)`, `3.`, `3)`, `-` or `•`.
    fn after_number(&self, index: usize) -> usize {
        let rest = &self.text[self.lexemes[index].range.start..];
        if ["- ", "* ", "• "].iter().any(|bullet| rest.starts_with(bullet)) {
            return index + 1;
        }
        let digits = rest.strip_prefix(['[', '(']).unwrap_or(rest);
        if !digits.starts_with(|c: char| c.is_ascii_digit()) {
            return index;
        }
        let after = digits.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
        let after = after.strip_prefix([']', ')', '.', ':']).unwrap_or(after);
        let end = self.text.len() - after.len();
        let len = self.lexemes[index..].iter().take_while(|it| it.range.end <= end).count();
        // A number on a line of its own is that of a page.
        if self.lexemes.get(index + len).is_some_and(|it| it.starts_line) {
            index
        } else {
            index + len
        }
    }
}

impl Head {
    /// For a definition that the file starts with a keyword.
    pub fn made_up(name: &str, range: Range<usize>) -> Head {
        Head { name: name.to_owned(), is_angled: false, sign: range.clone(), range, len: 0 }
    }
}
