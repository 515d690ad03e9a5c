//! Which errors and warnings a grammar gets. Their wording is in `tests/ui/conflicts`.

use crate::{explained, read};
use grammar_core::analysis::analyze;
use grammar_core::diagnostic::Note;
use grammar_core::explain::Likeness;

fn codes(text: &str) -> Vec<&'static str> {
    analyze(&read(text)).diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

fn repeat(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn missing_precedence_is_one_error_however_many_operators_lack_it() {
    let rule = format!("e ::= {} \"n\";", repeat(40, |n| format!("e \"op{n}\" e |")));
    assert_eq!(codes(&format!("grammar G: LALR(1); {rule}")), ["shift-reduce"]);
    assert_eq!(codes(&format!("grammar G: LL(1); #[operators] {rule}")), ["first-follow"]);
    assert_eq!(codes(&format!("grammar G: LL(1); {rule}")), ["left-recursion"]);
}

#[test]
fn an_open_ended_form_under_many_levels_is_one_error() {
    let levels = repeat(14, |n| format!("e{n} ::= e{0} (\"op{n}\" e{0})*;", n + 1));
    for class in ["LL(1)", "LALR(1)", "LR(1)"] {
        let text = format!(r#"grammar G: {class}; {levels} e14 ::= "n" | "fn" e0;"#);
        assert_eq!(codes(&text).len(), 1, "{class}");
    }
}

#[test]
fn ten_causes_are_shown_and_the_rest_counted() {
    let uses = repeat(13, |n| format!("r{n} "));
    let rules = repeat(13, |n| format!(r#"r{n} ::= "k{n}" "a" | "k{n}" "b";"#));
    let causes = explained(&format!("grammar G: LL(1); s ::= {uses}; {rules}")).causes;
    assert_eq!(causes.len(), 10);
    let count = Note::Note("not shown: 3 more causes of conflicts".to_owned());
    assert_eq!(causes[9].diagnostic.notes.last(), Some(&count));
}

#[test]
fn only_the_exact_counts_silence_conflicts() {
    let with = |counts| codes(&format!(r#"#[conflicts({counts})] grammar G; s ::= s s | "x";"#));
    assert_eq!(with("shift_reduce = 1"), [""; 0]);
    assert_eq!(with("shift_reduce = 2"), ["conflict-count", "shift-reduce"]);
    assert_eq!(with("shift_reduce = 1, reduce_reduce = 1"), ["conflict-count", "shift-reduce"]);
}

#[test]
fn marks_that_settle_something_get_no_warning() {
    let rules = r#"left "+"; left "*";
        s ::= "if" e s #[greedy] ("else" s)? | many!("a") "a"* | "," many!("b");
        many!(x) ::= "[" #[greedy] x*;
        #[operators] e ::= e "+" e | e "*" e | "n";"#;
    for class in ["LL(1)", "LL(2)", "SLR(1)", "LALR(1)", "LR(1)"] {
        assert_eq!(codes(&format!("grammar G: {class}; {rules}")), [""; 0], "{class}");
    }
}

#[test]
fn a_conflict_in_a_shared_list_is_shown_where_it_happens() {
    let text = r#"grammar G; s ::= "(" "a"+ ")" | para+;
        para ::= "a"+;"#;
    let error = format!("{:?}", explained(text).causes[0].diagnostic);
    assert!(error.contains("(line 2)") && !error.contains("(line 1)"), "{error}");
}

#[test]
fn a_conflict_whose_shortest_example_is_huge_is_reported_without_one() {
    let doubling = repeat(16, |n| format!("r{n} ::= r{0} r{0};", n + 1));
    for class in ["LL(1)", "LALR(1)"] {
        let text = format!(r#"grammar G: {class}; s ::= r0 "x"? "x"?; {doubling} r16 ::= "a";"#);
        let causes = explained(&text).causes;
        assert!(causes.len() == 1 && causes[0].example.is_none(), "{class}");
    }
}

#[test]
fn an_endless_search_for_an_ambiguity_gives_up() {
    let text = r#"grammar G; s ::= "0" s "0" | "1" s "1" | ();"#;
    for cause in explained(text).causes {
        assert_eq!(cause.example.unwrap().likeness, Likeness::SameStart);
    }
}

#[test]
fn the_manual_shows_real_grammars_with_their_real_messages() {
    let root = env!("CARGO_MANIFEST_DIR");
    let page = std::fs::read_to_string(format!("{root}/docs/conflicts.md")).unwrap();
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    let mut checked = 0;
    for (index, block) in blocks.iter().enumerate() {
        let Some(message) = block.strip_prefix("text\n") else { continue };
        let case = message.split_once("--> ").unwrap().1.split_once(".rs:").unwrap().0;
        let file = |ending| std::fs::read_to_string(format!("{root}/{case}.{ending}")).unwrap();
        assert!(file("stderr").contains(message), "the message of {case} has changed");
        let sample = blocks[index - 1].strip_prefix("rust,compile_fail\n").unwrap();
        assert!(file("rs").starts_with(sample), "the grammar of {case} has changed");
        checked += 1;
    }
    assert!(checked >= 8);
}

#[test]
fn the_readme_shows_a_real_message() {
    let message = include_str!("../ui/conflicts/readme.stderr");
    let message = message.replace("tests/ui/conflicts/readme.rs", "src/main.rs");
    assert!(include_str!("../../README.md").contains(&message));
}

#[test]
fn a_grammar_whose_tokens_all_claim_the_first_line_gets_no_line_numbers() {
    let text = r#"grammar G; left "*"; e ::= e "+" e | e "*" e | "n";"#;
    let error = format!("{:?}", explained(text).causes[0].diagnostic);
    assert!(!error.contains("line 1") && error.contains(r#"// before `left \"*\";`:"#), "{error}");
}

#[test]
fn ordinary_grammars_get_none_of_the_warnings_for_traps() {
    for rules in [
        r#"s ::= | "a";"#,
        r#"s ::= | s "a" | s "b";"#,
        r#"s ::= () | "a" | "b";"#,
        r#"s -> &'input str ::= "+" | "plus" => { "+" };"#,
        r#"s ::= "nop" => {} | "inc" => { count() };"#,
        r#"skip; s ::= "a" "b";"#,
        r#"skip "\r"; s ::= "a" "\n";"#,
        r##"skip r"#.*"; s ::= r"[a-z ]+";"##,
        r#"#[allow(unused)] _s ::= "a"; #[expect(dead_code)] t ::= "b";"#,
    ] {
        assert_eq!(codes(&format!("grammar G; {rules}")), [""; 0], "{rules}");
    }
}
