//! `parse`.

use crate::grammars::script::{PARSERS, Predictive};
use crate::harness::{File, column, strings};
use fastrand::Rng;
use serde_json::json;

pub fn script() -> File {
    File::new("script.rs", include_str!("grammars/script.rs"))
}

#[test]
fn the_trace_of_the_dragon_book() {
    let file = File::textbook("expr_left_recursive");
    let json = file.feed("parse --class slr1 --show trace --json", "id * id + id").json();
    let actions = column(&json["trace"], "action");
    let count = |verb| actions.iter().filter(|action| action.starts_with(verb)).count();
    assert_eq!((count("shift"), count("reduce"), actions.len()), (5, 8, 14));
    assert_eq!(json["trace"][0]["input"], "id * id + id $");
    let stack = json["trace"][6]["stack"].as_str().unwrap().split(' ').skip(1).step_by(2);
    assert_eq!(
        (stack.collect::<Vec<_>>(), actions[6]),
        (vec!["T", "\"*\"", "F"], "reduce T ::= T \"*\" F")
    );
    assert_eq!(actions[13], "accept");
}

#[test]
fn a_predictive_trace_ends_at_the_error() {
    let file = File::textbook("two_cs");
    let output = file.feed("parse --class ll1 --show trace", "c d");
    output.says(1, "expected `c` or `d`, found end of input");
    let expected = r#"stack      input  action
$ S        c d $  predict S ::= C C
$ C C      c d $  predict C ::= "c" C
$ C C "c"  c d $  match "c"
$ C C      d $    predict C ::= "d"
$ C "d"    d $    match "d"
$ C        $      error
"#;
    assert_eq!(output.out, expected);
    let accepted = file.feed("parse --class ll1 --show trace --json", "d d").json();
    assert_eq!(accepted["trace"][5], json!({ "stack": "$", "input": "$", "action": "accept" }));
}

