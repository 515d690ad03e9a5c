//! Finds tokens that would tie. A grammar that spells out its words can have two kinds of name at one
//! point, such as any identifier and one that is only ASCII. If one includes the other, the lexer can
//! prefer the narrow one, as long as the rules take that wherever they take the wide one.

use super::RuleIndex;
use super::tokens::{Inclusion, Tokens};
use super::write::{Written, raw};
use grammar_core::{front, lexer, lower, lr};

/// Each of these takes two small lexers to decide.
const MOST_TIES: usize = 100;

pub fn inclusions(draft: &Written, tokens: &Tokens) -> Vec<Inclusion> {
    let mut found = Vec::new();
    for [first, second] in ties(draft).unwrap_or_default() {
        let (Some(a), Some(b)) = (tokens.pattern(first), tokens.pattern(second)) else { continue };
        if includes(&a.solid, &b.solid) {
            found.push(Inclusion { wide: first, narrow: second });
        } else if includes(&b.solid, &a.solid) {
            found.push(Inclusion { wide: second, narrow: first });
        }
    }
    found
}

fn ties(draft: &Written) -> Option<Vec<[RuleIndex; 2]>> {
    if draft.tokens.len() < 2 {
        return None;
    }
    let reading = front::read_str(&draft.imported.text[draft.inside.clone()]).ok()?;
    let grammar = reading.diagnostics.is_empty().then_some(&reading.grammar)?;
    let ties = lexer::build(grammar).0?.ties;
    let bnf = lower::for_lr(grammar).ok().filter(|_| !ties.is_empty())?;
    let prefixes = lr::Prefixes::new(&bnf).ok()?;
    let rule = |token| draft.tokens.get(&grammar.tokens[token].name).copied();
    let pairs = ties.iter().map(|tie| tie.tokens).take(MOST_TIES);
    let pairs = pairs.filter(|&[a, b]| prefixes.can_take_both(a, b));
    Some(pairs.filter_map(|[a, b]| Some([rule(a)?, rule(b)?])).collect())
}

/// Whether `wide` leaves `narrow` nothing to match, if it comes first.
fn includes(wide: &str, narrow: &str) -> bool {
    let (wide, narrow) = (raw(wide), raw(narrow));
    let text = format!(
        "grammar G; #[priority = 1] token WIDE = {wide}; token NARROW = {narrow}; s ::= WIDE NARROW;"
    );
    let Ok(reading) = front::read_str(&text) else { return false };
    let (_, diagnostics) = lexer::build(&reading.grammar);
    diagnostics.iter().any(|found| found.code == "shadowed-token")
}
