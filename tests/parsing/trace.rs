//! `#[trace]`. It writes to standard error, so the test runs itself as a child process.

use grammar_runtime::grammar;

grammar! { #[trace] grammar Descent: LL(1); list ::= "[" item* "]"; item ::= r"[0-9]+"; }
grammar! { #[trace] grammar ShiftReduce; token N = r"[0-9]+"; sum ::= sum "+" N | N; }

const EXPECTED: &str = r#"enter list
  match "[" at 0..1
  enter item
    match r"[0-9]+" `12` at 1..3
  leave item
  match "]" at 3..4
leave list
shift N `1` at 0..1
reduce sum ::= N
shift "+" at 1..2
shift N `2` at 2..3
reduce sum ::= sum "+" N
"#;

#[test]
fn prints_each_step() {
    if std::env::var_os("GRAMMAR_TRACED").is_some() {
        return assert!(
            Descent::parse_list("[12]").is_ok() && ShiftReduce::parse_sum("1+2").is_ok()
        );
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    let output =
        child.args(["trace::", "--nocapture"]).env("GRAMMAR_TRACED", "1").output().unwrap();
    assert_eq!(String::from_utf8(output.stderr).unwrap(), EXPECTED);
}
