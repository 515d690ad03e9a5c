mod mistakes;
mod notation;
mod robustness;

use super::{ParsedGrammar, read_str};

const WHOLE_NOTATION: &str = include_str!("whole_notation.grammar");
const EXTERNAL: &str = include_str!("external.grammar");

/// Reads a grammar that has no mistakes.
fn sound(text: &str) -> ParsedGrammar {
    let parsed = read_str(text).unwrap();
    assert_eq!(parsed.diagnostics, [], "in {text}");
    parsed
}

/// Each rule as `name ::= alternatives`.
fn rules(parsed: &ParsedGrammar) -> Vec<String> {
    let grammar = &parsed.grammar;
    let show = |rule: &grammar_base::model::Rule| {
        format!("{} ::= {}", rule.name, grammar.show_alternatives(&rule.alternatives))
    };
    grammar.rules.iter().map(show).collect()
}
