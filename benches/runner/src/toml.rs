//! The TOML example beside the `toml` crate's parser that borrows from the text.

#[path = "../../../examples/toml/document.rs"]
mod document;
#[path = "../../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../../examples/toml/scalars.rs"]
mod scalars;

use crate::Settings;
use crate::table::{self, row, time};
use ::toml::de::{DeTable, DeValue};
use document::{Table, Value};
use fastrand::Rng;
use std::path::Path;

/// The lock files, or the manifests, of this repository's workspaces and their members.
fn own_files(name: &str) -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut folders = vec![root.clone()];
    for parent in [".", "benches/crates", "tests", "tests/projects"] {
        folders.extend(root.join(parent).read_dir().unwrap().map(|entry| entry.unwrap().path()));
    }
    folders.sort();
    folders.iter().flat_map(|folder| std::fs::read_to_string(folder.join(name))).collect()
}

/// Mostly numbers and dates, which look like keys and so must be tried on the parser.
fn measurements() -> Vec<String> {
    let rng = &mut Rng::with_seed(1);
    let entry = |index| {
        let (count, day, weight) = (rng.u32(..100_000), rng.u8(1..29), rng.f32());
        let samples: Vec<_> = (0..6).map(|_| rng.i16(..).to_string()).collect();
        format!(
            "[station.s{index}]\ncount = {count}\nactive = {}\nseen = 2024-05-{day:02}T07:32:00Z\n\
             place = {{ x = {weight:.3}, name = \"north\\tside\" }}\nsamples = [{}]\n\n",
            rng.bool(),
            samples.join(", "),
        )
    };
    vec![(0..1_000).map(entry).collect()]
}

fn same_table(ours: &Table, theirs: &DeTable) -> bool {
    let mut pairs = ours.entries.iter().zip(theirs);
    ours.entries.len() == theirs.len()
        && pairs
            .all(|(ours, theirs)| ours.0 == theirs.0.get_ref() && same(ours.1, theirs.1.get_ref()))
}

fn same(ours: &Value, theirs: &DeValue) -> bool {
    match (ours, theirs) {
        (Value::String(a), DeValue::String(b)) => a == b,
        (Value::Integer(a), DeValue::Integer(b)) => {
            i64::from_str_radix(b.as_str(), b.radix()) == Ok(*a)
        }
        (Value::Float(a), DeValue::Float(b)) => b.as_str().parse() == Ok(*a),
        (Value::Boolean(a), DeValue::Boolean(b)) => a == b,
        (Value::Datetime(a), DeValue::Datetime(b)) => a.to_string() == b.to_string(),
        (Value::Table(a), DeValue::Table(b)) => same_table(a, b),
        (Value::Array(a), DeValue::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| same(a, b.get_ref()))
        }
        (Value::Tables(a), DeValue::Array(b)) => {
            let mut pairs = a.iter().zip(b.iter().map(|it| it.get_ref().as_table()));
            a.len() == b.len() && pairs.all(|(a, b)| b.is_some_and(|b| same_table(a, b)))
        }
        _ => false,
    }
}

pub fn report(settings: &Settings) {
    let inputs = &[
        ("lock files", own_files("Cargo.lock")),
        ("manifests", own_files("Cargo.toml")),
        ("measurements", measurements()),
    ];
    for text in inputs.iter().flat_map(|input| &input.1) {
        let (ours, theirs) = (grammar::parse(text).unwrap(), DeTable::parse(text).unwrap());
        assert!(same_table(&ours, theirs.get_ref()), "the values differ");
    }
    let texts = |column: usize| inputs[column].1.iter();
    let rows = [
        row("toml", |column| texts(column).map(|text| time(|| DeTable::parse(text))).sum()),
        row("grammar! LL(1)", |column| {
            texts(column).map(|text| time(|| grammar::parse(text))).sum()
        }),
    ];
    let columns =
        inputs.each_ref().map(|(name, texts)| (*name, texts.iter().map(String::len).sum()));
    table::print(&columns, &rows, settings.rounds);
}
