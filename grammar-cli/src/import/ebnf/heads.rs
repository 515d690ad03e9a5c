//! Finds where each rule starts and ends.

use super::error;
use super::scan::{Lex, Lexeme};
use crate::import::ImportError;
use std::ops::Range;

pub struct Definition<'l> {
    pub name: String,
    pub range: Range<usize>,
    /// The `::=`.
    pub sign: Range<usize>,
    pub body: &'l [Lexeme],
}

/// Signs that mean "is defined as" wherever they follow a name at the start of a line.
const SURE_SIGNS: [&str; 9] = ["::=", "⩴", "→", "⟶", "-->", "->", "–>", "⇒", "=>"];
/// Signs that do so only in a file whose first rule uses them.
const OTHER_SIGNS: [&str; 4] = [":=", "::", "=", ":"];

pub fn split<'l>(text: &str, lexemes: &'l [Lexeme]) -> Result<Vec<Definition<'l>>, ImportError> {
    let mut finder = Finder { text, lexemes, signs: [&SURE_SIGNS[..], &OTHER_SIGNS].concat() };
    let Some(first) = finder.head(0) else {
        let range = lexemes.first().map_or(0..0, |lexeme| lexeme.range.clone());
        return error(range, "expected a rule, such as `<name> ::= …`, `name = …;` or `A → …`");
    };
    finder.signs.retain(|sign| SURE_SIGNS.contains(sign) || **sign == text[first.sign.clone()]);

    let quotes = lexemes.iter().any(|lexeme| matches!(lexeme.lex, Lex::Quoted(_)));
    let expects_ends = OTHER_SIGNS.contains(&&text[first.sign.clone()]);
    let mut definitions: Vec<Definition> = Vec::new();
    let (mut head, mut index) = (first.clone(), first.body);
    loop {
        let ends_rule = |i: usize| matches!(lexemes[i].lex, Lex::Mark(';' | '.'));
        let next = lexemes.get(index).and_then(|lexeme| {
            let may_start = lexeme.starts_line || ends_rule(index - 1);
            may_start.then(|| finder.head(index).or_else(|| finder.continuation(index, &head)))?
        });
        if next.is_none() && index < lexemes.len() {
            index += 1;
            continue;
        }
        let body = &lexemes[head.body..index];
        definitions.push(Definition { name: head.name, range: head.range, sign: head.sign, body });
        let Some(next) = next else { break };
        index = next.body;
        head = next;
    }

    // Without quotes a final `;` may be a terminal, unless every rule has one.
    for end in [';', '.'] {
        let has_end = |d: &Definition| d.body.last().is_some_and(|l| l.lex == Lex::Mark(end));
        let required = if expects_ends { definitions.len() - 1 } else { definitions.len().max(2) };
        if quotes || definitions.iter().take_while(|d| has_end(d)).count() >= required {
            for definition in definitions.iter_mut().filter(|d| has_end(d)) {
                definition.body = &definition.body[..definition.body.len() - 1];
            }
        }
    }
    Ok(definitions)
}

#[derive(Clone)]
struct Head {
    name: String,
    range: Range<usize>,
    sign: Range<usize>,
    /// The index of the first lexeme after the sign.
    body: usize,
}

struct Finder<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    signs: Vec<&'static str>,
}

impl Finder<'_> {
    fn head(&self, index: usize) -> Option<Head> {
        let start = self.after_number(index);
        let first = self.lexemes.get(start)?;
        let (Lex::Word(name) | Lex::Angled(name)) = &first.lex else { return None };
        let (mut name, mut end) = (name.clone(), start + 1);
        // ISO names have spaces in them.
        while let Some(Lexeme { lex: Lex::Word(word), starts_line: false, .. }) =
            self.lexemes.get(end)
            && matches!(first.lex, Lex::Word(_))
        {
            name = name + " " + word;
            end += 1;
        }
        let (sign, body) = self.sign(end)?;
        Some(Head { name, range: first.range.start..self.lexemes[end - 1].range.end, sign, body })
    }

    /// A line that starts with an arrow is another alternative of the rule above.
    fn continuation(&self, index: usize, above: &Head) -> Option<Head> {
        let (sign, body) = self.sign(index).filter(|_| self.lexemes[index].starts_line)?;
        let is_same = self.text[sign.clone()] == self.text[above.sign.clone()];
        is_same.then(|| Head { sign, body, ..above.clone() })
    }

    fn sign(&self, index: usize) -> Option<(Range<usize>, usize)> {
        let start = self.lexemes.get(index)?.range.start;
        let sign = self.signs.iter().find(|sign| self.text[start..].starts_with(**sign))?;
        Some((start..start + sign.len(), index + sign.chars().count()))
    }

    /// Skips a rule's number: `[12]`, `[4a]`, `(3)`, `3.` or `3)`.
    fn after_number(&self, index: usize) -> usize {
        let Some(first) = self.lexemes.get(index) else { return index };
        let rest = &self.text[first.range.start..];
        let digits = rest.strip_prefix(['[', '(']).unwrap_or(rest);
        let after = digits.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
        if !digits.starts_with(|c: char| c.is_ascii_digit()) {
            return index;
        }
        let after = after.strip_prefix([']', ')', '.', ':']).unwrap_or(after);
        let end = self.text.len() - after.len();
        index + self.lexemes[index..].iter().take_while(|l| l.range.end <= end).count()
    }
}
