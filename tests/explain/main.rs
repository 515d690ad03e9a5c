//! Conflict errors and the rewrites behind their fixes, against independent references.

#[path = "../support/mod.rs"]
mod support;

mod causes;
mod examples;
mod fixes;
mod meaning;
mod rewrites;

use fastrand::Rng;
use grammar_core::diagnostic::has_errors;
use grammar_core::explain::{self, Cause};
use grammar_core::model::Grammar;
use grammar_core::parser::Parser;
use grammar_core::{check, front};
use support::cfg::Cfg;
use support::random::{self, Shape};

const CLASSES: [&str; 6] = ["LL(1)", "LL(2)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"];

struct Explained {
    text: String,
    grammar: Grammar,
    parser: Parser,
    causes: Vec<Cause>,
}

fn read(text: &str) -> front::ParsedGrammar {
    let reading = front::read_str(text).unwrap();
    let problems = [reading.diagnostics.clone(), check::check(&reading.grammar)].concat();
    assert!(!has_errors(&problems), "{text}\n{problems:#?}");
    reading
}

fn explained(text: &str) -> Explained {
    let front::ParsedGrammar { grammar, source, .. } = read(text);
    let parser = Parser::build(&grammar).unwrap();
    let causes = explain::causes(&grammar, &parser, &|place| source.line(place));
    assert_eq!(causes.is_empty(), !parser.has_conflicts(), "{text}");
    Explained { text: text.to_owned(), grammar, parser, causes }
}

/// Small grammars, half in BNF and half in EBNF. `GRAMMARS=5000` tries more of them.
fn random_grammars(seed: u64, count: usize) -> impl Iterator<Item = Cfg> {
    let count = std::env::var("GRAMMARS").map_or(count, |count| count.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |index| random::grammar(&mut rng, [Shape::BNF, Shape::EBNF][index % 2]))
}
