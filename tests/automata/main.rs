//! The LL and LR algorithms against published answers and against literal implementations of the
//! definitions.

#[path = "../support/mod.rs"]
mod support;

mod glr;
mod ll;
mod lr;
mod naive_ll;
mod naive_lr;

use grammar_core::bnf::Bnf;
use grammar_core::model::{Grammar, TokenId};
use grammar_core::{diagnostic, front, lower};

fn read(body: &str) -> Grammar {
    let reading = front::read_str(&format!("grammar G;\n{body}")).unwrap();
    assert!(!diagnostic::has_errors(&reading.diagnostics), "{:?} in\n{body}", reading.diagnostics);
    reading.grammar
}

fn for_lr(body: &str) -> (Grammar, Bnf) {
    let grammar = read(body);
    let bnf = lower::for_lr(&grammar).unwrap();
    (grammar, bnf)
}

fn for_ll(body: &str) -> Bnf {
    lower::for_ll(&read(body)).unwrap()
}

fn literal(grammar: &Grammar, text: &str) -> TokenId {
    let mut tokens = grammar.tokens.entries();
    tokens.find(|(_, token)| token.literal.as_deref() == Some(text)).unwrap().0
}

/// `usual` seeds, times `GRAMMAR_TEST_SCALE` for a longer search.
fn seeds(usual: u64) -> impl Iterator<Item = fastrand::Rng> {
    let scale = std::env::var("GRAMMAR_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..usual * scale).map(fastrand::Rng::with_seed)
}
