//! `generate`.

use crate::harness::{File, strings};
use crate::parse::script;
use crate::support::earley::Recogniser;
use crate::support::random::{self, Shape};
use fastrand::Rng;
use std::cell::RefCell;
use std::collections::BTreeSet;

#[test]
fn a_compiled_parser_takes_every_alternative() {
    grammar_runtime::grammar! {
        grammar Marked(seen: &RefCell<BTreeSet<u8>>): LALR(1);
        token ID = r"[a-z]+";
        nonassoc "<";
        left "+";
        s ::= "let" ID "=" e => { seen.borrow_mut().insert(0); }
            | "if" e "then" s #[greedy] ["else" s] => { seen.borrow_mut().insert(1); }
            | "{" s ** ";" "}" => { seen.borrow_mut().insert(2); };
        e ::= e "<" e => { seen.borrow_mut().insert(3); }
            | e "+" e => { seen.borrow_mut().insert(4); }
            | ID => { seen.borrow_mut().insert(5); }
            | r"[0-9]{3}" => { seen.borrow_mut().insert(6); };
    }
    let file = File::new("this.rs", include_str!("generate.rs"));
    for (count, seed) in [(2, 0), (2, 1), (3, 2), (50, 3)] {
        let (text, seen) =
            (file.run(&format!("generate -n {count} --seed {seed}")).ok(), RefCell::default());
        assert_eq!(text.lines().count(), count);
        text.lines().for_each(|sentence| Marked::parse_s(sentence, &seen).unwrap());
        assert_eq!(seen.into_inner(), (0..7).collect(), "{text}");
    }
}

#[test]
fn one_sentence_can_hold_them_all() {
    let rules =
        r#"v ::= "a" | "b" | "c" | "d" | list | "{" "k" ":" v "}"; list ::= "[" v ** "," "]";"#;
    let file = File::grammar(&format!("grammar G: LL(1); {rules}"));
    for seed in 0..10 {
        let sentence = file.run(&format!("generate -n 1 --seed {seed}")).ok();
        assert!("abcd[{".chars().all(|c| sentence.contains(c)), "{sentence}");
    }
}

#[test]
fn the_seed_decides_the_sentences() {
    let run = |seed| script().run(&format!("generate --name Predictive -n 20 --seed {seed}")).ok();
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
}

#[test]
fn modes_and_indentation_are_covered() {
    for name in ["Predictive", "ShiftReduce", "TwoAhead"] {
        let json = script().run(&format!("generate --name {name} --json")).json();
        assert_eq!(strings(&json["uncovered"]), [""; 0], "{name}");
    }
    let lines = script().run("generate --name TwoAhead -n 7");
    lines.says(0, "printed as `\\n`");
    assert_eq!(lines.out.lines().count(), 7);
}

#[test]
fn random_grammars_are_covered_by_their_own_sentences() {
    let (mut rng, mut tried) = (Rng::with_seed(4), 0);
    while tried < 25 {
        let cfg = random::grammar(&mut rng, Shape::EBNF);
        let class = if tried % 2 == 0 { "LALR(1)" } else { "LL(2)" };
        let output = File::grammar(&cfg.notation(class)).run("generate --json");
        let json = output.json();
        if output.code == 1 && json["diagnostics"][0]["code"] != "no-sentence" {
            continue;
        }
        tried += 1;
        assert_eq!(strings(&json["uncovered"]), [""; 0], "{}", cfg.body());
        let terminal = |word: &str| cfg.terminals.iter().position(|text| text == word).unwrap();
        for sentence in strings(&json["sentences"]) {
            let input: Vec<_> = sentence.split_whitespace().map(terminal).collect();
            assert!(Recogniser::new(&cfg).recognise(&input).is_ok(), "{sentence}\n{}", cfg.body());
        }
    }
}

#[test]
fn no_token_swallows_the_ones_after_it() {
    let file = File::grammar(r##"grammar G; s ::= r"#.*"? "a"* "b"?;"##);
    for sentence in file.run("generate -n 30").ok().lines() {
        assert!(!sentence.starts_with('#') || !sentence.contains(' '), "{sentence}");
    }
}

#[test]
fn what_is_not_covered_is_named() {
    let choices = File::grammar(r#"grammar G; s ::= "a" | "b" | "c";"#);
    choices.run("generate -n 2").says(0, "no sentence uses 1 alternative");
    let hidden = File::grammar(r#"grammar G; skip; s ::= "a" "b" | "ab" "c";"#);
    let json = hidden.run("generate --json").json();
    assert_eq!(strings(&json["uncovered"]), [r#"s ::= "a" "b""#]);
    assert!(strings(&json["sentences"]).iter().all(|&sentence| sentence == "abc"));
    File::grammar(r#"grammar G; skip; s ::= r"a+" r"a+";"#).run("generate").says(1, "no sentence");
}
