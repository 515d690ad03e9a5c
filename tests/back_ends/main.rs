//! Compiles random grammars with every back end that takes them, and compares the parsers with each
//! other and with an Earley recogniser. `GRAMMAR_SEED` picks other grammars.

mod grammars;
#[path = "../support/mod.rs"]
mod support;
mod trees;

use grammars::{INLINED, Subject, is_accepted};
use std::fmt::Write;
use std::path::Path;

/// A header's attributes and class. The first of each family that takes a grammar also recovers.
const LL: [(&str, &str); 3] = [("", "LL(1)"), ("", "LL(2)"), ("", "LL(4)")];
const LR: [(&str, &str); 6] = [
    ("", "LALR(1)"),
    ("", "LR(1)"),
    ("", "LR(0)"),
    ("", "SLR(1)"),
    ("#[canonical]", "LR(1)"),
    ("", "GLR"),
];

/// Stands for attributes where the grammar is made too large for an LR parser in code.
const PADDED: &str = "/* padded */";

fn seed() -> u64 {
    std::env::var("GRAMMAR_SEED").map_or(1, |seed| seed.parse().expect("a number"))
}

fn padding() -> String {
    format!("pub padding ::= {}; _nothing ::= ();", "_nothing ".repeat(2_048))
}

fn headers(index: usize, subject: &Subject) -> Vec<(&'static str, &'static str, bool)> {
    let accepted = |all: &[(&'static str, &'static str)]| {
        let takes = |(attributes, class): &(&str, &str)| {
            is_accepted(&subject.notation(attributes, class, false))
        };
        all.iter().copied().filter(takes).collect::<Vec<_>>()
    };
    let (ll, mut lr, mut headers) = (accepted(&LL), accepted(&LR), Vec::new());
    // Where only `#[greedy]` or precedence makes a grammar LL, a fork may read more than that does.
    lr.retain(|(_, class)| {
        *class != "GLR" || ll.is_empty() || !subject.greedy && subject.cfg.levels.is_empty()
    });
    if let Some(&(_, class)) = ll.first() {
        headers.extend([("", class, true), ("#[table]", class, false)]);
    }
    headers.extend(lr.first().map(|&(attributes, class)| (attributes, class, true)));
    let padded = lr.first().filter(|(attributes, _)| attributes.is_empty());
    headers.extend(padded.map(|&(_, class)| (PADDED, class, index.is_multiple_of(2))));
    let inlined = accepted(&[(INLINED, "LALR(1)")]);
    headers.extend(
        inlined
            .iter()
            .filter(|_| subject.cfg.levels.is_empty())
            .map(|&(mark, class)| (mark, class, true)),
    );
    // The other LR classes take turns, to keep the build short.
    let other = lr.iter().skip(1).cycle().nth(index);
    headers.extend(other.map(|&(attributes, class)| (attributes, class, false)));
    headers
}

#[test]
fn all_back_ends_agree() {
    let seed = seed();
    let (mut parsers, mut list) = (String::new(), String::new());
    for (index, subject) in grammars::subjects(seed).iter().enumerate() {
        for (number, (attributes, class, recovers)) in
            headers(index, subject).into_iter().enumerate()
        {
            let (module, mut notation) =
                (format!("g{index}_{number}"), subject.notation(attributes, class, recovers));
            notation.extend((attributes == PADDED).then(padding));
            writeln!(parsers, "mod {module} {{ use crate::compare::*; grammar_runtime::grammar! {{\n{notation}}} }}").unwrap();
            let name = format!("{attributes} {class}");
            writeln!(list, "contestant!({index}, {name:?}, {module}, {recovers}),").unwrap();
        }
    }
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let modules = ["support/mod", "back_ends/grammars", "back_ends/compare"].map(|path| {
        let name = path.trim_end_matches("/mod").trim_start_matches("back_ends/");
        format!("#[macro_use] #[path = {:?}] mod {name};\n", tests.join(format!("{path}.rs")))
    });
    let program = format!(
        "#![allow(deprecated, dead_code, unused_imports)]\n{}{parsers}fn main() {{ compare::run({seed}, &[\n{list}]); }}\n",
        modules.concat()
    );
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("back_ends.rs");
    std::fs::write(&path, program).unwrap();
    trybuild::TestCases::new().pass(path);
}

#[test]
fn textbook_grammars_are_accepted_in_exactly_their_classes() {
    for row in support::textbook::all() {
        let ll = (1..=4).map(|k| (format!("LL({k})"), row.ll.is_some_and(|least| least <= k)));
        let lr =
            [("LR(0)", row.lr0), ("SLR(1)", row.slr1), ("LALR(1)", row.lalr1), ("LR(1)", row.lr1)];
        for (class, expected) in ll.chain(lr.map(|(class, is_in)| (class.to_owned(), is_in))) {
            assert_eq!(is_accepted(&row.cfg.notation(&class)), expected, "{} as {class}", row.name);
        }
    }
}
