//! The checks that hold in every class.

use fastrand::Rng;
use grammar_core::bnf::{Shortest, Symbol};
use grammar_core::check::check;
use grammar_core::front::read_str;
use grammar_core::lower;

fn messages(body: &str) -> Vec<String> {
    let reading = read_str(&format!("grammar G; {body}")).unwrap();
    assert_eq!(reading.diagnostics, []);
    check(&reading.grammar).into_iter().map(|diagnostic| diagnostic.message).collect()
}

/// The first name in backticks in each message.
fn subjects(body: &str) -> Vec<String> {
    messages(body).iter().map(|message| message.split('`').nth(1).unwrap().to_owned()).collect()
}

#[test]
fn only_the_cause_of_endless_rules_is_reported() {
    assert_eq!(messages("s ::= a; a ::= a 'x' | b+; b ::= '(' b ')';"), ["`b` can never finish"]);
    assert_eq!(subjects("s ::= b; a ::= 'x' b; b ::= (a | a 'y');"), ["a"]);
    assert_eq!(subjects("s ::= a b; a ::= a b; b ::= b;"), ["a", "b"]);
    assert_eq!(subjects("s ::= a? b*; a ::= a; b ::= 'x' b? | b ++ b;"), ["a"]);
    assert_eq!(subjects("s ::= t!('a') t!('b'); t!(x) ::= x t!(x);").len(), 1);
}

fn random_alternatives(rng: &mut Rng, depth: usize) -> String {
    let item = |rng: &mut Rng| match rng.u8(..if depth == 0 { 4 } else { 7 }) {
        0 => "'x'".to_owned(),
        1..4 => format!("r{}", rng.u8(..4)),
        _ => {
            let suffix = rng.choice(["", "", "?", "*", "+", "++ r0", "**? r1"]).unwrap();
            format!("({}){suffix}", random_alternatives(rng, depth - 1))
        }
    };
    let sequence = |rng: &mut Rng| (0..rng.u8(1..3)).map(|_| item(rng) + " ").collect::<String>();
    (0..rng.u8(1..3)).map(|_| sequence(rng)).collect::<Vec<_>>().join("| ")
}

#[test]
fn endless_rules_are_those_with_no_shortest_input_in_bnf() {
    let mut rng = Rng::with_seed(1);
    let mut endless_grammars = 0;
    for _ in 0..300 {
        let rule = |number| format!("pub r{number} ::= {};", random_alternatives(&mut rng, 1));
        let text = format!("grammar G: LL(1); {}", (0..4).map(rule).collect::<String>());
        let grammar = read_str(&text).unwrap().grammar;
        let bnf = lower::for_ll(&grammar).unwrap();
        let shortest = Shortest::new(&bnf);
        let is_endless = |id| shortest.length(&[Symbol::Nonterminal(id)]) >= Shortest::ENDLESS;
        let endless: Vec<_> = bnf.nonterminals.ids().filter(|&id| is_endless(id)).collect();
        let mut reported = check(&grammar);
        reported.retain(|diagnostic| diagnostic.code == "endless-rule");
        assert_eq!(reported.is_empty(), endless.is_empty(), "{text}");
        for diagnostic in &reported {
            let is_reported = |&id| bnf.nonterminals[id].place == diagnostic.place;
            assert!(endless.iter().any(is_reported), "{text}");
        }
        endless_grammars += usize::from(!endless.is_empty());
    }
    assert!((50..250).contains(&endless_grammars), "{endless_grammars}");
}

#[test]
fn a_long_chain_needs_no_stack() {
    let chain: String = (0..10_000).map(|n| format!("r{n} ::= r{};", n + 1)).collect();
    assert_eq!(subjects(&format!("{chain} r10000 ::= r10000;")), ["r10000"]);
}

#[test]
fn what_is_repeated_must_take_input() {
    assert_eq!(subjects("s ::= e* (e 'x')* e ** ',' e ++ e; e ::= 'a'*;"), ["e", "e"]);
    assert_eq!(subjects("s ::= { ['a'] 'b'? };"), [r#"(("a")? "b"?)"#]);
}

#[test]
fn operators_need_left_recursion_with_more() {
    assert!(messages("#[operators] e ::= e '+' e | 'x';").is_empty());
    assert!(messages("#[operators] e ::= '-' e | 'x';")[0].contains("does nothing"));
    assert!(messages("#[operators] e ::= e | 'x';")[0].contains("only `e` itself"));
}

#[test]
fn unused_things() {
    let text = "token A; token _B; token C; token D; token E; left C; mode m { skip 'x'; } indent;
                s ::= drop!(kept E); drop!(x) ::= 's'; kept ::= ; lost ::= D lost?; _spare ::= part; part ::= ;";
    assert_eq!(subjects(text), ["A", "m", "lost"]);
}

#[test]
fn literals_that_look_like_patterns() {
    let looks_like_pattern = |text: &str| !messages(&format!("s ::= {text:?};")).is_empty();
    for text in ["[0-9]+", "[a-z]", "[a-zA-Z_][a-zA-Z0-9_]*", "[ \t]+", r"\d+", r"\p{L}"] {
        assert!(looks_like_pattern(text), "{text}");
    }
    for text in
        ["[", "[]", "*", "**", ".*", "?.", "[]*", "[*]", "[-]", "[..]", r"\d", "<![CDATA[", "]["]
    {
        assert!(!looks_like_pattern(text), "{text}");
    }
}