#[test]
fn trees_and_derivations_are_the_same_in_every_class() {
    let file =
        File::grammar(r#"grammar G; token N = r"\d+"; s ::= a ++ ","; a ::= N b; b ::= "!"?;"#);
    for class in ["ll1", "lalr1"] {
        let show = |what| file.feed(&format!("parse --class {class} --show {what}"), "1,22!").ok();
        let tree = "s\n├─ a\n│  ├─ N \"1\"\n│  └─ b\n├─ \",\"\n└─ a\n   ├─ N \"22\"\n   └─ b\n      └─ \"!\"\n";
        assert_eq!(show("tree"), tree);
        let forms = |what| show(what).replace('"', "").replace("\n=>", ";");
        assert_eq!(forms("leftmost"), "   s; a , a; N b , a; N , a; N , N b; N , N !\n");
        assert_eq!(forms("rightmost"), "   s; a , a; a , N b; a , N !; N b , N !; N , N !\n");
    }
}

#[test]
fn it_agrees_with_compiled_parsers() {
    let (file, mut rng, mut refused) = (script(), Rng::with_seed(3), 0);
    for (name, compiled) in PARSERS {
        let generated = file.run(&format!("generate --name {name} -n 12 --json")).json();
        for sentence in strings(&generated["sentences"]) {
            assert!(compiled(sentence).is_none(), "{sentence}");
            for text in
                [sentence.to_owned(), mutate(&mut rng, sentence), mutate(&mut rng, sentence)]
            {
                let output = file.feed(&format!("parse --name {name} --json"), &text);
                let found = &output.json()["diagnostics"][0];
                let Some(error) = compiled(&text) else {
                    output.ok();
                    continue;
                };
                refused += 1;
                let message = found["message"].as_str().unwrap_or_else(|| panic!("took {text:?}"));
                assert_eq!(
                    format!("{}:{}: {message}", found["line"], found["column"]),
                    error.to_string()
                );
                assert_eq!(strings(&found["expected"]), error.expected().collect::<Vec<_>>());
                assert_eq!((output.code, &found["incomplete"]), (1, &json!(error.is_incomplete())));
            }
        }
    }
    assert!(refused > 30, "only {refused} mutations were errors");
}

fn mutate(rng: &mut Rng, sentence: &str) -> String {
    let mut words: Vec<_> = sentence.split(' ').collect();
    let (at, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
    match rng.u8(..4) {
        0 => drop(words.remove(at)),
        1 => words.insert(at, other),
        2 => words[at] = "@",
        _ => return sentence[..sentence.floor_char_boundary(rng.usize(..=sentence.len()))].into(),
    }
    words.join(" ")
}

#[test]
fn recover_gives_the_errors_of_the_compiled_parser_and_a_tree() {
    let text = "let a = 1;\nlet b 2;\nlet c = @3;\nlet d = 4;";
    let json = script().feed("parse --name Predictive --recover --json", text).json();
    let errors = Predictive::recover_program(text).errors;
    let expected: Vec<_> = errors.iter().map(|error| error.to_string()).collect();
    let found = json["diagnostics"].as_array().unwrap().iter();
    let found =
        found.map(|e| format!("{}:{}: {}", e["line"], e["column"], e["message"].as_str().unwrap()));
    assert_eq!((found.collect::<Vec<_>>(), errors.len()), (expected, 2));
    assert_eq!(column(&json["tree"], "rule").iter().filter(|&&r| r == "statement").count(), 4);
    assert_eq!(json["accepted"], false);

    let skipped = script().feed("parse --name ShiftReduce --recover", "skip ( ( ; A = 0x01");
    assert!(skipped.code == 1 && skipped.out.contains("└─ error\n"), "{skipped:?}");
}

#[test]
fn extern_tokens_are_read_by_name() {
    let file = File::grammar(
        r#"grammar G; extern Tok { "+" => Tok::Plus, NUM(n: i64) => Tok::Num(n), } s ::= NUM ++ "+";"#,
    );
    assert_eq!(file.feed("parse", "NUM + NUM\n").ok(), "s\n├─ NUM\n├─ \"+\"\n└─ NUM\n");
    file.feed("parse", "NUM - NUM").says(1, "no `extern` token is called `-`");
    file.feed("parse", "NUM\nNUM").says(1, "<stdin>:2:1");
    for sentence in file.run("generate").ok().lines() {
        file.feed("parse", sentence).ok();
    }
}

#[test]
fn a_scan_function_is_named_as_the_obstacle() {
    let file = File::grammar(r#"grammar G; token LONG = "[[" => scan(long); s ::= LONG | "x";"#);
    file.feed("parse", "x").ok();
    file.feed("parse", "[[ text ]]").says(1, "takes a `scan` function");
}

#[test]
fn any_rule_can_be_the_start() {
    let file = File::textbook("expr_left_recursive");
    assert_eq!(file.feed("parse --rule F", "id").ok(), "F\n└─ \"id\"\n");
    file.feed("parse --rule F", "id + id").says(1, "expected end of input");
}

#[test]
fn long_and_deep_inputs_need_no_stack() {
    let file = File::textbook("expr_left_recursive");
    let long = "id + ".repeat(20_000) + "id";
    for class in ["lalr", "operator"] {
        let tree = file.feed(&format!("parse --class {class}"), &long).ok();
        assert_eq!(tree.lines().count(), 100_004);
        assert!(tree.lines().all(|line| line.len() < 300));
    }
    file.feed("parse", "(".repeat(100_000)).says(1, "256");
}

#[test]
fn a_derivation_too_large_for_json_is_left_out() {
    let file = File::textbook("expr_left_recursive");
    let output = file.feed("parse --show leftmost --json", "id + ".repeat(1000) + "id");
    let json = output.json();
    assert_eq!((output.code, &json["accepted"], json.get("derivation")), (0, &json!(true), None));
    assert_eq!(column(&json["diagnostics"], "code"), ["too-large"]);
}

#[test]
fn bytes_are_parsed_as_they_are() {
    let file = File::grammar(r#"#[bytes] grammar G; skip; s ::= b"\xFF" b"\xFE" "a";"#);
    file.feed("parse", b"\xFF\xFEa").ok();
    file.feed("parse", b"\xFF\xFFa").says(1, "<stdin>:1:2");
}
