//! The `main` of the program that `main.rs` writes.

use crate::lexers::subjects;
use crate::support::{Packed, tiles};
use fastrand::Rng;
use grammar_runtime::__private::Lexeme;
use grammar_runtime::Span;

const BLANKS: [&str; 12] =
    ["", "", "", " ", " ", " ", "  ", "\t", "\n", "\r\n", " \u{a0}", "\n                    "];

fn text(rng: &mut Rng, samples: &[&str]) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(..12) {
        text += rng.choice(BLANKS).unwrap();
        text += rng.choice(samples).unwrap();
    }
    // Scanners leave words near the end to the tables.
    text + rng.choice(["", "                "]).unwrap()
}

/// What the generated code makes of a text.
pub struct Outcome {
    pub tokens: Vec<(String, Span)>,
    /// By the parser in code, and by the table-driven one.
    pub parsed: [Result<Vec<usize>, String>; 2],
    /// Of its tree, if it is valid.
    pub leaves: Option<Vec<Span>>,
}

macro_rules! contestant {
    ($code:ident, $tables:ident, $convert:path) => {
        |text| {
            let input = $convert(text);
            compare::Outcome {
                tokens: $code::tokens(input).map(|it| (it.name().to_owned(), it.span())).collect(),
                parsed: [$code::parse_all(input), $tables::parse_all(input)]
                    .map(|result| result.map_err(|error| error.to_string())),
                leaves: $code::parse_all(input)
                    .is_ok()
                    .then(|| $code::tree_all(input).leaves().map(|leaf| leaf.span()).collect()),
            }
        }
    };
}

pub fn run(seed: u64, contestants: &[fn(&str) -> Outcome]) {
    let (rng, mut valid) = (&mut Rng::with_seed(seed), 0);
    for (subject, contestant) in subjects(seed).iter().zip(contestants) {
        let packed = Packed::with(subject.attributes, &subject.declarations);
        for _ in 0..1_000 {
            let text = text(rng, &subject.samples);
            let context = format!("{text:?} with {} {}", subject.attributes, subject.declarations);
            let (lexemes, outcome) = (tiles(&packed.tables(), text.as_bytes()), contestant(&text));
            let name = |kind| packed.name(kind).replace("INVALID", "invalid token");
            let tokens = lexemes.iter().filter(|it| it.kind != Lexeme::SKIPPED);
            let tokens: Vec<_> = tokens.map(|it| (name(it.kind), it.span())).collect();
            assert_eq!(outcome.tokens, tokens, "{context}");
            assert_eq!(outcome.parsed[0], outcome.parsed[1], "{context}");
            // Under `indent;` a tree joins blank lines, which the lexer reads apart.
            if let Some(leaves) = outcome.leaves
                && !subject.declarations.contains("indent")
            {
                let has_text = |span: &Span| !span.is_empty();
                let spans: Vec<_> = lexemes.iter().map(|it| it.span()).filter(has_text).collect();
                let leaves: Vec<_> = leaves.into_iter().filter(has_text).collect();
                assert_eq!(leaves, spans, "{context}");
                valid += 1;
            }
        }
    }
    assert!(valid > 2_000, "only {valid} inputs were valid");
}
