//! Imported yacc grammars against Bison: its counts, and the parsers that it builds.

#[path = "../../../tests/support/mod.rs"]
mod support;

mod counts;
mod parsers;

use grammar_cli::import::{Choices, yacc};
use grammar_core::front::{self, ParsedGrammar};
use std::path::{Path, PathBuf};
use std::process::Command;

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn real_grammar(file: &str) -> PathBuf {
    workspace().join("../shared/data/grammars").join(file)
}

fn scratch(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&directory).unwrap();
    directory
}

/// The Rust file, with the grammar `G`, and what the macro would read in it.
fn import(text: &str) -> (String, ParsedGrammar) {
    let file = yacc::import(text, Choices::named("G")).unwrap().text;
    let inside = file.split_once("grammar! {").unwrap().1.strip_suffix("}\n").unwrap();
    let reading = front::read_str(inside).unwrap();
    (file, reading)
}

/// The standard output of a command that must succeed.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
