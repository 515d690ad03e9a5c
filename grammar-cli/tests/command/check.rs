//! `check` and `classify`.

use crate::harness::{File, column};
use crate::support::textbook;
use serde_json::json;

const SUMS: &str = r#"grammar G; e ::= e "+" e | "x";"#;

#[test]
fn classify_reproduces_the_textbook_table() {
    for row in textbook::all() {
        let found = File::textbook(row.name).run("classify --json").json();
        let expected = json!({
            "name": "G", "ll": row.ll, "strong_ll": row.strong_ll, "lr0": row.lr0, "slr1": row.slr1,
            "lalr1": row.lalr1, "lr1": row.lr1, "lr0_states": row.lr0_states,
            "canonical_states": row.canonical_states, "unknown": [], "diagnostics": [],
        });
        assert_eq!(found, expected, "{}", row.name);
    }
}

#[test]
fn check_accepts_each_textbook_grammar_in_exactly_its_classes() {
    for row in textbook::all() {
        let file = File::textbook(row.name);
        let ll = |k| row.ll.is_some_and(|least| least <= k);
        let classes = [
            ("ll", ll(1)),
            ("LL(2)", ll(2)),
            ("lr0", row.lr0),
            ("SLR(1)", row.slr1),
            ("lalr", row.lalr1),
            ("LR1", row.lr1),
        ];
        for (class, fits) in classes {
            let output = file.run(&format!("check --class {class}"));
            assert_eq!(output.code, i32::from(!fits), "{} as {class}: {}", row.name, output.err);
        }
        let canonical = file.run("check --class canonical --json").json();
        assert_eq!(canonical["states"], row.canonical_states, "{}", row.name);
    }
}

#[test]
fn conflicts_are_counted_after_precedence_and_explained() {
    let output = File::grammar(SUMS).run("check --json");
    let json = output.json();
    assert_eq!((output.code, output.err.as_str()), (1, ""));
    assert_eq!([&json["states"], &json["shift_reduce"], &json["reduce_reduce"]], [5, 1, 0]);
    assert_eq!(json["diagnostics"][0]["line"], 1);
    assert!(column(&json["diagnostics"], "rendered")[0].contains(r#"left "+";"#));

    let settled = File::grammar(&format!(r#"{SUMS} left "+";"#));
    assert_eq!(settled.run("check --json").json()["shift_reduce"], 0);
    assert_eq!(settled.run("check").ok(), "G is accepted as LALR(1): 5 states\n");
}

#[test]
fn json_has_its_keys_whatever_goes_wrong() {
    let missing = File::new("gone.rs", "");
    std::fs::remove_file(missing.folder.join("gone.rs")).unwrap();
    let files = [
        (missing, "unreadable"),
        (File::new("g.rs", "fn main() {}"), "no-grammar"),
        (File::new("g.rs", "grammar! { ("), "not-rust"),
        (File::new("g.rs", b"// caf\xE9"), "encoding"),
        (File::new("g.y", "%%\na: {"), "import"),
        (File::grammar("grammar G; s ::= t;"), "undefined-name"),
    ];
    for (file, code) in files {
        let output = file.run("check --json");
        let json = output.json();
        assert_eq!((output.code, column(&json["diagnostics"], "code")), (1, vec![code]));
        for key in ["states", "shift_reduce", "reduce_reduce"] {
            assert_eq!(json.get(key), Some(&json!(null)), "{key} after {code}");
        }
    }
}

#[test]
fn attributes_of_another_class_do_not_get_in_the_way() {
    let rules = r#"s ::= a "a" | "b" a "c" | b "c" | "b" b "a"; a ::= "d"; b ::= "d";"#;
    let accepted = File::grammar(&format!("#[conflicts(reduce_reduce = 2)] grammar G; {rules}"));
    for class in ["lalr1", "lr1", "ll3"] {
        accepted.run(&format!("check --class {class}")).ok();
    }
    File::grammar(&format!("#[table] grammar G: LL(3); {rules}")).run("check --class lr1").ok();
    let canonical = File::grammar(&format!("#[canonical] grammar G: LR(1); {rules}"));
    assert_eq!(canonical.run("check --class lalr1 --json").json()["states"], 12);
}

#[test]
fn name_picks_among_the_calls_of_a_file() {
    let text = r#"// grammar! { grammar Commented; }
        const S: &str = "grammar! { grammar Quoted; }";
        mod inner { fn f() { grammar_runtime::grammar!(grammar A; s ::= "a";); } }
        grammar! { grammar B: LL(1); s ::= "b"; }"#;
    let file = File::new("two.rs", text);
    file.run("check").says(2, "`--name` picks one of `A`, `B`");
    file.run("check --name C").says(2, "no grammar called `C`");
    assert_eq!(file.run("check --name B").ok(), "B is accepted as LL(1)\n");
}

#[test]
fn bad_usage_exits_with_2() {
    let file = File::grammar(SUMS);
    file.run("check --class LL(9)").says(2, "LL(1) to LL(8)");
    file.run("transform").says(2, "--left-recursion");
    file.run("generate --class operator").says(2, "`check`, `table` and `parse`");
    file.run("table --dot --class ll1").says(2, "no automaton");
    file.run("import").says(2, "Rust already");
    file.run("parse --rule nope").says(2, "no rule called `nope`");
}

#[test]
fn errors_in_imported_files_point_into_them() {
    let yacc = File::new("sums.y", "%token X\n%%\n\n\n\n\n\n\n\n\n\n\ne : X\n  | e '+' X ;\n");
    let bnf = File::new("sums.bnf", "\n".repeat(12) + "E → x\n  | E + x\n");
    for (file, name) in [(yacc, "sums.y"), (bnf, "sums.bnf")] {
        let json = file.run("check --class ll1 --json").json();
        let error = &json["diagnostics"][0];
        assert_eq!((&error["file"], &error["line"]), (&json!(name), &json!(14)), "{error}");
    }
    let twins = File::new("twins.bnf", "\n".repeat(20) + "S → a b\n  | a c\n");
    twins.run("check --class ll1").says(1, "line 21");
}

#[test]
#[ignore = "needs ../shared/data/grammars"]
fn real_grammars_have_bisons_counts() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/grammars");
    let table = std::fs::read_to_string(format!("{folder}/expected.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
    assert_eq!(rows.len(), 15);
    for row in &rows[1..] {
        let cell = |key| row[rows[0].iter().position(|&name| name == key).unwrap()].parse::<u64>();
        let file = File::new("g.y", std::fs::read(format!("{folder}/{}.y", row[0])).unwrap());
        let json =
            serde_json::from_str::<serde_json::Value>(&file.run("check --json").ok()).unwrap();
        assert_eq!(json["states"], cell("lr0_states").unwrap() - 1, "{}", row[0]);
        assert_eq!(json["shift_reduce"], cell("lalr_sr").unwrap(), "{}", row[0]);
        assert_eq!(json["reduce_reduce"], cell("lalr_rr").unwrap(), "{}", row[0]);
    }
}
