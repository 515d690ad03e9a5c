//! The automaton's size and limits. `tests/ui/tokens` has the wording of the errors.

use crate::support::{Packed, build};
use grammar_core::lexer::NonAscii;
use grammar_core::model::ModeId;

fn codes(body: &str) -> Vec<&'static str> {
    build("", body).2.iter().map(|diagnostic| diagnostic.code).collect()
}

fn keywords(count: usize) -> Vec<String> {
    let rng = &mut fastrand::Rng::with_seed(0);
    (0..count).map(|_| (0..rng.usize(5..10)).map(|_| rng.lowercase()).collect()).collect()
}

fn with_keywords(name: &str, keywords: &[String]) -> String {
    format!(r#"token ID = r"{name}"; s ::= "{}";"#, keywords.join(r#"" | ""#))
}

#[test]
fn unicode_names_take_no_more_states_than_ascii_ones() {
    let states = |name| build("", &with_keywords(name, &keywords(50))).1.unwrap().state_count();
    assert_eq!(states(r"[_\p{XID_Start}]\p{XID_Continue}*"), states("[_a-zA-Z][_a-zA-Z0-9]*"));
}

#[test]
fn a_thousand_keywords_fit() {
    let keywords = keywords(1000);
    let packed = Packed::with("#[ignore_case]", &with_keywords(r"[a-z]\w*", &keywords));
    let text = keywords.join(" ").to_uppercase();
    assert_eq!(packed.lex(format!("{text} é")), format!("{text} INVALID(é)"));
}

#[test]
fn huge_automata_are_refused() {
    for pattern in
        ["a{1000}{1000}", "a{30000}", "[ab]*a[ab]{30}", "(a?b?){9000}c", "a{4294967295}{9}"]
    {
        assert_eq!(codes(&format!(r#"token T = r"{pattern}";"#)), ["lexer-too-large"], "{pattern}");
    }
    let nested = format!(r#"token T = r"{}a{}";"#, "(".repeat(10_000), ")".repeat(10_000));
    assert_eq!(codes(&nested), ["bad-pattern"]);
    assert_eq!(codes(r#"token T = r"\w{1,1000}";"#), [""; 0]);
}

#[test]
fn too_many_classes_or_ties_are_refused() {
    let classes: String = ('一'..).take(5000).map(|c| format!("[^{c}]")).collect();
    assert_eq!(codes(&format!(r#"token T = r"{classes}";"#)), ["lexer-too-large"]);
    let ties: String = (0..2000).map(|n| format!(r#"r"a|{n}" "#)).collect();
    assert_eq!(codes(&format!("s ::= {ties};")), ["lexer-too-large"]);
}

#[test]
fn only_patterns_that_can_both_win_tie() {
    let ties = |body| build("", body).1.unwrap().ties.len();
    assert_eq!(ties(r#"s ::= r"[ab]" r"[bc]" r"[ca]" r"[de]";"#), 3);
    assert_eq!(ties(r#"s ::= r"[ab]" r"[bc]" "b";"#), 0);
    assert_eq!(ties(r#"s ::= r"[ab]" r"[bc]" "b"; soft "b";"#), 1);
    assert_eq!(ties(r#"s ::= r"[ab]" r"[bc]"; #[priority = 1] token B = r"b";"#), 0);
    assert_eq!(codes(r#"skip r"[ \t]+"; skip r"\s+";"#), [""; 0]);
    assert_eq!(codes(r#"skip r" +|\n +"; s ::= "\n";"#), [""; 0]);
    assert_eq!(codes(r#"skip r"\s+"; token LINES = r"\n+";"#), ["tying-patterns"]);
}

#[test]
fn the_automaton_can_be_read_state_by_state() {
    let body = r#"token S = r"'[^']*'"; token ID = r"\p{L}+"; s ::= "a";"#;
    let (grammar, lexer, _) = build("", body);
    let lexer = lexer.unwrap();
    let after = |byte| lexer.next_on_byte(lexer.start(ModeId::MAIN), byte).unwrap();
    assert_eq!(lexer.next_on_non_ascii(after(b'\'')), NonAscii::Same(Some(after(b'\''))));
    assert_eq!(lexer.next_on_non_ascii(after(b'x')), NonAscii::Varies);
    assert!(!lexer.depends_on_parser());
    let texts = lexer.shortest_texts(&grammar);
    assert_eq!(texts.iter().flatten().collect::<Vec<_>>(), [&b"''"[..], b"b", b"a"]);
}
