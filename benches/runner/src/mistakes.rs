//! How often one mistake in a real Lua file gives exactly one error.

use crate::Settings;
use crate::lua::{self, Lua};
use fastrand::Rng;
use grammar_core::{front::read_str, pack, parser::Parser};
use grammar_runtime::__private::{Builder, External, Failures, Lexeme, Strategy, Tables, recover};
use std::collections::HashMap;
use std::time::Instant;

const MISTAKES: usize = 2_000;

/// `text` with one token deleted, or with a token of the same file put before it or in its place.
fn mistake(rng: &mut Rng, text: &[u8]) -> Option<Vec<u8>> {
    let tokens: Vec<_> = Lua::tokens(text).collect();
    let (at, other) = (rng.choice(&tokens)?.span(), rng.choice(&tokens)?.text());
    let (inserted, resume) =
        [(&b""[..], at.end), (other, at.start), (other, at.end)][rng.usize(..3)];
    Some([&text[..at.start], inserted, &text[resume..]].join(&b' '))
}

pub fn report(_: &Settings) {
    let (corpus, rng) = (lua::corpus(), &mut Rng::with_seed(1));
    let mutants = std::iter::repeat_with(|| {
        let text = corpus[rng.usize(..corpus.len())].as_bytes();
        mistake(rng, text)
    });
    let invalid: Vec<_> =
        mutants.flatten().take(MISTAKES).filter(|text| Lua::parse_chunk(text).is_err()).collect();
    println!(
        "| {} invalid of {MISTAKES} mistakes | exactly one error | mean errors | mean ms |",
        invalid.len()
    );
    println!("|---|--:|--:|--:|");
    let full = |text: &[u8]| Lua::recover_chunk(text).errors.len();
    for (name, errors) in
        [("recovery", &full as &dyn Fn(&[u8]) -> usize), ("panic mode alone", &panic_mode())]
    {
        let start = Instant::now();
        let counts: Vec<_> = invalid.iter().map(|text| errors(text)).collect();
        let per_file = |total: f64| total / invalid.len() as f64;
        println!(
            "| {name} | {:.1}% | {:.2} | {:.1} |",
            per_file(100.0 * counts.iter().filter(|&&count| count == 1).count() as f64),
            per_file(counts.iter().sum::<usize>() as f64),
            per_file(1e3 * start.elapsed().as_secs_f64()),
        );
    }
}

/// Panic mode is no option of the macro, so this drives the runtime on the grammar's own tables.
fn panic_mode() -> impl Fn(&[u8]) -> usize {
    let (_, call) =
        include_str!("../../../examples/lua/grammar.rs").split_once("grammar! {").unwrap();
    let grammar = read_str(call.split_once("\n}\n").unwrap().0).unwrap().grammar;
    let tables = pack::parser(&grammar, &Parser::build(&grammar).unwrap()).unwrap();
    let kinds: HashMap<_, _> =
        grammar.tokens.entries().map(|(id, token)| (token.description(), id.0 as u16)).collect();
    move |text| {
        let tables = Tables::lr(&tables);
        let kind = |name| kinds.get(name).copied().unwrap_or(Lexeme::INVALID);
        let tokens = Lua::tokens(text).map(|token| (kind(token.name()), token.span()));
        let mut source = External::new(tokens, |kind: u16| (kind, kind));
        let failures = &mut Failures::<()>::going_on();
        let mut no_values =
            Builder::new((), failures, |(), _, _, _| {}, |(), _, _| Ok(()), |(), _| {});
        recover(&tables, 0, &mut source, &mut no_values, Strategy::PanicOnly);
        failures.recovered(Some(()), None).errors.len()
    }
}
