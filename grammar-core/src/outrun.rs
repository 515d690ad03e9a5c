//! Finds a pattern that takes the text of other tokens where the parser cannot take the pattern.
//!
//! With `KEY "=" VALUE` and a `VALUE` for the rest of a line, the longest match at `a = b` is a
//! `VALUE`. Names outrun keywords too, as in `ifx`, but there a space helps. Here nothing does.

use crate::bnf::{Bnf, Sets, Symbol};
use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::lexer::Lexer;
use crate::model::{Grammar, Matcher, ModeId, Text, TokenId, TokenSet};

/// `meet` says whether the parser can take either of two tokens at one point.
pub fn outrun_tokens(
    grammar: &Grammar,
    lexer: &Lexer,
    bnf: &Bnf,
    meet: &dyn Fn([TokenId; 2]) -> bool,
) -> Vec<Diagnostic> {
    let texts = lexer.shortest_texts(grammar);
    let mut found = Vec::new();
    let mut blamed = TokenSet::new();
    let text =
        |token: TokenId| texts[token].as_deref().and_then(|text| std::str::from_utf8(text).ok());
    let winner = |mode: ModeId, text: &str| {
        let state = lexer.state_after(mode, text)?;
        let matcher = &grammar.lexicon.matchers[lexer.readings(state).first()?.matcher?];
        let token = matcher.token.filter(|&it| grammar.tokens[it].split.is_none())?;
        matches!(matcher.text, Text::Pattern(_)).then_some((token, matcher.place))
    };
    let mut followers = None;
    for &Matcher { token, mode, .. } in grammar.lexicon.matchers.iter() {
        let Some((short, first)) = token.and_then(|token| Some((token, text(token)?))) else {
            continue;
        };
        let Some((long, place)) = winner(mode, &format!("{first} ")) else { continue };
        if long == short || blamed.contains(long) || !bnf.mentions(long) {
            continue;
        }
        let is_outrun = |second: &&str| {
            ["", " "].iter().all(|gap| {
                winner(mode, &format!("{first}{gap}{second}")).is_some_and(|it| it.0 == long)
            })
        };
        let followers = &followers.get_or_insert_with(|| followers_of_tokens(bnf))[short];
        let Some(second) = followers.iter().filter_map(text).find(is_outrun) else { continue };
        if meet([long, short]) {
            continue;
        }
        blamed.insert(long);
        let [long, short] = [long, short].map(|token| &grammar.tokens[token].name);
        let message =
            format!("`{long}` outruns `{short}`, even where the parser cannot take `{long}`");
        found.push(
            Diagnostic::warning("outrun-token", place, message)
                .note(format!("the longest match wins, so `{first} {second}` is one `{long}`"))
                .help(format!("add `split {long};`, so that it gives way to the token that the parser can take")),
        );
    }
    found
}

/// The tokens that can come right after each token.
fn followers_of_tokens(bnf: &Bnf) -> IdVec<TokenId, TokenSet> {
    let sets = Sets::new(bnf);
    let mut followers = IdVec::filled(TokenSet::new(), bnf.token_count);
    let follow = sets.follow(bnf);
    for production in bnf.productions.iter() {
        for (index, symbol) in production.rhs.iter().enumerate() {
            let (&Symbol::Token(token), rest) = (symbol, &production.rhs[index + 1..]) else {
                continue;
            };
            followers[token].union_with(&sets.first_of(rest));
            if sets.is_nullable(rest) {
                followers[token].union_with(&follow[production.lhs]);
            }
        }
    }
    followers
}
