//! Input up to the stated limits gets an answer or a refusal, in bounded memory.

use crate::harness::File;

const SUMS: &str = "E → E + T | T\nT → n";

#[test]
fn brackets_and_suffixes_go_as_far_as_the_limit() {
    let nested = |depth: usize| format!("a = {}{};", "[ 'x' ".repeat(depth), "]".repeat(depth));
    File::new("g.ebnf", nested(64)).run("check").ok();
    File::new("g.ebnf", nested(65)).run("check").says(1, "more than 64 deep");
    let suffixes = |count: usize| format!("a ::= 'x'{}", "?".repeat(count));
    File::new("g.ebnf", suffixes(64)).run("check").ok();
    File::new("g.ebnf", suffixes(100_000)).run("check").says(1, "more than 64 suffixes");
}

#[test]
fn a_long_derivation_is_left_out() {
    let output =
        File::new("g.bnf", SUMS).feed("parse --show leftmost", "n + ".repeat(40_000) + "n");
    output.says(0, "is left out");
    assert_eq!(output.out, "");
}

#[test]
#[ignore = "slow, and needs a shell with ulimit"]
fn large_input_is_parsed_within_a_gibibyte() {
    let file = File::new("g.bnf", SUMS);
    // Spaces make the text as large as it may be, and more tokens would only take longer.
    let input = "n + ".repeat(3_000_000) + &" ".repeat(50 << 20) + "n";
    std::fs::write(file.folder.join("valid"), &input).unwrap();
    std::fs::write(file.folder.join("invalid"), input + " n").unwrap();
    for (arguments, code, text) in [
        ("valid --json", 0, "\"accepted\":true"),
        ("invalid", 1, "invalid:1:"),
        ("valid --class operator", 1, "at most 1000000 tokens"),
    ] {
        let script = format!("ulimit -v 1048576; \"$0\" parse g.bnf {arguments} 2>&1");
        let mut shell = std::process::Command::new("sh");
        shell.current_dir(&file.folder).args(["-c", &script, env!("CARGO_BIN_EXE_grammar")]);
        let output = shell.output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.code() == Some(code) && printed.contains(text), "{printed}");
    }
}
