//! Finds `soft` and `split` declarations that cannot do what they say.

use super::{Lexer, StateId, alphabet};
use crate::diagnostic::Diagnostic;
use crate::model::{Grammar, ModeId, Text, TokenId};

pub(super) fn check(grammar: &Grammar, lexer: &Lexer) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for (id, token) in grammar.tokens.entries() {
        let name = &token.name;
        if let Some(place) = token.soft
            && !spellings(grammar, id).any(|(mode, text)| gives_way(lexer, mode, &text))
        {
            errors.push(
                Diagnostic::error("bad-soft", place, format!("no pattern also matches `{name}`"))
                    .note("a soft keyword is a literal that can also be read as a pattern")
                    .help("remove it from this line, or let the pattern for names match it"),
            );
        }
        if let Some(place) = token.split
            && !spellings(grammar, id).any(|(mode, text)| has_parts(lexer, mode, &text))
        {
            errors.push(
                Diagnostic::error("bad-split", place, format!("no shorter tokens spell `{name}`"))
                    .note("`split` reads a literal as several tokens, such as `>>` as `>` and `>`")
                    .help("remove it from this line, or use its parts in a rule"),
            );
        }
    }
    errors
}

/// The symbols of the literal `token`, in each mode that has it.
fn spellings(grammar: &Grammar, token: TokenId) -> impl Iterator<Item = (ModeId, Vec<u32>)> {
    grammar.lexicon.matchers.iter().filter_map(move |matcher| match &matcher.text {
        Text::Literal(text) if matcher.token == Some(token) => {
            Some((matcher.mode, alphabet::symbols(text, grammar.options.bytes)))
        }
        _ => None,
    })
}

fn gives_way(lexer: &Lexer, mode: ModeId, text: &[u32]) -> bool {
    lexer.walk(mode, text).last().is_some_and(|state| lexer.readings(state).len() > 1)
}

/// Whether `text` is two or more tokens in a row.
fn has_parts(lexer: &Lexer, mode: ModeId, text: &[u32]) -> bool {
    let is_token = |state: StateId| lexer.readings(state).iter().any(|r| r.token.is_some());
    let mut is_boundary = vec![false; text.len() + 1];
    is_boundary[0] = true;
    for start in 0..text.len() {
        if is_boundary[start] {
            for (state, end) in lexer.walk(mode, &text[start..]).zip(start + 1..) {
                is_boundary[end] |= end - start < text.len() && is_token(state);
            }
        }
    }
    is_boundary[text.len()]
}
