//! `transform`.

use crate::grammars::{sums_rewritten, values, values_ll_bnf, values_lr_bnf};
use crate::harness::{File, column, strings};
use crate::support::cfg::{self, Cfg, Separator};
use crate::support::earley::Recogniser;
use crate::support::random::{self, Sentences, Shape};
use fastrand::Rng;
use grammar_core::model::{Alternative, Grammar, Item, ItemKind};

/// The grammar in a file that [`File::grammar`] wrote, with the terminals of `like`.
fn read(file: &str, like: &Cfg) -> Cfg {
    fn choice(grammar: &Grammar, like: &Cfg, all: &[Alternative]) -> Vec<Vec<cfg::Item>> {
        all.iter().map(|a| a.items.iter().map(|i| item(grammar, like, i)).collect()).collect()
    }
    fn item(grammar: &Grammar, like: &Cfg, written: &Item) -> cfg::Item {
        match &written.kind {
            ItemKind::Token(token) => {
                let literal = grammar.tokens[*token].literal.as_ref();
                cfg::Item::Terminal(like.terminals.iter().position(|t| Some(t) == literal).unwrap())
            }
            ItemKind::Rule(rule) => cfg::Item::Rule(rule.0 as usize),
            ItemKind::Group(all) => cfg::Item::Group(choice(grammar, like, all)),
            ItemKind::Optional(inner) => cfg::Item::Optional(Box::new(item(grammar, like, inner))),
            ItemKind::Repeat(repeat) => {
                let (element, at_least_one) =
                    (item(grammar, like, &repeat.item), repeat.at_least_one);
                let list = |item, at_least_one, separator| cfg::Item::Repeat {
                    item: Box::new(item),
                    at_least_one,
                    separator,
                };
                match repeat.separator.as_ref().map(|separator| item(grammar, like, separator)) {
                    None => list(element, at_least_one, None),
                    Some(cfg::Item::Terminal(terminal)) => list(
                        element,
                        at_least_one,
                        Some(Separator { terminal, trailing: repeat.trailing }),
                    ),
                    Some(separator) => {
                        assert!(at_least_one && !repeat.trailing);
                        let more = cfg::Item::Group(vec![vec![separator, element.clone()]]);
                        cfg::Item::Group(vec![vec![element, list(more, false, None)]])
                    }
                }
            }
        }
    }
    let notation = file.strip_prefix("grammar! {").unwrap().strip_suffix("}\n").unwrap();
    let grammar = grammar_core::front::read_str(notation).unwrap().grammar;
    let rules = grammar.rules.iter().map(|rule| cfg::Rule {
        name: rule.name.clone(),
        alternatives: choice(&grammar, like, &rule.alternatives),
    });
    Cfg { rules: rules.collect(), ..like.clone() }
}

