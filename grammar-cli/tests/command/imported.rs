//! What the commands do for a file in another notation.

use crate::harness::{File, column};

const SUMS: &str = "%%\ne: e '+' e | e '*' e | 'n';";

/// The lines of code under the first help.
fn offered_lines(messages: &str) -> String {
    let help = messages.split_once("= help:").unwrap().1.lines().skip(1);
    let lines: Vec<_> = help.map_while(|line| line.strip_prefix("              ")).collect();
    lines.join("\n")
}

#[test]
fn a_yacc_file_is_held_to_its_expect() {
    let check = |head: &str| File::new("g.y", format!("{head}\n{SUMS}")).run("check");
    assert_eq!(check("%expect 4").err, "");
    for wrong in ["%expect 0", "%expect 5", "%expect-rr 0"] {
        let output = check(wrong);
        output.says(1, "error: cannot tell whether `e` ends");
        output.says(1, "error: the grammar has 4 shift/reduce conflicts, but expects");
        output.says(1, "g.y:1:1");
    }
    check("%expect 1\n%left '+' '*'").says(1, "has no conflicts, but expects 1 shift/reduce");
    let silent = check("");
    silent.says(0, "warning: cannot tell whether `e` ends");
    silent.says(0, "the file has no `%expect`");
    let wrong = File::new("g.y", format!("%expect 0\n{SUMS}"));
    wrong.feed("parse", "n + n").ok();
    assert!(wrong.run("report").ok().contains("refused as LALR(1)"));
}

#[test]
fn precedence_lines_can_be_pasted_into_the_file() {
    let lines = offered_lines(&File::new("g.y", SUMS).run("check").err);
    assert_eq!(lines, "%left '+'\n%left '*'");
    assert_eq!(File::new("g.y", format!("{lines}\n{SUMS}")).run("check").err, "");

    for (name, text) in
        [("g.bnf", "E → E - E | E * E | n"), ("g.ebnf", "e = e, '-', e | e, '*', e | 'n';")]
    {
        let lines = offered_lines(&File::new(name, text).run("check").err);
        for mended in [format!("{lines}\n{text}"), format!("{text}\n{lines}")] {
            let trace = File::new(name, mended).feed("parse --show rightmost", "n - n * n").ok();
            assert!(trace.lines().nth(1).unwrap().contains("\"-\""), "{trace}");
        }
    }
    File::new("g.bnf", "%left -\nE → E - E | n").run("check").ok();
}

#[test]
fn any_other_help_says_to_import_first() {
    let output = File::new("g.bnf", "S → ab | ac").run("check --class ll1");
    output.says(1, "FIRST/FIRST");
    output.says(1, "`grammar import g.bnf`");
}

#[test]
fn a_conflict_points_to_glr_which_gives_a_derivation() {
    let file = File::new("g.bnf", "E → E - E | n");
    file.feed("parse --show leftmost", "n - n - n").says(1, "--class glr");
    let forms = file.feed("parse --show leftmost --class glr", "n - n - n").ok();
    assert!(forms.contains(r#"=> "n" "-" "n" "-" "n""#), "{forms}");
}

#[test]
fn every_command_gives_the_notes_and_takes_a_start() {
    let files = [
        (File::new("g.bnf", "Title\n\n<s> ::= <a b> ! | <s> <s>\n<a b> ::= x"), "line 1"),
        (File::new("g.y", "%expect 1\n%%\ns: a_b '!' {} | s s; a_b: 'x';"), "dropped 1 action"),
        (File::grammar("grammar G; s ::= a_b '!' | s s; a_b ::= 'x';"), ""),
    ];
    for (file, note) in files {
        for command in [
            "check",
            "classify",
            "sets",
            "table",
            "parse",
            "generate",
            "fix",
            "transform --to-bnf",
            "report",
        ] {
            file.feed(&format!("{command} --rule a_b"), "x").says(0, note);
            file.feed(&format!("{command} --rule none"), "x").says(2, "no rule called `none`");
        }
        assert!(file.run("report").ok().contains(note));
        assert_eq!(file.run("check --rule a_b --json").json()["states"], 3);
    }
    let rust = File::new("g.y", "%%\ns: a '!'; a: 'x';").run("import --rule a").ok();
    assert!(rust.contains("pub a ::="), "{rust}");
}

#[test]
fn to_bnf_undoes_no_rewrite_in_any_class() {
    for class in ["ll1", "lalr", "lr1"] {
        for (text, rewrite) in
            [("L → L , x | x", "--left-recursion"), ("S → p q | p r", "--left-factor")]
        {
            let rust = File::new("g.bnf", text)
                .run(&format!("transform {rewrite} --to-bnf --class {class}"))
                .ok();
            File::new("g.rs", rust).run("check --class ll1").ok();
        }
    }
}

#[test]
fn primes_are_printed_as_they_were_typed() {
    let file = File::new("g.bnf", "E → n E'\nE' → + n E' | ε");
    for command in ["sets", "table", "table --class ll1", "parse", "parse --show leftmost"] {
        let text = file.feed(command, "n + n").ok();
        assert!(text.contains("E'") && !text.contains("prime"), "{text}");
    }
    assert!(file.run("table").ok().contains("E'' ::= • E\n"));
    file.feed("parse --rule E'", "+ n").ok();
    assert_eq!(column(&file.run("sets --json").json()["rules"], "name"), ["E", "E_prime"]);
}

/// The sets are those of figure 4.41 in the second edition of the dragon book.
#[test]
fn every_lr1_item_has_its_lookahead() {
    let table = File::new("g.bnf", "S → CC\nC → cC | d").run("table --class canonical").ok();
    for state in [
        "S' ::= • S  [$]\n  S ::= • C C  [$]\n  C ::= • \"c\" C  [\"c\", \"d\"]\n  C ::= • \"d\"  [\"c\", \"d\"]",
        "S ::= C • C  [$]\n  C ::= • \"c\" C  [$]\n  C ::= • \"d\"  [$]",
        "C ::= \"c\" • C  [\"c\", \"d\"]\n  C ::= • \"c\" C  [\"c\", \"d\"]",
        "C ::= \"c\" • C  [$]\n  C ::= • \"c\" C  [$]",
    ] {
        assert!(table.contains(state), "{state}\n{table}");
    }
}

#[test]
fn warnings_are_counted_and_errors_come_last() {
    let unused: String = (0..300).map(|n| format!("u{n} ::= 'x'\n")).collect();
    let file = File::new("g.ebnf", format!("e ::= e '+' e | 'n'\n{unused}"));
    let output = file.run("check");
    output.says(1, "there are 300 warnings of the kind `unused-rule`; 290 more");
    assert!(output.err.rfind("warning").unwrap() < output.err.find("error:").unwrap());
    let json = file.run("check --json").json();
    assert_eq!(
        column(&json["diagnostics"], "code").iter().filter(|&&it| it == "unused-rule").count(),
        300
    );
}
