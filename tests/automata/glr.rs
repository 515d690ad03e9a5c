//! The class `GLR` on random grammars, against an Earley recogniser and a backtracking parser.

use crate::support::cfg::Cfg;
use crate::support::earley::Recogniser;
use crate::support::random::{self, Sentences, Shape};
use crate::{literal, seeds};
use grammar_core::bnf::{Bnf, ProductionId, Symbol};
use grammar_core::lr::{Action, StateId, Table};
use grammar_core::model::{Grammar, TokenId};
use grammar_core::parser::Parser;
use grammar_core::{front, pack};
use grammar_runtime::__private::{
    External, Failures, Lexeme, Listener, Origin, Strategy, Tables, parse_lr, recover,
};
use grammar_runtime::Span;
use std::collections::BTreeSet;

/// A parse in postfix order.
#[derive(Clone, Debug, Default, PartialEq)]
struct Moves(Vec<Move>);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    Shift(TokenId),
    Reduce(ProductionId),
}

impl<S> Listener<S> for Moves {
    fn shift(&mut self, token: Lexeme, _: Origin, _: &mut S) {
        self.0.push(Move::Shift(TokenId(token.kind.into())));
    }

    fn reduce(&mut self, _: &Tables, reduction: u16) -> Result<(), Span> {
        self.0.push(Move::Reduce(ProductionId(reduction.into())));
        Ok(())
    }
}

impl Moves {
    /// The tokens that these derive from the start, by the productions alone.
    fn derived(&self, bnf: &Bnf) -> Vec<TokenId> {
        let (mut symbols, mut tokens) = (Vec::new(), Vec::new());
        for &made in &self.0 {
            match made {
                Move::Shift(token) => {
                    symbols.push(Symbol::Token(token));
                    tokens.push(token);
                }
                Move::Reduce(id) => {
                    let production = &bnf.productions[id];
                    assert_eq!(
                        symbols.split_off(symbols.len() - production.rhs.len()),
                        production.rhs
                    );
                    symbols.push(Symbol::Nonterminal(production.lhs));
                }
            }
        }
        assert_eq!(symbols, bnf.productions[bnf.starts[0]].rhs);
        tokens
    }
}

/// The first parse, with the choices of each fork tried in order. `None` if it takes too long to find.
fn backtrack(bnf: &Bnf, table: &Table, input: &[TokenId]) -> Option<Moves> {
    let mut attempts: Vec<(Vec<StateId>, usize, Moves)> =
        vec![(vec![table.starts[0]], 0, Moves::default())];
    for _ in 0..500 {
        let (stack, read, moves) = attempts.pop().expect("the input is valid");
        let (state, token) =
            (stack[stack.len() - 1], input.get(read).copied().unwrap_or(TokenId::END));
        let fork = table.forks_in(state).iter().find(|fork| fork.conflict.token == token);
        let actions =
            fork.map_or(Vec::from_iter(table.action(state, token)), |it| it.choices.clone());
        for action in actions.into_iter().rev() {
            let (mut stack, mut moves) = (stack.clone(), moves.clone());
            if let Action::Shift(next) = action {
                stack.push(next);
                moves.0.push(Move::Shift(token));
                attempts.push((stack, read + 1, moves));
            } else if let Action::Reduce(id) = action {
                if bnf.starts.contains(&id) {
                    return Some(moves);
                }
                let production = &bnf.productions[id];
                stack.truncate(stack.len() - production.rhs.len());
                stack.extend(
                    table.transition(stack[stack.len() - 1], Symbol::Nonterminal(production.lhs)),
                );
                moves.0.push(Move::Reduce(id));
                attempts.push((stack, read, moves));
            }
        }
    }
    None
}

fn build(cfg: &Cfg, class: &str) -> Option<(Grammar, Parser)> {
    let grammar = front::read_str(&cfg.notation(class)).unwrap().grammar;
    match Parser::build(&grammar) {
        Ok(parser) => Some((grammar, parser)),
        Err(error) => {
            assert_eq!(error.code, "cyclic-rule");
            None
        }
    }
}

#[test]
fn takes_what_earley_does_and_gives_the_first_derivation() {
    let (mut valid, mut invalid, mut ordered, mut unrepaired) = (0, 0, 0, 0);
    for (index, mut rng) in seeds(500).enumerate() {
        let cfg = random::grammar(&mut rng, [Shape::BNF, Shape::EBNF][index % 2]);
        let Some((grammar, parser)) = build(&cfg, "GLR").filter(|it| it.1.has_forks()) else {
            continue;
        };
        let Parser::Lr { bnf, table } = &parser else { unreachable!() };
        let packed = pack::parser(&grammar, &parser).unwrap();
        let (tables, sentences, earley) =
            (Tables::lr(&packed), Sentences::new(&cfg), Recogniser::new(&cfg));
        for round in 0..16 {
            let mut sentence = sentences.valid(&mut rng, round % 8);
            if round % 2 == 1 {
                sentence = sentences.mutate(&mut rng, &sentence);
            }
            sentence.truncate(16);
            let context = format!("`{}` by\n{}", cfg.text(&sentence), cfg.body());
            let input: Vec<_> =
                sentence.iter().map(|&it| literal(&grammar, &cfg.terminals[it])).collect();
            let source =
                || External::new(input.iter().map(|it| it.0 as u16), |kind: u16| (kind, kind));
            let (mut moves, mut recovered) = (Moves::default(), Moves::default());
            let parsed = parse_lr(&tables, 0, source(), &mut moves);
            let is_finished = recover(&tables, 0, &mut source(), &mut recovered, Strategy::Full);
            match (parsed, earley.recognise(&sentence)) {
                (Ok(_), Ok(())) => {
                    assert_eq!(
                        (moves.derived(bnf), &moves),
                        (input.clone(), &recovered),
                        "{context}"
                    );
                    if let Some(first) = backtrack(bnf, table, &input) {
                        assert_eq!(moves, first, "{context}");
                        ordered += 1;
                    }
                    valid += 1;
                }
                (Err(report), Err(rejection)) => {
                    let error = Failures::<String>::stopping().error(report);
                    let name = |it: &Option<usize>| {
                        it.map_or("end of input".into(), |it| format!("`{}`", cfg.terminals[it]))
                    };
                    let expected: BTreeSet<_> = rejection.expected.iter().map(name).collect();
                    let found = (error.span().start, error.expected().map(String::from).collect());
                    assert_eq!(found, (rejection.position, expected), "{context}");
                    if is_finished {
                        assert_ne!(recovered.derived(bnf), input, "{context}");
                    }
                    (invalid, unrepaired) = (invalid + 1, unrepaired + usize::from(!is_finished));
                }
                (parsed, verdict) => panic!("{} against {verdict:?} on {context}", parsed.is_ok()),
            }
        }
    }
    assert!(valid > 1_000 && invalid > 500 && ordered > valid / 2, "{valid}, {invalid}, {ordered}");
    assert!(100 * unrepaired < invalid, "{unrepaired} of {invalid} have no repair");
}

#[test]
fn has_the_tables_of_lalr_where_that_has_no_conflict() {
    let mut compared = 0;
    for mut rng in seeds(300) {
        let cfg = random::grammar(&mut rng, Shape::EBNF);
        let Some((grammar, lalr)) = build(&cfg, "LALR(1)").filter(|it| !it.1.has_conflicts())
        else {
            continue;
        };
        let (_, glr) = build(&cfg, "GLR").unwrap();
        assert_eq!(pack::parser(&grammar, &lalr), pack::parser(&grammar, &glr), "{}", cfg.body());
        compared += 1;
    }
    assert!(compared > 50, "{compared}");
}
