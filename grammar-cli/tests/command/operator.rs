//! `--class operator`.

use crate::harness::{File, column};
use crate::support::earley::Recogniser;
use crate::support::random::{self, Sentences, Shape};
use fastrand::Rng;
use serde_json::json;

const ARITHMETIC: &str = r#"grammar G; nonassoc "<"; left "+"; right "^"; right "!";
    e ::= e "<" e | e "+" e | e "^" e | "!" e | "(" e ")" | "id";"#;

#[test]
fn the_functions_of_the_dragon_book() {
    let file = File::grammar(r#"grammar G; left "+"; left "*"; e ::= e "+" e | e "*" e | "id";"#);
    let json = file.run("table --class operator --json").json();
    assert_eq!(json["tokens"], json!(["\"+\"", "\"*\"", "\"id\"", "$"]));
    assert_eq!((&json["f"], &json["g"]), (&json!([2, 4, 4, 0]), &json!([1, 3, 5, 0])));
    let expected = r#"Relations
        "+"  "*"  "id"  $
  "+"   >    <    <     >
  "*"   >    >    <     >
  "id"  >    >          >
  $     <    <    <
"#;
    assert!(file.run("table --class operator").ok().starts_with(expected));
}

#[test]
fn a_cycle_rules_the_functions_out() {
    // a = c, a > d, b = d and b = c.
    let file = File::grammar(r#"grammar G; s ::= "a" "c" | "b" "c" | "b" "d" | t "d"; t ::= "a";"#);
    let json = file.run("table --class operator --json").json();
    assert_eq!(json["cycle"], r#"f("a") > g("d") = f("b") = g("c") = f("a")"#);
    assert!(json["f"].is_null());
    file.feed("parse --class operator", "a d").ok();
}

#[test]
fn check_says_what_does_not_fit() {
    let check =
        |rules: &str| File::grammar(&format!("grammar G; {rules}")).run("check --class operator");
    check(r#"e ::= e o e | "x"; o ::= "+";"#).says(1, "`e` and `o` stand side by side");
    check(r#"e ::= "x" e | ();"#).says(1, "`e` can be empty");
    check(r#"e ::= e "+" e | "x";"#).says(1, r#"`"+" < "+"` and `"+" > "+"`"#);
    check(r#"left "-"; e ::= e "-" e | "-" e | "x";"#).says(1, "both prefix and infix");
    File::textbook("expr_left_recursive").run("check --class operator").ok();
}

#[test]
fn errors_name_what_is_missing() {
    let file = File::grammar(ARITHMETIC);
    for (input, message, at) in [
        ("", "missing operand: the input is empty", 1),
        ("id +", "missing operand before end of input", 5),
        ("+ id", "missing operand before `+`", 1),
        ("( )", "missing operand before `)`", 3),
        ("id id", "missing operator between `id` and `id`", 4),
        ("(id) (id)", "missing operator between `)` and `(`", 6),
        ("id + (id", "unbalanced bracket: this `(` has no `)`", 6),
        ("id + id)", "unbalanced bracket: this `)` has no `(`", 8),
        ("id < id < id", "`<` cannot follow `<` without brackets: they are `nonassoc`", 9),
    ] {
        let output = file.feed("parse --class operator --json", input);
        let errors = &output.json()["diagnostics"];
        assert_eq!((output.code, column(errors, "message")), (1, vec![message]), "{input}");
        assert_eq!(errors[0]["column"], at, "{input}");
    }
}

#[test]
fn trees_are_those_of_lalr() {
    for (file, input) in [
        (File::grammar(ARITHMETIC), "!id + id ^ id ^ (id < id) + id"),
        (File::textbook("expr_left_recursive"), "id + (id + id) * id"),
    ] {
        assert_eq!(file.feed("parse --class operator", input).ok(), file.feed("parse", input).ok());
    }
}

#[test]
fn it_takes_exactly_the_language() {
    let (mut rng, mut tried) = (Rng::with_seed(2), 0);
    while tried < 20 {
        let cfg = random::grammar(&mut rng, Shape { terminals: 8, ..Shape::BNF });
        let file = File::grammar(&cfg.notation("LALR(1)"));
        if cfg.rules.len() < 2 || file.run("check --class operator").code != 0 {
            continue;
        }
        tried += 1;
        let (sentences, reference) = (Sentences::new(&cfg), Recogniser::new(&cfg));
        for _ in 0..4 {
            let valid = sentences.valid(&mut rng, 6);
            for input in [sentences.mutate(&mut rng, &valid), valid] {
                let (text, refused) = (cfg.text(&input), reference.recognise(&input).is_err());
                let output = file.feed("parse --class operator", &text);
                assert_eq!(output.code, i32::from(refused), "{text}\n{}{}", cfg.body(), output.err);
            }
        }
    }
}
