//! The rewrites keep the language, and do what they are for.

use crate::support::cfg::{self, Cfg, Separator};
use crate::support::earley::Recogniser;
use crate::support::random::Sentences;
use crate::{random_grammars, read};
use grammar_core::model::{Alternative, Grammar, Item, ItemKind};
use grammar_core::parser::Parser;
use grammar_core::rewrite::{Rewritten, left_factor, remove_left_recursion};

fn to_cfg(grammar: &Grammar, like: &Cfg) -> Cfg {
    let rules = grammar.rules.iter().map(|rule| cfg::Rule {
        name: rule.name.clone(),
        alternatives: to_choices(grammar, like, &rule.alternatives),
    });
    Cfg { rules: rules.collect(), ..like.clone() }
}

fn to_choices(grammar: &Grammar, like: &Cfg, alternatives: &[Alternative]) -> Vec<Vec<cfg::Item>> {
    let items = |a: &Alternative| a.items.iter().map(|item| to_item(grammar, like, item)).collect();
    alternatives.iter().map(items).collect()
}

fn to_item(grammar: &Grammar, like: &Cfg, item: &Item) -> cfg::Item {
    let terminal = |item: &Item| {
        let name = grammar.show_item(item);
        like.terminals.iter().position(|terminal| format!("{terminal:?}") == name).unwrap()
    };
    match &item.kind {
        ItemKind::Token(_) => cfg::Item::Terminal(terminal(item)),
        ItemKind::Rule(rule) => cfg::Item::Rule(rule.0 as usize),
        ItemKind::Group(choices) => cfg::Item::Group(to_choices(grammar, like, choices)),
        ItemKind::Optional(inner) => cfg::Item::Optional(Box::new(to_item(grammar, like, inner))),
        ItemKind::Repeat(repeat) => cfg::Item::Repeat {
            item: Box::new(to_item(grammar, like, &repeat.item)),
            at_least_one: repeat.at_least_one,
            separator: (repeat.separator.as_ref())
                .map(|s| Separator { terminal: terminal(s), trailing: repeat.trailing }),
        },
    }
}

/// Compares the languages on sentences of each, and on mutations of those. Gives the new text.
fn assert_same_language(old: &Cfg, rewritten: &Rewritten) -> String {
    let (new, mut rng) = (to_cfg(&rewritten.grammar, old), fastrand::Rng::with_seed(5));
    let recognisers = [Recogniser::new(old), Recogniser::new(&new)];
    for sentences in [Sentences::new(old), Sentences::new(&new)] {
        for choices in 0..6 {
            let valid = sentences.valid(&mut rng, choices);
            for input in [sentences.mutate(&mut rng, &valid), valid].iter().filter(|i| i.len() < 10)
            {
                let [before, after] = [0, 1].map(|side| recognisers[side].recognise(input));
                assert_eq!(before, after, "{}\n{}\n{}", old.body(), new.body(), old.text(input));
            }
        }
    }
    new.notation("LL(1)")
}

#[test]
fn removing_left_recursion_keeps_the_language() {
    let mut rewritten_count = 0;
    for cfg in random_grammars(4, 200) {
        let grammar = read(&cfg.notation("LL(1)")).grammar;
        let was_recursive = matches!(Parser::build(&grammar), Ok(Parser::LeftRecursive { .. }));
        let rewritten =
            remove_left_recursion(&grammar).unwrap_or_else(|_| panic!("{}", cfg.body()));
        assert_eq!(!rewritten.changed.is_empty(), was_recursive, "{}", cfg.body());
        let size: usize =
            rewritten.changed.iter().map(|&r| rewritten.grammar.show_rule(r).len()).sum();
        // The naive recogniser is too slow for the rare huge results.
        if was_recursive && size < 600 {
            let parser = Parser::build(&read(&assert_same_language(&cfg, &rewritten)).grammar);
            assert!(matches!(parser, Ok(Parser::Ll { .. })), "{}", cfg.body());
            rewritten_count += 1;
        }
    }
    assert!(rewritten_count > 60);
}

#[test]
fn left_factoring_keeps_the_language() {
    let mut rewritten_count = 0;
    for cfg in random_grammars(6, 300) {
        let rewritten = left_factor(&read(&cfg.notation("LL(1)")).grammar);
        if !rewritten.changed.is_empty() {
            for rule in &to_cfg(&read(&assert_same_language(&cfg, &rewritten)).grammar, &cfg).rules
            {
                let firsts: Vec<_> = rule.alternatives.iter().filter_map(|a| a.first()).collect();
                let repeats =
                    (0..firsts.len()).any(|index| firsts[..index].contains(&firsts[index]));
                assert!(!repeats, "{}", cfg.body());
            }
            rewritten_count += 1;
        }
    }
    assert!(rewritten_count > 60);
}

/// The changed rules, and the lines of the alternatives that lost their code.
fn rewrite(rules: &str, how: impl Fn(&Grammar) -> Rewritten) -> (Vec<String>, Vec<usize>) {
    let reading = read(&format!("grammar G; {rules}"));
    let Rewritten { grammar, changed, dropped_actions } = how(&reading.grammar);
    let lines =
        dropped_actions.iter().map(|&(_, place)| reading.source.line(place).unwrap().number);
    (changed.iter().map(|&rule| grammar.show_rule(rule)).collect(), lines.collect())
}

#[test]
fn rewritten_rules_read_well() {
    let unrolled = |rules| rewrite(rules, |grammar| remove_left_recursion(grammar).unwrap()).0;
    assert_eq!(unrolled(r#"a ::= a "+" b | b; b ::= "n";"#), [r#"a ::= b ("+" b)*;"#]);
    assert_eq!(unrolled(r#"a ::= a "x" | "x";"#), [r#"a ::= "x"+;"#]);
    assert_eq!(unrolled(r#"a ::= a "x" | ();"#), [r#"a ::= "x"*;"#]);
    assert_eq!(unrolled(r#"a ::= (a ".")? "x";"#), [r#"a ::= "x" ("." "x")*;"#]);
    assert_eq!(unrolled(r#"#[operators] a ::= a "+" a | "n";"#), [""; 0]);
    let hidden = r#"s ::= set | call; set ::= "id" "=" s; call ::= "id" "(" ")";"#;
    assert_eq!(rewrite(hidden, left_factor).0, [r#"s ::= "id" ("=" s | "(" ")");"#]);
}

#[test]
fn rewrites_name_the_actions_that_they_drop() {
    let rules = r#"s -> u8 ::= "a" "b" => { 1 }
                             | "c" => { 2 }
                             | "a" "d" => { 3 };"#;
    assert_eq!(rewrite(rules, left_factor).1, [1, 3]);
}

#[test]
fn a_rewrite_that_would_be_huge_is_refused() {
    let rule = |n| format!(r#"r{n} ::= r{0} "a" | r{0} "b" | "c";"#, (n + 1) % 40);
    let grammar = read(&format!("grammar G; {}", String::from_iter((0..40).map(rule)))).grammar;
    assert_eq!(remove_left_recursion(&grammar).unwrap_err().code, "rewrite-too-large");
}
