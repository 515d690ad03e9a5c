//! Text that an importer could misread: it gets the right reading, or an error at the cause.

use crate::ebnf::rules;
use crate::harness::File;

#[test]
fn each_guess_is_right_and_has_a_note() {
    for (name, text, expected, note) in [
        (
            "g.bnf",
            "<decl> ::= var <var> | type <type>\n<var> ::= x\n<type> ::= int",
            r#"pub decl ::= "var" var | "type" type_; var ::= "x"; type_ ::= "int";"#,
            "read as a terminal and not as the rule: `var`, `type`",
        ),
        ("g.bnf", "S → ab | ac", r#"pub S ::= "a" "b" | "a" "c";"#, "one symbol for each letter"),
        ("g.bnf", "S → aB | cBB\nB → b", r#"pub S ::= "a" B | "c" B B; B ::= "b";"#, "`aB`, `cBB`"),
        ("g.bnf", "S → xA   A → yA | z", r#"pub S ::= "x" A; A ::= "y" A | "z";"#, "`xA`"),
        (
            "g.bnf",
            "<sum> ::= <n> | <sum> + <n>\n\nLexical rules\n\n<n> ::= 1",
            r#"pub sum ::= n | sum "+" n; n ::= "1";"#,
            "line 3 (`Lexical rules`)",
        ),
        (
            "g.bnf",
            "Grammar for sums\n================\n<sum> ::= n | <sum> + n",
            r#"pub sum ::= "n" | sum "+" "n";"#,
            "lines 1 to 2",
        ),
        (
            "g.bnf",
            "<sum> → one { (+ | -) one }",
            r#"pub sum ::= "one" (("+" | "-") "one")*;"#,
            "read as notation",
        ),
        (
            "g.bnf",
            "<str> ::= <dq> x <dq>\n<dq> ::= \"",
            r#"pub str ::= dq "x" dq; dq ::= "\"";"#,
            "the file quotes nothing",
        ),
        (
            "g.ebnf",
            "s = ch, {ch};\nch = ? anything but \" ?;",
            "pub s ::= ch ch*; ch ::= anything_but_; token anything_but_;",
            "matches its own name",
        ),
        (
            "g.ebnf",
            "s = \"a\" t\nExample:\n\nsample {\n  inner {\n  }\n}\nt = \"b\"",
            r#"pub s ::= "a" t; t ::= "b";"#,
            "lines 2 to 7",
        ),
    ] {
        assert_eq!(rules(name, text), expected, "{text}");
        File::new(name, text).run("import").says(0, note);
    }
}

#[test]
fn comments_of_iso_may_nest_and_start_with_a_bar() {
    let text = "list = item, {item}\n  (* | marks (* any *) choice *);\nitem = \"x\";";
    assert_eq!(rules("g.ebnf", text), r#"pub list ::= item item*; item ::= "x";"#);
}

#[test]
fn rules_about_characters_match_what_they_say() {
    for (text, valid, invalid) in [
        ("date ::= year '-'\nyear ::= [0-9]{4}", "2024-", "20244-"),
        ("s ::= n '-'\nn ::= [0-9]{2,3}", "123-", "1-"),
        ("text ::= word '.'\nword ::= [a-z\\xE0-\\xFF]+", "café.", "cafE."),
        (
            "doc ::= (QN | NS | NUM) '.'\nNS ::= PRE? ':'\nQN ::= NS LOC\nPRE ::= [a-z]+\nLOC ::= [a-z0-9]+\nNUM ::= [0-9]+",
            "a:1.",
            "a: 1.",
        ),
        ("doc ::= W '.'\n\n@terminals\n\nW ::= 'a' 'b'", "ab.", "a b."),
        (
            "set = name, '=', name;\nname = letter, {letter};\nletter = 'a' | 'b';",
            "ab = b",
            "a b = b",
        ),
        ("s ::= c '.'\nc ::= [a-d] - 'a' - 'b'", "c.", "b."),
        ("s = str \"+\" str\nstr = '\"' { /[^\\n]/ } '\"'", r#""a" + "b""#, r#""a" + "b"c""#),
    ] {
        let file = File::new("g.ebnf", text);
        file.feed("parse", valid).ok();
        file.feed("parse", invalid).says(1, "<stdin>:1:");
    }
}

#[test]
fn one_run_shows_each_error_at_its_line() {
    let output =
        File::new("g.ebnf", "nl = \"n\" .\n\n;; words\nw = ( \"w\" .\nx = \"x\" ] .").run("import");
    for place in ["g.ebnf:3:1", "g.ebnf:4:5", "g.ebnf:5:9"] {
        output.says(1, place);
    }
    assert_eq!(output.err.matches("error").count(), 3, "{}", output.err);
}

#[test]
fn other_notations_are_refused_by_name_whatever_the_file_is_called() {
    for (notation, extension, text) in [
        ("ABNF", "abnf", "greeting = word *(SP word)\nword = \"hi\" / \"yo\""),
        ("ANTLR", "g4", "grammar Sum;\nsum : N ('+' N)* ;\nN : [0-9]+ ;"),
        ("pest", "pest", "sum = { n ~ (\"+\" ~ n)* }\nn = @{ ASCII_DIGIT+ }"),
        ("lalrpop", "lalrpop", "grammar;\npub Sum: i32 = { <a:Sum> \"+\" <b:N> => a + b, N };"),
        ("GBNF", "gbnf", "root ::= item (\",\" ws item)*\nitem ::= [a-z]+\nws ::= [ \\t]*"),
        ("BNFC", "cf", "EAdd. Exp ::= Exp \"+\" Exp1 ;\nEInt. Exp1 ::= Integer ;"),
    ] {
        for extension in [extension, "txt", "bnf", "ebnf"] {
            let output = File::new(&format!("g.{extension}"), text).run("check");
            output.says(1, &format!("{notation} files are not read"));
            output.says(1, "docs/other-tools.md");
        }
    }
}

#[test]
fn a_legacy_code_page_is_read_where_it_does_not_matter() {
    for (name, text) in [
        ("g.y", "/* Hélène */\n%%\ns: 'n' { puts(\"é\"); };"),
        ("g.ebnf", "(* Hélène *)\ns = 'n';"),
        ("g.bnf", "Grammaire élémentaire\n\n<s> ::= n"),
    ] {
        let latin1: Vec<_> = text.chars().map(|c| c as u8).collect();
        let output = File::new(name, latin1).run("import");
        output.says(0, "line 1 is not UTF-8");
        assert_eq!(output.out, File::new(name, text).run("import").ok());
    }
}
