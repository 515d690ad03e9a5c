//! `sets` and `table`.

use crate::harness::{File, strings};
use crate::support::random::{self, Shape};
use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Each string of a set with its tokens run together, without their quotes.
fn words(set: &Value) -> BTreeSet<String> {
    set.as_array().unwrap().iter().map(|s| strings(s).concat().replace('"', "")).collect()
}

fn set(words: &[&str]) -> BTreeSet<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

#[test]
fn first_and_follow_for_two_tokens() {
    let json = File::textbook("first2_follow2").run("sets -k 2 --json").json();
    let [_, a, b, c] = &json["rules"].as_array().unwrap()[..] else { panic!("{json}") };
    assert_eq!(words(&a["first"]), set(&["aa", "ab", "ac", "ad", "bb", "bc"]));
    assert_eq!(words(&b["first"]), set(&["", "bb", "bc"]));
    assert_eq!(words(&c["first"]), set(&["ac", "ad"]));
    assert_eq!(words(&a["follow"]), set(&["##", "d#", "dd"]));
    assert_eq!(words(&c["follow"]), set(&["##", "d#", "dd"]));
    assert_eq!(words(&b["follow"]), set(&["ac", "ad", "ca", "cc"]));
    assert_eq!([&a["nullable"], &b["nullable"]], [false, true]);
    assert_eq!(words(&b["alternatives"][1]["lookahead"]), words(&b["follow"]));
}

/// The two are computed in different ways.
#[test]
fn sets_for_three_tokens_start_with_those_for_one() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..30 {
        let notation = random::grammar(&mut rng, Shape::EBNF).notation("LALR(1)");
        let file = File::grammar(&notation);
        let [one, three] = ["1", "3"].map(|k| {
            let json = file.run(&format!("sets --json -k {k}")).json();
            let rules = json["rules"].as_array().unwrap().iter();
            let sets = rules.flat_map(|rule| {
                let lookaheads = rule["alternatives"].as_array().unwrap().iter();
                [&rule["first"], &rule["follow"]]
                    .into_iter()
                    .chain(lookaheads.map(|a| &a["lookahead"]))
            });
            let heads = |set| words(set).iter().map(|word| word.chars().next()).collect();
            sets.map(heads).collect::<Vec<BTreeSet<_>>>()
        });
        assert_eq!(one, three, "{notation}");
    }
}

#[test]
fn sets_that_outgrow_the_limit_are_refused() {
    let tokens: Vec<_> = (0..2500).map(|n| format!("\"t{n}\"")).collect();
    let file = File::grammar(&format!("grammar G; s ::= a a; a ::= {};", tokens.join(" | ")));
    file.run("sets -k 2").says(1, "use a smaller `-k`");
}

#[test]
fn the_slr_table_of_the_dragon_book() {
    let file = File::textbook("expr_left_recursive");
    let json = file.run("table --class slr --json").json();
    let states = json["states"].as_array().unwrap();
    assert_eq!(states.len(), 12);
    assert_eq!(states[0]["items"].as_array().unwrap().len(), 7);
    let actions = states.iter().flat_map(|state| state["action"].as_object().unwrap().values());
    let kinds: Vec<_> = actions.flat_map(strings).map(|action| &action[..1]).collect();
    let count = |kind| kinds.iter().filter(|&&other| other == kind).count();
    assert_eq!([count("s"), count("r"), count("a")], [13, 22, 1]);
    let after_term = &states[states[0]["goto"]["T"].as_u64().unwrap() as usize];
    assert_eq!(after_term["action"]["$"], json!(["r2"]));
    assert_eq!(json["productions"][1], json!({ "number": 2, "lhs": "E", "rhs": ["T"] }));

    let dot = file.run("table --dot").ok();
    assert_eq!((dot.matches("State ").count(), dot.matches(" -> ").count()), (12, 22));
}

#[test]
fn a_predictive_table_marks_its_conflict() {
    let output = File::textbook("dangling_else").run("table --class ll1");
    output.says(0, "conflicts are marked with `!`");
    let table = output.out.split_once("Predictive table\n").unwrap().1;
    let expected = r#"  rule  "i"  "t"  "a"  "e"   "b"  $
  S     1         2
  S2                   !3/4       4
  E                          5
"#;
    assert_eq!(table, expected);
}

#[test]
fn a_decision_looks_only_as_far_as_it_must() {
    let file = File::grammar(r#"grammar G: LL(2); s ::= "a" "b" | "a" "c" | "d";"#);
    let json = file.run("table --json").json();
    let entries = json["entries"].as_array().unwrap();
    let depths =
        entries.iter().map(|e| (e["productions"][0].as_u64().unwrap(), words(&e["lookahead"])));
    let expected = [(1, set(&["a", "b"])), (2, set(&["a", "c"])), (3, set(&["d"]))];
    assert_eq!(depths.collect::<BTreeSet<_>>(), expected.into());
}

#[test]
fn lr_conflicts_are_marked_in_every_form() {
    let file = File::textbook("expr_ambiguous");
    assert_eq!(file.run("table").ok().matches("!s").count(), 4);
    assert_eq!(file.run("table --dot").ok().matches("color=red").count(), 2);
    assert_eq!(file.run("table --json").json()["has_conflicts"], true);
}

#[test]
fn tokens_stay_text_in_dot() {
    let dot = File::grammar(r#"grammar G; s ::= "\"" "\\l" "&lt;";"#).run("table --dot").ok();
    for label in [r#""\"\\\"\"""#, r#""\"\\\\l\"""#, r#""\"&amp;lt;\"""#] {
        assert!(dot.contains(&format!("[label={label}]")), "{label} in {dot}");
    }
}
