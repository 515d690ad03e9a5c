//! Every fix, written out and read again, removes its conflict.

use crate::{CLASSES, explained, random_grammars, read};
use grammar_core::explain::Fix;
use grammar_core::parser::Parser;
use std::collections::BTreeSet;

/// The text of a grammar after a user has followed `fix`.
fn follow(fix: &Fix) -> String {
    let mut text = format!("grammar G: {};\n", fix.grammar.class);
    let is_level = |line: &&str| ["left ", "right "].iter().any(|word| line.starts_with(word));
    text.extend(fix.code.lines().filter(is_level).map(|line| format!("{line}\n")));
    text.extend(fix.grammar.rules.ids().map(|id| fix.grammar.show_rule(id) + "\n"));
    text
}

/// The number of conflicts, counted for each token and pair of choices.
fn trouble(parser: &Parser) -> usize {
    match parser {
        Parser::LeftRecursive { .. } => unreachable!("the fix brought in left recursion"),
        Parser::Ll { bnf, table } => {
            let mut pairs = BTreeSet::new();
            for conflict in &table.conflicts {
                let places =
                    conflict.productions.map(|production| bnf.productions[production].place);
                pairs.extend(conflict.tokens.iter().map(|token| (token, places)));
            }
            pairs.len()
        }
        Parser::Lr { bnf, table } => {
            let mut pairs = BTreeSet::new();
            for conflict in &table.conflicts {
                let places: Vec<_> =
                    conflict.reductions.iter().map(|&p| bnf.productions[p].place).collect();
                pairs.extend(
                    places[1..].iter().map(|&other| (conflict.token, other, Some(places[0]))),
                );
                pairs.extend(
                    places.iter().filter(|_| conflict.shifts).map(|&p| (conflict.token, p, None)),
                );
            }
            pairs.len()
        }
    }
}

fn recursive_rules(parser: &Parser) -> BTreeSet<&str> {
    let Parser::LeftRecursive { bnf, cycles } = parser else { return BTreeSet::new() };
    let lhs = cycles.iter().flatten().map(|&production| bnf.productions[production].lhs);
    lhs.map(|nonterminal| bnf.nonterminals[nonterminal].name.as_str()).collect()
}

#[test]
fn each_offered_fix_removes_its_conflict() {
    let mut kinds = BTreeSet::new();
    for (index, cfg) in random_grammars(3, 200).enumerate() {
        let before =
            explained(&cfg.notation(["LL(1)", "LALR(1)", CLASSES[index / 6 % 6]][index % 3]));
        for cause in &before.causes {
            for fix in &cause.fixes {
                let text = follow(fix);
                let after = Parser::build(&read(&text).grammar).unwrap();
                let edited = Parser::build(&fix.grammar).unwrap();
                assert_eq!(after.has_conflicts(), edited.has_conflicts(), "{text}");
                let context = format!("{}\n{}\n{text}", before.text, fix.advice);
                if cause.diagnostic.code == "left-recursion" {
                    let rule = cause.diagnostic.message.split('`').nth(1).unwrap();
                    assert!(!recursive_rules(&after).contains(rule), "{context}");
                } else if before.causes.len() == 1 || fix.code.is_empty() {
                    assert!(!after.has_conflicts(), "{context}");
                } else if recursive_rules(&before.parser).is_empty() {
                    // Only `edited` has the places by which the choices are counted.
                    assert!(trouble(&edited) < trouble(&before.parser), "{context}");
                }
                let advice = fix.advice.split([':', '`']).next().unwrap();
                kinds.insert(advice.to_owned());
            }
        }
    }
    assert!(kinds.len() >= 8, "{kinds:#?}");
}

#[test]
fn with_greedy_an_otherwise_joins_the_nearest_when() {
    macro_rules! nesting {
        ($($class:tt)*) => {{
            grammar_runtime::grammar! {
                grammar G: $($class)*;
                token ID = r"[a-z]+";
                s -> String
                    ::= "when" c:ID then:s #[greedy] other:("otherwise" s)?
                        => { format!("({c} {then} {})", other.as_deref().unwrap_or("-")) }
                      | "pass" => { "pass".to_owned() };
            }
            G::parse_s("when a when b pass otherwise pass").unwrap()
        }};
    }
    assert_eq!([nesting!(LL(1)), nesting!(LALR(1))], ["(a (b pass pass) -)"; 2]);
}
