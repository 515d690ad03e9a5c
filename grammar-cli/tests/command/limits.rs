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
        says_within_a_gibibyte(&file, &format!("parse g.bnf {arguments}"), code, text);
    }
}

#[test]
#[ignore = "slow, and needs a shell with ulimit"]
fn sets_and_tables_that_grow_as_a_square_end_within_a_gibibyte() {
    // Each of 14,000 rules can start with any of 7,900 tokens.
    let chain: String = (0..14_000).map(|n| format!("<r{n}> ::= <r{}>\n", n + 1)).collect();
    let file = File::new("g.bnf", format!("{chain}<r14000> ::= {}", literals(7_900)));
    for (arguments, code, text) in [
        ("sets g.bnf", 1, "take more than 5000000 steps"),
        ("table g.bnf --class ll1 --json", 1, "too large to give as JSON"),
        ("report g.bnf --class ll1", 0, "too large for this page"),
    ] {
        says_within_a_gibibyte(&file, arguments, code, text);
    }
}

#[test]
#[ignore = "slow, and needs a shell with ulimit"]
fn millions_of_conflicts_end_within_a_gibibyte() {
    // Each of 1,500 rules has a conflict on each of 1,500 tokens.
    let sequence: String = (0..1_500).map(|n| format!(" <r{n}>")).collect();
    let rules: String = (0..1_500).map(|n| format!("<r{n}> ::= <a> | <b>\n")).collect();
    let text = format!("<s> ::={sequence}\n{rules}<b> ::= <a>\n<a> ::= {}", literals(1_500));
    says_within_a_gibibyte(&File::new("g.bnf", text), "check g.bnf", 1, "20000000 table entries");
}

#[test]
fn long_names_count_toward_the_size_of_sets_and_tables() {
    let name = |n| format!("T{n}{}", "X".repeat(10_000));
    let tokens: String = (0..100).map(|n| format!("token {} = r\"t{n}\";", name(n))).collect();
    let chain: String = (0..400).map(|n| format!("r{n} ::= r{};", n + 1)).collect();
    let last = (0..100).map(name).collect::<Vec<_>>().join(" | ");
    let text = format!("grammar! {{ grammar G: LL(1); {tokens} pub {chain} r400 ::= {last}; }}");
    let file = File::new("g.rs", text);
    file.run("sets").says(1, "the sets are too large to print");
    file.run("table").says(1, "the table is too large to print");
}

#[test]
fn a_predictive_table_with_too_many_conflicts_is_not_printed() {
    // Each of 400 rules has a conflict on each of 400 tokens.
    let rules: String =
        (0..400).map(|n| format!("<r{n}> ::= <any> | <any> <r{}>\n", n + 1)).collect();
    let file = File::new("g.bnf", format!("{rules}<r400> ::= 'z'\n<any> ::= {}", literals(400)));
    file.run("table --class ll1").says(1, "the table is too large to print");
}

#[test]
fn operator_precedence_takes_a_thousand_tokens() {
    let file = |tokens| File::new("g.bnf", format!("<e> ::= {}", literals(tokens)));
    file(1_000).run("check --class operator").ok();
    file(1_001).run("check --class operator").says(1, "at most 1000 tokens");
}

/// A choice of `count` different literals.
fn literals(count: usize) -> String {
    (0..count).map(|n| format!("\"t{n}\"")).collect::<Vec<_>>().join(" | ")
}

fn says_within_a_gibibyte(file: &File, arguments: &str, code: i32, text: &str) {
    let script = format!("ulimit -v 1048576; \"$0\" {arguments} 2>&1");
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(&file.folder).args(["-c", &script, env!("CARGO_BIN_EXE_grammar")]);
    let output = shell.output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.code() == Some(code) && printed.contains(text), "{printed:.1000}");
}
