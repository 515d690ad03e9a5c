//! Finds declarations that cannot do what they say.

use super::{Lexer, Reading, StateId, alphabet, name};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::{Grammar, Matcher, MatcherId, ModeId, Text, TokenId};

pub(super) fn check(grammar: &Grammar, lexer: &Lexer) -> Vec<Diagnostic> {
    let matchers =
        grammar.lexicon.matchers.ids().filter(|&id| grammar.lexicon.matchers[id].inheritance == 0);
    let mut found: Vec<_> = matchers.filter_map(|id| lost_whitespace(grammar, lexer, id)).collect();
    found.extend(lost_spaces(grammar, lexer));
    for (id, token) in grammar.tokens.entries() {
        let name = &token.name;
        // The readings of each text of the token, from its own on.
        let texts = || {
            let from_own =
                |readings: &'_ [Reading]| readings.iter().position(|it| it.token == Some(id));
            lexer.accepts.iter().filter_map(move |it| Some(&it.readings[from_own(&it.readings)?..]))
        };
        if let Some(place) = token.soft
            && texts().all(|readings| readings.len() == 1)
        {
            found.push(
                Diagnostic::error("bad-soft", place, format!("`{name}` has nothing to give way to"))
                    .note("a soft token is a keyword that a pattern also matches, or text that is otherwise skipped")
                    .help("remove it from this line, or let the pattern for names match it"),
            );
        }
        if let Some(place) = token.split
            && token.literal.is_some()
            && !spellings(grammar, id).any(|(mode, text)| has_parts(lexer, mode, &text))
        {
            found.push(
                Diagnostic::error("bad-split", place, format!("no shorter tokens spell `{name}`"))
                    .note("`split` reads a literal as several tokens, such as `>>` as `>` and `>`")
                    .help("remove it from this line, or use its parts in a rule"),
            );
        }
    }
    found
}

/// Warns of a `skip` for comments that has ended the skipping of blanks. One that takes any blank
/// shows that the user has thought of them.
fn lost_spaces(grammar: &Grammar, lexer: &Lexer) -> Option<Diagnostic> {
    let is_skip = |it: &&Matcher| it.token.is_none() && it.mode == ModeId::MAIN;
    let skip = grammar.lexicon.matchers.iter().find(is_skip)?;
    let after = |blank| lexer.next_on_byte(lexer.start(ModeId::MAIN), blank);
    let is_skipped = |state| lexer.readings(state).iter().any(|reading| reading.token.is_none());
    let skips_a_blank = b"\t\r\n".iter().any(|&blank| after(blank).is_some_and(is_skipped));
    if after(b' ').is_some() || skips_a_blank || grammar.options.bytes {
        return None;
    }
    Some(
        Diagnostic::warning("no-spaces", skip.place, "with this `skip`, a space is a syntax error")
            .note("blanks are skipped by default only while no `skip` is declared")
            .help("add `skip r\"[ \\t\\r\\n]+\";`, without the blanks that are tokens"),
    )
}

/// Warns of a token such as `"\n"` that `indent;` takes first, or that a `skip` such as `\s+`
/// swallows whenever a space comes before it.
fn lost_whitespace(grammar: &Grammar, lexer: &Lexer, id: MatcherId) -> Option<Diagnostic> {
    let matcher = &grammar.lexicon.matchers[id];
    let (Text::Literal(text), Some(_)) = (&matcher.text, matcher.token) else { return None };
    if !text.trim().is_empty() {
        return None;
    }
    let token = name(grammar, id);
    let is_line_break = text.starts_with('\n') || text.starts_with("\r\n");
    if is_line_break && grammar.lexicon.indent.is_some() && matcher.mode == ModeId::MAIN {
        let message = format!("{token} can never be produced");
        let warning = Diagnostic::warning("shadowed-token", matcher.place, message);
        return Some(warning.help("with `indent;`, a line break is `NEWLINE`"));
    }
    let state = lexer.state_after(matcher.mode, &format!(" {text}"))?;
    let skip = lexer.readings(state).first().filter(|reading| reading.token.is_none())?.matcher?;
    let message = format!("{} swallows {token} after a space", name(grammar, skip));
    Some(
        Diagnostic::warning("swallowed-token", grammar.lexicon.matchers[skip].place, message)
            .note("the longest match wins, also when it is skipped")
            .help(
                "leave the token's text out of this pattern, as `[ \\t]+` leaves out line breaks",
            ),
    )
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
