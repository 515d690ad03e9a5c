//! Every example is a real input of the grammar, and claims no more than it shows.

use crate::support::cfg::{Cfg, Item};
use crate::support::earley::Recogniser;
use crate::support::{random, textbook};
use crate::{CLASSES, Explained, explained, random_grammars};
use grammar_core::bnf::{Role, Sets};
use grammar_core::explain::{Label, Likeness, Reading, Tree};
use grammar_core::model::{Class, Grammar, LrClass, TokenId};
use std::collections::BTreeSet;

fn terminal(cfg: &Cfg, grammar: &Grammar, token: TokenId) -> usize {
    let literal = grammar.tokens[token].literal.as_ref();
    cfg.terminals.iter().position(|terminal| Some(terminal) == literal).unwrap()
}

/// Checks each rule's node against its alternative, and gives the tree's topmost tokens and rules.
fn check_tree(cfg: &Cfg, grammar: &Grammar, tree: &Tree, leaves: &mut Vec<TokenId>) -> Vec<Item> {
    let start = leaves.len();
    let parts: Vec<_> =
        tree.children.iter().flat_map(|c| check_tree(cfg, grammar, c, leaves)).collect();
    let symbols = match tree.label {
        Label::Token(token) => {
            leaves.push(token);
            vec![Item::Terminal(terminal(cfg, grammar, token))]
        }
        Label::Rule(taken) => {
            let written = &cfg.rules[taken.rule.0 as usize].alternatives[taken.index];
            assert!(
                ends(written, &parts, [0].into()).contains(&parts.len()),
                "{}{tree:#?}",
                cfg.body()
            );
            vec![Item::Rule(taken.rule.0 as usize)]
        }
        Label::Item(_) => parts,
    };
    assert_eq!(tree.tokens, start..leaves.len());
    symbols
}

/// Where in `symbols` a match of `items` can end, if it starts at one of `at`.
fn ends(items: &[Item], symbols: &[Item], at: BTreeSet<usize>) -> BTreeSet<usize> {
    items.iter().fold(at, |at, item| match item {
        Item::Terminal(_) | Item::Rule(_) => {
            at.iter().filter(|&&at| symbols.get(at) == Some(item)).map(|at| at + 1).collect()
        }
        Item::Group(choices) => choices.iter().flat_map(|c| ends(c, symbols, at.clone())).collect(),
        Item::Optional(item) => &ends(&[*item.clone()], symbols, at.clone()) | &at,
        Item::Repeat { item, at_least_one, separator } => {
            let between = Vec::from_iter(separator.map(|s| Item::Terminal(s.terminal)));
            let mut all = if *at_least_one { BTreeSet::new() } else { at.clone() };
            let mut next = at;
            while !next.is_empty() {
                let after_item = ends(&[*item.clone()], symbols, next);
                next = ends(&between, symbols, after_item.clone());
                all.extend(after_item);
                all.extend(next.iter().filter(|_| separator.is_some_and(|s| s.trailing)));
            }
            all
        }
    })
}

/// The trees do not show which way such a group took to match nothing.
fn has_twice_empty_group(grammar: &Grammar) -> bool {
    let mut found = false;
    let bnf = grammar_core::lower::for_ll(grammar).unwrap();
    let sets = Sets::new(&bnf);
    for group in bnf.nonterminals.iter().filter(|n| matches!(n.role, Role::Group | Role::Optional))
    {
        let empty =
            group.productions.iter().filter(|&&p| sets.is_nullable(&bnf.productions[p].rhs));
        found |= empty.count() > 1;
    }
    found
}

/// Returns the likeness of each example.
fn check_examples(cfg: &Cfg, explained: &Explained) -> Vec<Likeness> {
    let Explained { text, grammar, causes, parser } = explained;
    let (recogniser, mut seen) = (Recogniser::new(cfg), Vec::new());
    let is_rewritten = matches!(parser, grammar_core::parser::Parser::LeftRecursive { .. });
    for cause in causes.iter().filter(|cause| cause.diagnostic.code != "left-recursion") {
        let example = cause.example.as_ref().unwrap_or_else(|| panic!("no example for\n{text}"));
        for Reading { input, tree, .. } in &example.readings {
            let sentence: Vec<_> =
                input.iter().map(|&token| terminal(cfg, grammar, token)).collect();
            assert_eq!(recogniser.recognise(&sentence), Ok(()), "{text}");
            if !is_rewritten {
                let mut leaves = Vec::new();
                assert_eq!(check_tree(cfg, grammar, tree, &mut leaves), [Item::Rule(0)], "{text}");
                assert_eq!(leaves, *input, "{text}");
            }
        }
        let [a, b] = &example.readings;
        let lookahead = match grammar.class {
            Class::Ll(k) => k.into(),
            Class::Lr(class) => usize::from(class != LrClass::Lr0),
        };
        let visible =
            |r: &Reading| (r.dot, r.input[..r.input.len().min(r.dot + lookahead)].to_vec());
        match example.likeness {
            Likeness::Ambiguous => {
                assert_eq!((&a.input, a.dot), (&b.input, b.dot), "{text}");
                assert!(a.tree != b.tree || has_twice_empty_group(grammar), "{text}");
            }
            Likeness::SameStart => assert_eq!(visible(a), visible(b), "{text}"),
            Likeness::Apart => {
                let forgets = matches!(grammar.class, Class::Lr(LrClass::Slr1 | LrClass::Lalr1));
                assert!(forgets, "{text}");
            }
        }
        let says_so = format!("{:?}", cause.diagnostic).contains("ambiguous");
        assert_eq!(says_so, example.likeness == Likeness::Ambiguous, "{text}");
        seen.push(example.likeness);
    }
    seen
}

#[test]
fn examples_of_random_grammars_are_derivable() {
    let (mut seen, mut rng) = (Vec::new(), fastrand::Rng::with_seed(2));
    for (index, mut cfg) in random_grammars(1, 150).enumerate() {
        if index % 5 == 0 {
            random::add_precedence(&mut rng, &mut cfg);
        }
        seen.extend(check_examples(&cfg, &explained(&cfg.notation(CLASSES[index / 2 % 6]))));
    }
    for likeness in [Likeness::Ambiguous, Likeness::SameStart] {
        assert!(seen.iter().filter(|&&other| other == likeness).count() > 20, "{likeness:?}");
    }
}

#[test]
fn of_the_textbook_grammars_just_the_ambiguous_ones_are_called_so() {
    let mut ambiguous = BTreeSet::new();
    for row in textbook::all() {
        for class in CLASSES {
            let seen = check_examples(&row.cfg, &explained(&row.cfg.notation(class)));
            ambiguous.extend(seen.contains(&Likeness::Ambiguous).then_some(row.name));
        }
    }
    assert_eq!(Vec::from_iter(ambiguous), ["dangling_else", "expr_ambiguous", "not_disjoint"]);
}
