//! Rules in several places, declared types and `#[cfg]`.

use crate::harness::File;

const SUMS: &str = r#"grammar! {
    pub rules Sums;
    sum -> enum Sum ::= left:sum "+" right:sum => Add | atom;
    atom -> enum Sum ::= r"[0-9]+" => Number;
}"#;

/// `main.rs` with `rules`, beside `parts/sums.rs`.
fn project(rules: &str) -> File {
    let text = format!("grammar! {{\n    grammar G;\n    use parts::sums::Sums;\n{rules}\n}}\n");
    let file = File::new("main.rs", text);
    std::fs::create_dir(file.folder.join("parts")).unwrap();
    std::fs::write(file.folder.join("parts/sums.rs"), SUMS).unwrap();
    file
}

#[test]
fn use_is_followed_to_another_file() {
    let file = project(r#"left "+"; pub top ::= "=" sum; atom |= "x" => X;"#);
    file.run("check").ok();
    assert!(file.feed("parse", "= 1 + x").ok().contains("atom"));
    assert!(file.run("report").ok().contains("id=\"rule-2\""));
    let sentences = file.run("generate -n 20").ok();
    assert!(sentences.contains('x') && sentences.contains('+'), "{sentences}");
}

#[test]
fn an_error_names_the_file_in_which_its_text_stands() {
    project("pub top ::= sum;").run("check").says(1, "sums.rs:3:");
}

#[test]
fn missing_rules_and_cycles_are_named() {
    File::grammar("grammar G; use other::Lost;")
        .run("check")
        .says(1, "the file that has `rules Lost;`");
    let cycle =
        "grammar! { rules A; use B; } grammar! { rules B; use A; } grammar! { grammar G; use A; }";
    File::new("g.rs", cycle).run("check").says(1, "closes a cycle");
    File::new("g.rs", SUMS).run("check").says(1, "has only `rules`");
}

#[test]
fn fix_changes_only_the_file_that_it_is_given() {
    let file = project(r#"pub top ::= "=" sum;"#);
    let output = file.run("fix --write");
    assert_eq!(std::fs::read_to_string(file.folder.join("parts/sums.rs")).unwrap(), SUMS);
    assert_eq!(output.code, file.run("check").code, "{output:?}");
}

const NOTATION: &str = r#"grammar G;
    #[cfg(feature = "x")]
    gone ::= "gone";
    /// A list.
    #[derive(Debug)]
    pub list -> struct List ::= items:item ++ "," last:extra?;
    item -> enum Item
        ::= "a" => A
          | #[cfg(feature = "x")] "b"* => B
          | "-" left:item "+" right:item => Both;
    item |= "c" r"[0-9]+"? => C;
    extra -> u8 ::= (first, _):(";" digit digit) "!"* => { first };
    digit -> u8 ::= "1" => { 1 };"#;

#[test]
fn transform_keeps_the_notation() {
    let file = File::grammar(NOTATION);
    for flags in ["--to-bnf", "--left-factor", "--left-recursion", "--to-ebnf"] {
        let text = file.run(&format!("transform {flags}")).ok();
        let kept = [
            "#[cfg(feature = \"x\")]\n    gone",
            "/// A list.\n    #[derive(Debug)]\n    pub list -> struct List",
            "#[cfg(feature = \"x\")] \"b\"* => B",
            "item |= \"c\"",
            "(first, _):",
        ];
        for part in kept {
            assert!(text.contains(part), "{flags} lost {part}:\n{text}");
        }
        let again = File::new("g.rs", text);
        again.feed("parse", "a, - c 7 + a ; 1 1 ! !").ok();
        assert_eq!(again.feed("parse", "b").code, 1);
    }
}

#[test]
fn fix_keeps_the_notation() {
    let rules = r#"grammar G;
        #[derive(Debug)]
        e -> enum E ::= left:e "+" right:e => Add | #[cfg(test)] "t" => T | "x" => X;"#;
    let text = File::grammar(rules).run("fix").ok();
    assert!(
        text.contains(r#"left "+";"#) && text.contains(&rules[rules.find('#').unwrap()..]),
        "{text}"
    );
}
