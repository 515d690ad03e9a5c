//! One slip is one error, under the slip. `tests/ui/notation` has the wording.

use super::rules;
use crate::read_str;
use grammar_base::limits;

/// The code and the underlined text of each diagnostic.
fn problems(text: &str) -> Vec<(&'static str, String)> {
    let parsed = read_str(text).unwrap();
    let underlined = |place| {
        let (first, last) = parsed.source.spans(place);
        text.get(first.byte_range().start..last.byte_range().end).unwrap_or_default().to_owned()
    };
    parsed.diagnostics.iter().map(|d| (d.code, underlined(d.place))).collect()
}

#[test]
fn each_slip_is_one_error() {
    for (slip, code, underlined) in [
        ("a = 'x';", "syntax", "="),
        ("a : 'x';", "syntax", ":"),
        ("a := 'x';", "syntax", ":="),
        ("a -> 'x' z | z;", "syntax", "->"),
        ("a -> z;", "syntax", "->"),
        ("a -> Vec<u8> = 'x';", "syntax", "="),
        ("a: Vec<u8> ::= 'x';", "syntax", ":"),
        ("a -> Vec<u8 ::= 'x';", "syntax", "Vec<u8"),
        ("a -> u8", "syntax", "u8"),
        ("a ->", "syntax", "->"),
        ("a", "syntax", "a"),
        ("a -> u8 ::=", "missing-semicolon", "::="),
        ("a ::= 'x'", "missing-semicolon", "'x'"),
        ("a ::= 'x'\ntoken T;", "missing-semicolon", "'x'"),
        ("a ::= 'x'\nleft 'x';", "missing-semicolon", "'x'"),
        ("token a = 'x'", "missing-semicolon", "'x'"),
        ("tokn a = 'x';", "syntax", "tokn"),
        ("token b a;", "syntax", "a"),
        ("a ::= x:z => x || y == 1\n| z;", "syntax", "x || y == 1"),
        ("a ::= x:z { x.len() };", "syntax", "{ x.len() }"),
        ("a ::= x:z y:z { x + y };", "syntax", "{ x + y }"),
        ("a ::= 'x'; | z;", "syntax", "|"),
        ("a ::= (x:z)* => { x };", "misplaced-binding", "x"),
        ("a ::= (z => { 1 });", "misplaced-action", "=> { 1 }"),
        ("a ::= x:z x:z;", "duplicate", "x"),
        ("a ::= zz zz;", "undefined-name", "zz"),
        ("a ::= t!(z) t!('x'); t!(x) ::= x y;", "undefined-name", "y"),
        ("a ::= t!(z, z); t!(x) ::= x;", "template-arguments", "t!(z, z)"),
        ("a ::= t!(z); t!(x y) ::= x;", "syntax", "y"),
        ("a ::= z #[prec(P)];", "misplaced-attribute", "#[prec(P)]"),
        ("a ::= z ++ ','?;", "syntax", "?"),
        ("token a = 'x'; token a = 'y';", "duplicate", "a"),
        ("token a = 'x'; left a; right 'x';", "duplicate", "'x'"),
        ("token a = 'z'; mode m { token b = 'z'; }", "ambiguous-token", "'z'"),
    ] {
        let text = format!("grammar G;\npub s ::= a z;\n{slip}\npub z -> u8 ::= 'z';");
        assert_eq!(problems(&text), [(code, underlined.to_owned())], "in {slip}");
        assert_eq!(read_str(&text).unwrap().grammar.entries().count(), 2, "in {slip}");
    }
}

#[test]
fn a_broken_header_does_not_hide_the_rules() {
    for (header, has_name) in [
        ("", false),
        ("grammar;", false),
        ("G: LL(1);", false),
        ("pub G: LL(1);", false),
        ("gramar G;", true),
        ("grammar G", true),
        ("use std::fmt; grammar G;", true),
        ("token A; #[bytes] pub grammar G;", true),
        ("[bytes] grammar G;", true),
        ("grammar G: LL(1)", true),
        ("grammar G LL(1);", true),
        ("grammar G: PEG;", true),
        ("#[table] grammar G: LL(0);", true),
        ("grammar G<T;", true),
        ("grammar G(x);", true),
        ("grammar G<T> where T: Clone", true),
    ] {
        let parsed = read_str(&format!("{header}\ns -> u8 ::= 'x';")).unwrap();
        assert_eq!(parsed.diagnostics.len(), 1, "in {header}: {:?}", parsed.diagnostics);
        assert_eq!(parsed.source.header.is_some(), has_name, "in {header}");
        assert_eq!(rules(&parsed), ["s ::= \"x\""], "in {header}");
    }
}

#[test]
fn only_alternatives_with_unknown_parts_are_dropped() {
    let text = "grammar G; s ::= 'a' => { 1 } | missing | 'b' % | vague | 'c' => { n. }\n vague -> & ::= 'v';";
    assert_eq!(rules(&read_str(text).unwrap()), [r#"s ::= "a" | "c""#, "vague ::= "]);
}

fn only_message(body: &str) -> String {
    let mut diagnostics = read_str(&format!("grammar G; {body}")).unwrap().diagnostics;
    assert_eq!(diagnostics.iter().map(|d| d.code).collect::<Vec<_>>(), ["too-large"]);
    diagnostics.remove(0).message
}

#[test]
fn nesting_is_limited() {
    let nested = |open: &str, close: &str, depth| {
        format!("t!(x) ::= x; s ::= t!('x') {}'x'{};", open.repeat(depth), close.repeat(depth))
    };
    for (open, close) in [("(", ")"), ("{", "}"), ("t!(", ")"), ("", "?")] {
        super::sound(&format!("grammar G; {}", nested(open, close, limits::NESTING)));
        for depth in [limits::NESTING + 1, 20_000] {
            assert!(only_message(&nested(open, close, depth)).contains("nest"));
        }
    }
    super::sound(&format!("grammar G; s -> {}u8 ::= ;", "&'input ".repeat(20_000)));
    let generics =
        |depth| format!("grammar G<T = {}u8{}>; s ::= ;", "A<".repeat(depth), ">".repeat(depth));
    super::sound(&generics(limits::TYPE_NESTING - 2));
    assert_eq!(problems(&generics(20_000))[0].0, "too-large");
}

#[test]
fn templates_that_grow_are_stopped() {
    for (body, limit) in [
        ("t!(u!(x)); u!(x) ::= x", "call each other"),
        ("t!((x x))", "longer than"),
        ("t!(x????)", "nest more"),
        ("t!(x?) | t!(x*) | t!(x+)", "ways"),
    ] {
        let message = only_message(&format!("s ::= t!('a'); t!(x) ::= x | {body};"));
        assert!(message.contains(limit), "{message}");
    }
}

#[test]
fn size_is_limited() {
    let words: Vec<_> = (0..limits::TOKENS).map(|number| format!("\"{number}\"")).collect();
    assert!(only_message(&format!("s ::= {};", words.join("|"))).contains("tokens"));
    let text = format!("s ::= t!({}); t!(x) ::= {};", "s ".repeat(1000), "x ".repeat(1000));
    assert!(only_message(&text).contains("items"));
    let names: Vec<_> = (0..1000).map(|number| format!("r{number}")).collect();
    let found = problems(&format!("grammar G; s ::= {};", names.join(" ")));
    assert_eq!(found.len(), limits::NOTATION_ERRORS + 1);
}
