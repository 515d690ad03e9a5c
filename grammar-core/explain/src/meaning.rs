//! Checks that a fix keeps the meaning of what had only one.
//!
//! A conflict is a choice between two readings of *some* input. But settling it also removes that
//! choice for input in which only the losing one leads anywhere. With `e ::= ID | ID "{" "}" |
//! "if" e "{" "}"`, always going on at `ID • {` refuses `if ID { }`, which had one parse.
//!
//! So sentences that come to the conflict are parsed before and after the fix. No search could prove
//! that none is lost. This one is bounded by [`limits::MEANING_STEPS`], and tries short ones first.

use super::facts::Facts;
use super::pairs::ConflictPair;
use super::parses::{AtConflict, Backtracker, Parses, Sentence};
use super::sentences::SentenceMaker;
use grammar_automata::parser::Parser;
use grammar_base::limits;
use grammar_base::model::{Associativity, Grammar, TokenId};
use std::collections::HashSet;

/// How many sentences are derived with each number of detours, and the most of those.
const TRIES_PER_DETOUR: usize = 64;
const DETOURS: usize = 6;
/// A prime, which spreads the tries over a long list of conflicts.
const STRIDE: usize = 1_009;

/// What a change does to the sentences of a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Keeps,
    Refuses(Vec<TokenId>),
    /// It overrules a precedence line, or its marks overrule each other.
    Regroups,
}

/// A parser with conflicts, to compare others with.
pub struct Original<'o> {
    pub grammar: &'o Grammar,
    pub parser: &'o Parser,
    pub facts: &'o Facts<'o>,
    /// The conflicts that a fix is meant for, and those that it may settle as well.
    pub own: &'o [ConflictPair],
    pub others: &'o [ConflictPair],
}

impl Original<'_> {
    /// With `keeps_rules`, the trees of `changed` must be the same too.
    pub fn compare(&self, changed: &Parser, at_conflict: AtConflict, keeps_rules: bool) -> Effect {
        if tokens_with_no_choice(changed) > tokens_with_no_choice(self.parser) {
            return Effect::Regroups;
        }
        let mut before = Backtracker::new(self.parser, AtConflict::TryAll);
        let mut after = Backtracker::new(changed, at_conflict);
        let mut maker = SentenceMaker::new(self.facts);
        let mut seen = HashSet::new();
        let has_nonassoc =
            self.grammar.levels.iter().any(|it| it.associativity == Associativity::NonAssoc);
        let mut lost: Option<Vec<TokenId>> = None;
        for round in 0..(DETOURS + 1) * TRIES_PER_DETOUR {
            let is_spent = maker.steps + before.steps + after.steps > limits::MEANING_STEPS;
            // Once one is lost, only the sentences with as few detours could be shorter.
            if is_spent || lost.is_some() && round % TRIES_PER_DETOUR == 0 {
                break;
            }
            let Some(sentence) = self.sentence(&mut maker, round) else { continue };
            let is_longer = lost.as_ref().is_some_and(|lost| lost.len() <= sentence.tokens.len());
            if is_longer || !seen.insert((sentence.entry, sentence.tokens.clone())) {
                continue;
            }
            let now = after.parses(&sentence);
            if now != Parses::None && !keeps_rules {
                continue;
            }
            match (before.parses(&sentence), now) {
                (Parses::One(shape), Parses::One(other)) if shape != other => {
                    return Effect::Regroups;
                }
                // `nonassoc` is meant to refuse `a < b < c`, which has two parses until it applies.
                (Parses::Several, _) if has_nonassoc => {}
                (Parses::One(_) | Parses::Several, Parses::None) => lost = Some(sentence.tokens),
                _ => {}
            }
        }
        lost.map_or(Effect::Keeps, Effect::Refuses)
    }

    /// The two choices of each conflict take turns. Every fourth pair is of another cause. Another
    /// fourth only passes nearby, because a mark on `x?` also makes its choice earlier.
    fn sentence(&self, maker: &mut SentenceMaker, round: usize) -> Option<Sentence> {
        let turn = round / 2;
        let side = round % 2;
        let pair = match (turn % 4, self.own.len(), self.others.len()) {
            (3, _, others @ 1..) => &self.others[turn / 4 % others],
            (_, 0, _) => return None,
            (_, own, _) => &self.own[turn * STRIDE % own],
        };
        let choice = pair.choices[side];
        let detours = round / TRIES_PER_DETOUR;
        if turn % 4 == 2 {
            let neighbour = maker.neighbour(choice)?;
            return maker.sentence(neighbour, None, detours);
        }
        let next = maker.pick(&Vec::from_iter(pair.tokens.iter()))?;
        maker.sentence(choice, Some(next), detours)
    }
}

/// How often `#[greedy]` marks have removed all the actions that a state had on a token.
fn tokens_with_no_choice(parser: &Parser) -> usize {
    let Parser::Lr { table, .. } = parser else { return 0 };
    if table.used_greedy.is_empty() {
        return 0;
    }
    let mut count = 0;
    for (id, state) in table.states.entries() {
        let has_no_action = |token: &_| table.action(id, *token).is_none();
        for (_, lookahead) in &state.reductions {
            count += lookahead.iter().filter(has_no_action).count();
        }
    }
    count
}