fn keeps_the_language(flags: &str, class: &str, shapes: &[Shape], also: fn(&File, &File, &Cfg)) {
    let (mut rng, mut changed) = (Rng::with_seed(5), 0);
    let scale = std::env::var("GRAMMAR_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let rounds: usize = 60 * scale;
    for round in 0..rounds {
        let before = random::grammar(&mut rng, shapes[round % shapes.len()]);
        let original = File::grammar(&before.notation(class));
        let output = original.run(&format!("transform {flags}"));
        if output.err.contains("would be too large") {
            continue;
        }
        assert_eq!(output.code, 0, "{}{}{}", before.body(), output.out, output.err);
        let after = read(&output.out, &before);
        changed += usize::from(after.body() != before.body());
        let references = [Recogniser::new(&before), Recogniser::new(&after)];
        for sentences in [Sentences::new(&before), Sentences::new(&after)] {
            for choices in 0..8 {
                let valid = sentences.valid(&mut rng, choices);
                for input in
                    [sentences.mutate(&mut rng, &valid), valid].iter().filter(|i| i.len() < 16)
                {
                    let [old, new] = references.each_ref().map(|r| r.recognise(input).is_ok());
                    assert_eq!(old, new, "{}\n{}{}", before.text(input), before.body(), output.out);
                }
            }
        }
        also(&original, &File::new("g.rs", &output.out), &after);
    }
    assert!(changed >= rounds / 10, "only {changed} grammars changed");
}

#[test]
fn left_recursion_keeps_the_language() {
    keeps_the_language("--left-recursion", "LL(1)", &[Shape::BNF, Shape::EBNF], |_, new, cfg| {
        let errors = new.run("sets --json").json()["diagnostics"].clone();
        assert_eq!(column(&errors, "code"), [""; 0]);
        assert!(!new.run("table").err.contains("left"), "{}", cfg.body());
    });
}

#[test]
fn left_factoring_keeps_the_language() {
    keeps_the_language(
        "--left-factor",
        "LL(1)",
        &[Shape { terminals: 2, ..Shape::BNF }],
        |_, _, _| {},
    );
}

#[test]
fn to_ebnf_keeps_the_language() {
    keeps_the_language("--to-ebnf", "LALR(1)", &[Shape::BNF, Shape::EBNF], |_, _, _| {});
}

fn is_bnf_in_the_same_class(old: &File, new: &File, cfg: &Cfg) {
    let mut items = cfg.rules.iter().flat_map(|rule| &rule.alternatives).flatten();
    assert!(items.all(|item| matches!(item, cfg::Item::Terminal(_) | cfg::Item::Rule(_))));
    let fits = |file: &File| file.run("table --json").json()["has_conflicts"] == false;
    assert!(!fits(old) || fits(new), "{}", cfg.body());
}

#[test]
fn to_bnf_keeps_the_language_and_an_ll_class() {
    keeps_the_language("--to-bnf", "LL(1)", &[Shape::EBNF], is_bnf_in_the_same_class);
}

#[test]
fn to_bnf_keeps_the_language_and_an_lr_class() {
    keeps_the_language("--to-bnf", "LALR(1)", &[Shape::EBNF], is_bnf_in_the_same_class);
}

#[test]
fn expressions_without_left_recursion_are_ll1() {
    let file = File::textbook("expr_left_recursive");
    file.run("check --class ll1").says(1, "left");
    for flags in ["--left-recursion", "--left-recursion --to-bnf"] {
        let text = file.run(&format!("transform {flags} --class ll1")).ok();
        assert_eq!(File::new("g.rs", text).run("check").ok(), "G is accepted as LL(1)\n");
    }
}

#[test]
fn to_ebnf_finds_the_idioms() {
    let text = File::textbook("expr_predictive").run("transform --to-ebnf").ok();
    let rules = "E ::= T ++ \"+\";\nT ::= F ++ \"*\";\nF ::= \"(\" E \")\" | \"id\";\n";
    assert_eq!(text, format!("grammar! {{ grammar G: LALR(1);\n{rules}\n}}\n"));
    let file =
        File::grammar(r#"grammar G; s ::= "a" | "a" l o; l ::= l "x" | "x"; o ::= "y" | ();"#);
    assert!(file.run("transform --to-ebnf").ok().contains(r#"s ::= "a" ("x"+ "y"?)?;"#));
}

#[test]
fn no_rule_is_left_that_mentions_a_dropped_one() {
    let rules = r#"a ::= "g" "g" | () | c; b ::= "h" "g" | a; c ::= a b; unused ::= c "u";"#;
    for rules in [rules, rules.split_once(" unused").unwrap().0] {
        let text =
            File::grammar(&format!("grammar G; {rules}")).run("transform --left-recursion").ok();
        File::new("g.rs", text).run("sets").ok();
    }
}

#[test]
fn instances_keep_their_attributes_and_leave_the_start_alone() {
    let file = File::grammar(
        r#"grammar G: LL(1); left "+";
        #[operators] sum!(x) ::= sum!(x) "+" sum!(x) | x;
        r#type ::= "<" sum!("a") ">";"#,
    );
    let rewritten = File::new("g.rs", file.run("transform --to-bnf").ok());
    assert!(rewritten.feed("parse", "<a + a>").ok().starts_with("type\n├─ \"<\"\n├─ sum_a\n"));
}

/// The expected files are compiled into this test, which shows that the output compiles.
#[test]
fn to_bnf_keeps_every_value() {
    let file = File::new("values.rs", include_str!("grammars/values.rs"));
    let ll = file.run("transform --to-bnf");
    assert_eq!((ll.out.as_str(), ll.err.as_str()), (include_str!("grammars/values_ll_bnf.rs"), ""));
    let lr = file.run("transform --to-bnf --class lalr");
    assert_eq!((lr.out.as_str(), lr.err.as_str()), (include_str!("grammars/values_lr_bnf.rs"), ""));
    for sentence in strings(&file.run("generate -n 40 --json").json()["sentences"]) {
        let expected = values::Values::parse_document(sentence).unwrap();
        assert_eq!(values_ll_bnf::Values::parse_document(sentence).unwrap(), expected);
        assert_eq!(values_lr_bnf::Values::parse_document(sentence).unwrap(), expected);
    }
}

#[test]
fn lost_actions_are_named_and_the_rest_still_runs() {
    let file = File::new("sums.rs", include_str!("grammars/sums.rs"));
    let json = file.run("transform --left-recursion --left-factor --class ll1 --json").json();
    assert_eq!(json["text"], include_str!("grammars/sums_rewritten.rs"));
    let lines = json["diagnostics"].as_array().unwrap().iter().map(|loss| &loss["line"]);
    assert_eq!(lines.collect::<Vec<_>>(), [11, 11, 13, 14]);
    assert_eq!(sums_rewritten::Sums::parse_atom("42").unwrap(), 42);
}
