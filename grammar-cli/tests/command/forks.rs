//! `--class glr`, and `#[fork]` in every command.

use crate::harness::{File, column};

fn ambiguous() -> File {
    File::new("sums.bnf", "E -> E + E | id")
}

#[test]
fn parse_names_the_flag_and_then_shows_both_readings() {
    ambiguous().feed("parse", "id").says(1, "--class glr");
    let output = ambiguous().feed("parse --class glr --show leftmost", "id + id + id");
    output.says(0, "the input has a second reading");
    let (first, second) = output.out.split_once("Second reading:").unwrap();
    assert_eq!(first.lines().nth(3), Some(r#"=> "id" "+" E"#));
    assert_eq!(second.lines().nth(3), Some(r#"=> E "+" E "+" E"#));

    let json = ambiguous().feed("parse --class glr --json", "id + id + id").json();
    assert_eq!(column(&json["second_reading"]["tree"], "text"), column(&json["tree"], "text"));
    assert_ne!(json["second_reading"]["tree"], json["tree"]);
    assert_eq!(ambiguous().feed("parse --class glr", "id + id").err, "");
}

#[test]
fn the_other_commands_take_the_class() {
    let file = ambiguous();
    assert!(file.run("check --class glr").ok().ends_with("accepted as GLR: 5 states, 1 fork\n"));
    assert!(file.run("table --class glr").ok().contains("!s3/r1"));
    assert!(file.run("report --class glr").ok().contains("prefers going on"));
    let sentences = file.run("generate --class glr").ok();
    assert!(
        sentences.lines().all(|line| line.split(" + ").all(|word| word == "id")),
        "{sentences}"
    );
    assert!(sentences.contains('+'));
}

#[test]
fn fix_adds_a_fork_and_transform_keeps_it() {
    let file = File::grammar(
        r#"grammar G; token ID = r"[a-z]+"; e ::= ID | "(" e ++ "," ")" | "(" ID ** "," ")" "=>" e;"#,
    );
    let fixed = file.run("fix").ok();
    assert!(fixed.contains(r#"| #[fork] "(" ID ** ",""#), "{fixed}");
    let plain = File::new("g.rs", File::new("g.rs", fixed).run("transform --to-bnf").ok());
    for text in ["(a, b)", "(a, b) => c"] {
        plain.feed("parse", text).ok();
    }
}
