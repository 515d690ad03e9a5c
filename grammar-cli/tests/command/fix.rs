//! `fix`, and the edits in JSON.

use crate::harness::File;

const BEFORE: &str = r#"use grammar_runtime::grammar;

grammar! {
    grammar G: LALR(1);
    left "*"; // The tightest.

    s -> u8 ::= "if" e a:s b:("else" s)? => { a + b.unwrap_or(0) } | e;
    /// An expression.
    e -> u8 ::= a:e o:op "!"? b:e => { /* é */ apply(o, a, b) }
              | "-" a:e => { 0 - a }
              | n:r"[0-9]+" ";" => { n.parse()? };
    // Signs.
    #[label = "a sign"]
    op -> &'input str ::= "+" | "*" | "^";
}
"#;

const AFTER: &str = r#"use grammar_runtime::grammar;

grammar! {
    grammar G: LALR(1);
    left "+";
    left "*"; // The tightest.
    right "-";
    right "^";

    s -> u8 ::= "if" e a:s #[greedy] b:("else" s)? => { a + b.unwrap_or(0) } | e;
    /// An expression.
    e -> u8 ::= a:e o:op "!"? b:e => { /* é */ apply(o, a, b) }
              | "-" a:e => { 0 - a }
              | n:r"[0-9]+" ";" => { n.parse()? };
    // Signs.
    #[label = "a sign"]
    #[inline]
    op -> &'input str ::= #[prec("+")] "+" | #[prec("*")] "*" | #[prec("^")] "^";
}
"#;

#[test]
fn types_bindings_actions_and_comments_stay() {
    assert_eq!(File::new("g.rs", BEFORE).run("fix").ok(), AFTER);
    assert_eq!(File::new("g.rs", AFTER).run("fix").ok(), AFTER);
}

#[test]
fn write_keeps_line_ends_and_the_byte_order_mark() {
    let saved = |text: &str| format!("\u{FEFF}{}", text.trim_end().replace('\n', "\r\n"));
    let file = File::new("g.rs", saved(BEFORE));
    assert_eq!(file.run("fix --write").ok(), "");
    assert_eq!(std::fs::read_to_string(file.folder.join("g.rs")).unwrap(), saved(AFTER));
    assert_eq!(std::fs::read_dir(&file.folder).unwrap().count(), 1);
}

#[test]
fn the_edits_in_json_remove_their_error() {
    let mut text = BEFORE.replace('\n', "\r\n");
    for errors in [2, 1] {
        let json = File::new("g.rs", &text).run("check --json").json();
        assert_eq!(json["diagnostics"].as_array().unwrap().len(), errors);
        for edit in json["diagnostics"][0]["fixes"][0]["edits"].as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|key| edit[key].as_u64().unwrap() as usize);
            assert_eq!(text[..start].matches('\n').count() + 1, edit["line"]);
            text.replace_range(start..end, edit["text"].as_str().unwrap());
        }
    }
    assert_eq!(text, AFTER.replace('\n', "\r\n"));
}

#[test]
fn what_would_change_the_meaning_is_left_alone() {
    for (rules, reason) in [
        (
            r#"; left "+"; e ::= e "+" e | "x" | "x" "{" "}" | "if" e "{" "}";"#,
            "would refuse input",
        ),
        (r#": LL(1); s -> u8 ::= "a" "b" => { 1 } | "a" "c" => { 2 };"#, "has a value"),
        (r#": LL(1); s ::= t "b" | "a" "c"; t ::= "a" => { count() };"#, "have actions"),
        (r#": LL(1); s ::= "a" "b" /* one */ | "a" "c";"#, "holds comments"),
        (r#": LL(1); #[tree] pub s ::= s "a" | "b";"#, "shape of trees"),
        (r#"; s ::= missing;"#, "no fix"),
    ] {
        let notation = format!("grammar G{rules}");
        let output = File::grammar(&notation).run("fix");
        output.says(1, reason);
        assert!(output.err.contains("left alone") && output.out.contains(&notation), "{output:?}");
    }
}

#[test]
fn every_grammar_of_a_file_is_fixed_and_a_guess_is_called_so() {
    let file = File::new(
        "g.rs",
        r#"grammar! { grammar A; e ::= e "@" e | "x"; }
grammar! { #[table] grammar B: LL(1); s ::= "a"? "a" "b"; }
grammar! { grammar C: LL(1); s ::= "a" "b" | "a" "c"; }
grammar! { grammar D: LL(1); s -> u8 ::= n:s "+" => { n + 1 } | "0" => { 0 }; }
"#,
    );
    let output = file.run("fix");
    output.says(0, "the level of `@` is a guess");
    assert_eq!(
        output.out,
        r#"grammar! { grammar A; left "@"; e ::= e "@" e | "x"; }
grammar! { grammar B: LALR(1); s ::= "a"? "a" "b"; }
grammar! { grammar C: LL(1); s ::= "a" ("b" | "c"); }
grammar! { grammar D: LL(1); #[operators] s -> u8 ::= n:s "+" => { n + 1 } | "0" => { 0 }; }
"#
    );
    assert!(file.run("fix --name C").ok().contains("grammar A; e ::="));
}

#[test]
fn an_imported_file_is_printed_as_rust_and_never_overwritten() {
    let file = File::new("b.ebnf", r#"b ::= b "AND" b | b "OR" b | "t""#);
    assert!(file.run("fix").ok().contains("left \"OR\";\n    left \"AND\";"));
    file.run("fix --write").says(2, "no Rust file");
}
