//! Where to put `#[fork]`, and the warning for a fork whose choices can all succeed.

use super::conflict::Wording;
use super::example::Likeness;
use super::facts::Facts;
use super::pairs::{self, ConflictPair};
use super::search::{self, Query};
use super::{Line, edit, site, with_samples};
use grammar_automata::bnf::Bnf;
use grammar_automata::lr::{Action, Fork, Item, Table};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use grammar_base::model::{AlternativeRef, Grammar, Place};

/// How many pairs of choices are searched for an ambiguity. They share the steps of one search.
const PAIRS_TRIED: usize = 12;
const WARNINGS_SHOWN: usize = 3;

/// The alternatives that a mark could go on, given what is around each choice. The outermost that only
/// one choice needs come first, since they are what the input must decide between.
pub(super) fn places(facts: &Facts, spines: &[Vec<Item>; 2]) -> Vec<AlternativeRef> {
    let [first, second] = spines.each_ref().map(|spine| -> Vec<_> {
        spine.iter().filter_map(|item| facts.bnf.productions[item.production].alternative).collect()
    });
    let own = |ours: &[AlternativeRef], theirs: &[AlternativeRef]| {
        ours.iter().copied().rfind(|it| !theirs.contains(it))
    };
    let outermost = own(&second, &first).into_iter().chain(own(&first, &second));
    let mut places = Vec::new();
    for place in outermost.chain(second.first().copied()).chain(first.first().copied()) {
        if !places.contains(&place) {
            places.push(place);
        }
    }
    places
}

pub(super) fn mark(original: &Grammar, at: AlternativeRef) -> Grammar {
    let mut grammar = original.clone();
    let place = site::alternative(original, at).place;
    edit::at_place(&mut grammar, place, &|alternative| alternative.fork = Some(place));
    grammar
}

pub(super) fn ambiguities(
    grammar: &Grammar,
    bnf: &Bnf,
    table: &Table,
    line: Line,
) -> Vec<Diagnostic> {
    if table.forks.is_empty() {
        return Vec::new();
    }
    let grammar = &with_samples(grammar);
    let facts = Facts::new(grammar, bnf);
    let mut pairs = pairs::lr_pairs(bnf, table, table.forks.iter().map(|fork| &fork.conflict));
    // The pairs of one alternative's end are much alike, so one stands for them.
    pairs.dedup_by_key(|pair| bnf.productions[pair.choices[0].production].place);
    pairs.truncate(PAIRS_TRIED);
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for pair in &pairs {
        let tokens = [pair.tokens.clone()];
        let query = Query { budget: limits::EXAMPLE_STEPS / pairs.len(), ..pair.query(&tokens) };
        let Some(steps) = search::ambiguity(&facts, &query) else { continue };
        let wording = Wording::new(grammar, &facts, pair, Likeness::Ambiguous, &steps, line);
        let mut forks =
            table.forks.iter().filter(|fork| fork.conflict.token == wording.lookahead[0]);
        let Some((winner, mark)) = forks.find_map(|fork| winner(bnf, fork, pair)) else {
            continue;
        };
        let warning = wording.fork_warning(winner, mark);
        if warnings.iter().all(|other| other.place != warning.place) {
            warnings.push(warning);
        }
        if warnings.len() == WARNINGS_SHOWN {
            break;
        }
    }
    warnings
}

/// If `fork` has both choices of `pair`: which of them it prefers, and its mark.
fn winner(bnf: &Bnf, fork: &Fork, pair: &ConflictPair) -> Option<(usize, Option<Place>)> {
    let rank = |Item { production, dot }: Item| {
        let reduces = bnf.productions[production].rhs.len() == dot as usize;
        fork.choices.iter().position(|action| match *action {
            Action::Reduce(other) => reduces && other == production,
            _ => !reduces,
        })
    };
    Some((usize::from(rank(pair.choices[1])? < rank(pair.choices[0])?), fork.mark))
}
