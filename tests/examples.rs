//! The examples as programs.

use std::io::Write;
use std::process::{Command, Stdio};

/// The exit code, and all that was printed.
fn run(example: &str, arguments: &[&str], input: &[u8]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO"));
    command.args(["run", "--quiet", "--example", example, "--"]).args(arguments);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[track_caller]
fn check((code, printed): (i32, String), expected_code: i32, part: &str) {
    assert!(code == expected_code && printed.contains(part), "exit {code}: {printed}");
}

#[test]
fn json() {
    check(run("json", &["examples/data/sample.json"], b""), 0, "  \"max_depth\": 256\n}");
    check(run("json", &[], b"\xef\xbb\xbf[1,\r\n{}]"), 0, "[\n  1,\n  {}\n]\n");
    check(run("json", &[], b"[1,]"), 1, "--> <stdin>:1:4");
    check(run("json", &["no-such.json"], b""), 1, "cannot read no-such.json");
    check(run("json", &[], b"[\n\"caf\xe9\"]"), 1, "not UTF-8: line 2 has the byte 0xe9");
    check(run("json", &[], b"[\0]\0"), 1, "looks like UTF-16");
}

#[test]
fn calc() {
    assert_eq!(run("calc", &[], b"r = 2; r ^ 2 * (1 + 2); -2 ^ 2"), (0, "12\n-4\n".into()));
    check(run("calc", &[], b"1 + 2 / (3 - 3)"), 1, "division by zero\n --> <stdin>:1:5");
}

#[test]
fn repl() {
    assert_eq!(run("repl", &[], b"(+ 1 #| a\ncomment |#\n(* 2 3))\n5\n"), (0, "7\n5\n".into()));
    check(run("repl", &[], b"(+ 1))\n2\n"), 1, "2\nerror: expected a number, `(` or end of input");
    check(run("repl", &[], b"(+ 1\n"), 1, "found end of input");
}

#[test]
fn lua() {
    let broken = b"x = = 1\nprint(x\ny = 2\nprint(y)\n";
    assert_eq!(run("lua", &["examples/data/sample.lua"], b""), (0, String::new()));
    assert_eq!(run("lua", &[], broken).1.lines().count(), 1);
    let (code, printed) = run("lua", &["--recover"], broken);
    let places: Vec<_> = printed.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!((code, places), (1, vec!["<stdin>:1:5:", "<stdin>:3:1:"]));
    check(run("lua", &["--tree"], b"f(1"), 1, "missing \")\" 3..3");
}

#[test]
fn toml() {
    let printed = run("toml", &["examples/data/sample.toml"], b"");
    check(printed, 0, "parts[0].sizes[1][0] = 255\nparts[0].sizes[1][1] = 1000.0\n");
    check(run("toml", &[], b"a = 1\na = 2"), 1, "`a` is already defined\n --> <stdin>:2:1");
}

#[test]
fn c() {
    let names = "typedef T\na\nb\nf\nx\nT\ny\n";
    assert_eq!(run("c", &["examples/data/sample.c"], b""), (0, names.into()));
    check(run("c", &[], b"int x = ;"), 1, "expected an expression or `{`, found `;`");
}

#[test]
fn records() {
    let printed = run("records", &[], b"a { b = 1, c = \"d\" }\n}");
    assert_eq!(printed, (1, "a\tb=1\tc=d\n<stdin>:2: expected a name or `\\n`\n".into()));
}

#[test]
fn python() {
    let printed = run("python", &["examples/data/sample.py"], b"");
    check(printed, 0, "2: defines lines\n6: formats name\n6: formats width\n6: formats low\n");
    check(run("python", &[], b"f(a) = 1"), 1, "found `=`\n --> <stdin>:1:6");
}
