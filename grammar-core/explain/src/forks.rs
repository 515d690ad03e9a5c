//! Where to put `#[fork]`, and the warning for a fork whose choices can all succeed.

use super::atlas::Atlas;
use super::clash::{self, Clash};
use super::conflict::Teller;
use super::example::Likeness;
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
pub(super) fn places(atlas: &Atlas, spines: &[Vec<Item>; 2]) -> Vec<AlternativeRef> {
    let [first, second] = spines.each_ref().map(|spine| -> Vec<_> {
        spine.iter().filter_map(|item| atlas.bnf.productions[item.production].alternative).collect()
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
    let (mut grammar, place) = (original.clone(), site::alternative(original, at).place);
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
    let atlas = Atlas::new(grammar, bnf);
    let mut clashes = clash::lr_clashes(bnf, table, table.forks.iter().map(|fork| &fork.conflict));
    // The pairs of one alternative's end are much alike, so one stands for them.
    clashes.dedup_by_key(|clash| bnf.productions[clash.choices[0].production].place);
    clashes.truncate(PAIRS_TRIED);
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for clash in &clashes {
        let tokens = [clash.tokens.clone()];
        let query = Query { budget: limits::EXAMPLE_STEPS / clashes.len(), ..clash.query(&tokens) };
        let Some(steps) = search::ambiguity(&atlas, &query) else { continue };
        let teller = Teller::new(grammar, &atlas, clash, Likeness::Ambiguous, &steps, line);
        let mut forks =
            table.forks.iter().filter(|fork| fork.conflict.token == teller.lookahead[0]);
        let Some((winner, mark)) = forks.find_map(|fork| winner(bnf, fork, clash)) else {
            continue;
        };
        let warning = teller.fork_warning(winner, mark);
        if warnings.iter().all(|other| other.place != warning.place) {
            warnings.push(warning);
        }
        if warnings.len() == WARNINGS_SHOWN {
            break;
        }
    }
    warnings
}

/// If `fork` has both choices of `clash`: which of them it prefers, and its mark.
fn winner(bnf: &Bnf, fork: &Fork, clash: &Clash) -> Option<(usize, Option<Place>)> {
    let rank = |Item { production, dot }: Item| {
        let reduces = bnf.productions[production].rhs.len() == dot as usize;
        fork.choices.iter().position(|action| match *action {
            Action::Reduce(other) => reduces && other == production,
            _ => !reduces,
        })
    };
    Some((usize::from(rank(clash.choices[1])? < rank(clash.choices[0])?), fork.mark))
}
