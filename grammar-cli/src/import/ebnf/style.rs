//! The conventions that a file keeps, found by looking at all of its rules.

use super::brackets;
use super::layout::Definition;
use super::scan::{Lex, Lexeme};
use super::{Dialect, Rules};
use std::collections::BTreeSet;

pub struct Style {
    pub dialect: Dialect,
    /// Terminals are in quotes, so brackets are notation.
    pub quotes: bool,
    /// Commas stand between symbols, as ISO has it.
    pub commas: bool,
    /// Rules are mentioned as `<name>`, so a bare word is a terminal.
    pub angled: bool,
    /// `x...` repeats and `{ }` only groups, as in the SQL standard.
    pub ellipses: bool,
    /// `[ ]` and `{ }` are notation, though nothing is quoted.
    pub brackets: bool,
    /// The letters that are terminals, if symbols are written without spaces, as in `aSb`.
    pub letters: Option<BTreeSet<char>>,
    /// Every rule's name is one letter and no space stands between two symbols, so a word may be several.
    pub is_dense: bool,
}

impl Style {
    pub fn of(text: &str, definitions: &[Definition], rules: &Rules, dialect: Dialect) -> Style {
        let all = || definitions.iter().flat_map(|definition| &definition.body);
        let pairs = || definitions.iter().flat_map(|definition| definition.body.windows(2));
        let quotes = all().any(Lexeme::is_delimited);
        let is_iso = quotes && definitions.iter().any(|it| text[it.head.sign.clone()] == *"=");
        let commas = is_iso
            && (all().any(|lexeme| lexeme.mark() == Some(','))
                || definitions.iter().any(|it| !it.head.is_angled && it.head.name.contains(' ')));
        let angled = all().any(|lexeme| matches!(lexeme.lex, Lex::Angled(_)));
        let repeats = |pair: &[Lexeme]| {
            let rest = &text[pair[1].range.start..];
            let after = rest.strip_prefix("...").or(rest.strip_prefix('…'));
            let is_last =
                |after: &str| after.trim_start_matches(' ').starts_with(['\n', ']', '}', '|']);
            after.is_some_and(|after| match pair[0].lex {
                Lex::Mark('}' | ']') => true,
                Lex::Angled(_) => is_last(after) || pair[0].range.end == pair[1].range.start,
                _ => false,
            })
        };
        let ellipses = pairs().any(repeats);
        let brackets = dialect == Dialect::Ebnf
            || ellipses
            || definitions.iter().any(|definition| brackets::encloses_choice(&definition.body));

        let is_letter = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count() == 1;
        let has_letter_names =
            !quotes && !angled && rules.list.iter().all(|it| is_letter(&it.name));
        let is_spaced = |pair: &[Lexeme]| {
            pair[0].range.end < pair[1].range.start && !pair.iter().any(Lexeme::is_bar)
        };
        let is_dense = has_letter_names && !pairs().any(is_spaced);
        let letters = has_letter_names.then(|| letters(all(), rules, is_dense)).flatten();
        Style { dialect, quotes, commas, angled, ellipses, brackets, letters, is_dense }
    }
}

/// The letters that are surely terminals, if the file writes symbols together at all.
fn letters<'l>(
    lexemes: impl Iterator<Item = &'l Lexeme>,
    rules: &Rules,
    is_dense: bool,
) -> Option<BTreeSet<char>> {
    let (mut letters, mut has_glued, mut has_marks) = (BTreeSet::new(), false, false);
    let mut plain = Vec::new();
    for lexeme in lexemes {
        let Lex::Word(word) = &lexeme.lex else {
            has_marks |= !lexeme.is_bar();
            continue;
        };
        let is_glued = !rules.by_name.contains_key(word)
            && word.contains(char::is_uppercase)
            && unglue(word, rules).is_some();
        has_glued |= is_glued;
        if is_glued || word.chars().count() == 1 {
            letters.extend(word.chars());
        } else {
            plain.push(word);
        }
    }
    // `ab | ac` shares a letter, where `yes | no` and `(E) | id` are more likely words.
    let mut seen = letters.clone();
    let shares_letter = plain
        .iter()
        .any(|word| word.chars().collect::<BTreeSet<_>>().into_iter().any(|c| !seen.insert(c)));
    let is_short = plain.iter().all(|word| word.chars().collect::<BTreeSet<_>>().len() <= 3);
    if is_dense && !has_marks && shares_letter && is_short {
        return Some(seen.into_iter().chain(plain.iter().flat_map(|word| word.chars())).collect());
    }
    has_glued.then_some(letters)
}

/// `aSb` as its symbols, if each capital in it starts the name of a rule.
pub fn unglue<'w>(mut word: &'w str, rules: &Rules) -> Option<Vec<&'w str>> {
    let mut symbols = Vec::new();
    while let Some(first) = word.chars().next() {
        let ends = word.char_indices().map(|(at, c)| at + c.len_utf8()).take(4);
        let name = ends.filter(|&end| rules.by_name.contains_key(&word[..end])).last();
        if name.is_none() && (first.is_uppercase() || first == '\'') {
            return None;
        }
        let (symbol, rest) = word.split_at(name.unwrap_or(first.len_utf8()));
        symbols.push(symbol);
        word = rest;
    }
    Some(symbols)
}
