mod mistakes;
mod notation;
mod robustness;

use super::{Reading, read_str};

const WHOLE_NOTATION: &str = include_str!("whole_notation.grammar");
const EXTERNAL: &str = include_str!("external.grammar");

/// Reads a grammar that has no mistakes.
fn sound(text: &str) -> Reading {
    let reading = read_str(text).unwrap();
    assert_eq!(reading.diagnostics, [], "in {text}");
    reading
}

/// Each rule as `name ::= alternatives`.
fn rules(reading: &Reading) -> Vec<String> {
    let grammar = &reading.grammar;
    let show = |rule: &grammar_base::model::Rule| {
        format!("{} ::= {}", rule.name, grammar.show_alternatives(&rule.alternatives))
    };
    grammar.rules.iter().map(show).collect()
}
