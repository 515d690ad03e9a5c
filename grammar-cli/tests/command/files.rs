//! Files as people save them, and the command as a citizen of the shell.

use crate::harness::File;
use std::process::Command;

const SOURCES: [(&str, &str); 3] = [
    ("g.rs", "grammar! {\n    grammar G;\n    s ::= \"é\" s\n        | \"ü\"; // café\n}\n"),
    ("g.y", "%%\ns : \"é\" s\n  | \"ü\" ; // café\n"),
    ("g.bnf", "<s> ::= é <s>\n  | ü\n"),
];

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.replace('\n', "\r\n").into(),
        text.trim_end().into(),
        marked.into(),
    ]
}

#[test]
fn every_encoding_of_a_grammar_gives_the_same_result() {
    for (name, text) in SOURCES {
        let results = |file: File| (file.run("table").ok(), file.run("check --class lr0 --json"));
        let clean = results(File::new(name, text));
        assert!(clean.0.contains('é'));
        for bytes in encodings(text).into_iter().chain([text.replace('\n', "\r").into()]) {
            assert_eq!(results(File::new(name, bytes)), clean);
        }
    }
}

#[test]
fn every_encoding_of_an_input_gives_the_same_tree() {
    let (file, input) = (File::new(SOURCES[0].0, SOURCES[0].1), "é   é\n ü\n");
    let clean = file.feed("parse", input).ok();
    for bytes in encodings(input).into_iter().filter(|bytes| bytes[0] != 0xE9) {
        assert_eq!(file.feed("parse", bytes).ok(), clean);
    }
    file.feed("parse", b"\n\xE9 \xFC").says(1, "line 2 is not UTF-8");
}

#[test]
fn a_legacy_code_page_is_named_with_its_line() {
    for ((name, text), line) in SOURCES.into_iter().zip([3, 2, 1]) {
        let latin1: Vec<_> = text.chars().map(|c| c as u8).collect();
        let message =
            format!("line {line} is not UTF-8 (byte 0xE9): the file is in a legacy code page");
        File::new(name, latin1).run("check").says(1, &message);
    }
    File::new("g.rs", b"\xFF\xFEa\0\n\0b").run("check").says(1, "line 2 is broken UTF-16");
}

#[test]
fn deep_and_huge_files_get_a_message() {
    let nest = |inner: &str| format!("{}{inner}{}", "(".repeat(50_000), ")".repeat(50_000));
    File::grammar(&format!("grammar G; s ::= {};", nest("'a'"))).run("check").says(1, "deep");
    File::new("g.ebnf", format!("s = {};", nest("'a'"))).run("check").says(1, "deep");
    let action = format!("grammar G; s ::= 'a'* => {{ {} }};", nest(""));
    File::grammar(&action).run("transform --to-bnf").ok();
    File::new("g.rs", " ".repeat(9 << 20)).run("check").says(1, "larger than 8 MiB");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let file = File::textbook("expr_left_recursive");
    let mut child = file.command("generate -n 1000000000").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn colour_is_for_terminals_and_yields_to_no_color() {
    let file = File::textbook("expr_ambiguous");
    let is_coloured = |variables: &[&str]| {
        let output = file.command("check").envs(variables.iter().map(|name| (name, "1"))).output();
        output.unwrap().stderr.contains(&0x1B)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let output =
            Command::new(env!("CARGO_BIN_EXE_grammar")).args(["completions", shell]).output();
        assert!(String::from_utf8(output.unwrap().stdout).unwrap().contains("left-recursion"));
    }
}
