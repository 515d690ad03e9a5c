//! The `python` example.

#[path = "../../examples/python/grammar.rs"]
mod grammar;

use crate::pipe;
use grammar::{Found, Python};
use std::process::Command;

/// Corners of the syntax, with whether Python takes them.
const CORNERS: [(&str, bool); 32] = [
    ("match (a):\n case (b): pass", true),
    ("match (a)", true),
    ("match (a), b:\n case _: pass", true),
    ("match [a]: int = 1", true),
    ("match -a:\n case 1: pass", true),
    ("match * a, b", true),
    ("match match:\n case case: case = type", true),
    ("match (a):\n b", false),
    ("match a", false),
    ("match a:\n case b + c: pass", false),
    ("with (a as b, c as d,): pass", true),
    ("with (a, b): pass", true),
    ("with (a, b) as c: pass", true),
    ("with (a).b as c, (d): pass", true),
    ("with (a as b) as c: pass", false),
    ("with (a as b).c: pass", false),
    ("(a, [b, *c]), d.e[0] = f = g", true),
    ("(a, [b, 1]) = c", false),
    ("(a, [b, 1])[0] = c", true),
    ("a, b += 1", false),
    ("for f(a) in b: pass", false),
    ("del (a, [b.c])", true),
    ("f(a=1, b)", false),
    ("def f(a, /, b=1, *, c): pass", true),
    ("def f(a=1, b): pass", false),
    ("f'{a!r:>{b}} {{c}} {d[1:2]=} {(lambda: 1)} {e:=5}'", true),
    ("f'''{a\n}\"''' '' rf'\\{b}'", true),
    ("f'{a b}'", false),
    ("f'{}'", false),
    ("f'}'", false),
    ("'a' b'b'", false),
    ("if a:\n  b\n c", false),
];

fn parse(text: &str) -> Result<Vec<Found<'_>>, String> {
    let mut found = Vec::new();
    Python::parse_file(text, &mut found).map_err(|error| error.render(text, "input"))?;
    Ok(found)
}

#[test]
fn corners_of_the_syntax() {
    for (text, is_valid) in CORNERS {
        let result = parse(text).map(|_| ());
        assert_eq!(result.is_ok(), is_valid, "{text}: {result:?}");
    }
}

#[test]
fn fields_are_expressions_of_their_own() {
    let found = parse("def f(): f'{a + 1:{w}} {f\"{b}\"!r}'").unwrap();
    let parts =
        found.iter().map(|(Found::Definition(at, text) | Found::Field(at, text))| (*at, *text));
    assert_eq!(
        Vec::from_iter(parts),
        [(4, "f"), (12, "a + 1"), (19, "w"), (27, "b"), (24, "f\"{b}\"")]
    );
}

#[test]
#[ignore = "needs python3"]
fn python_agrees_about_the_corners() {
    for (text, is_valid) in CORNERS {
        let script = "import ast, sys; ast.parse(sys.stdin.read())";
        let output = pipe(Command::new("python3").args(["-c", script]), text.as_bytes());
        assert_eq!(output.status.success(), is_valid, "{text}");
    }
}

/// Each with where it is from, its text, and what `ast.parse` has against it.
fn cases(arguments: &[&str]) -> Vec<(String, String, Option<String>)> {
    let output =
        pipe(Command::new("python3").arg("tests/languages/python_cases.py").args(arguments), b"");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::Deserializer::from_slice(&output.stdout).into_iter().map(Result::unwrap).collect()
}

#[test]
#[ignore = "needs python3"]
fn takes_the_standard_library() {
    let mut files = cases(&["library"]);
    files.retain(|(_, _, complaint)| complaint.is_none());
    let refused: Vec<_> = files
        .iter()
        .filter_map(|(path, text, _)| Some(format!("{path}: {}", parse(text).err()?)))
        .collect();
    assert!(
        refused.is_empty() && files.len() > 300,
        "of {} files:\n{}",
        files.len(),
        refused.concat()
    );
    println!("{} files", files.len());
}

#[test]
#[ignore = "needs python3"]
fn agrees_with_python_about_mistakes_of_one_token() {
    let (cases, mut differences) = (cases(&["mistakes", "5000"]), Vec::new());
    for (path, text, complaint) in &cases {
        match (parse(text), complaint) {
            (Ok(_), Some(complaint)) => {
                differences.push(format!("{path}: only Python says {complaint}"))
            }
            (Err(error), None) => differences.push(format!("{path}: only we say {error}")),
            _ => {}
        }
    }
    let invalid = cases.iter().filter(|case| case.2.is_some()).count();
    println!(
        "{invalid} of {} are invalid, and {} differ:\n{}",
        cases.len(),
        differences.len(),
        differences.join("\n")
    );
    assert!(invalid > cases.len() / 2 && 100 * differences.len() <= cases.len());
}
