//! Removing left recursion, by Paull's algorithm with a repetition in place of a new rule.
//!
//! In a set of rules that can all start with one another, each is written out in the next until only
//! direct recursion is left. That is then replaced by a repetition:
//!
//! ```text
//! a ::= b "x" | "y";  b ::= a "z";      the grammar
//! a ::= a "z" "x" | "y";                with `b` written out
//! a ::= "y" ("z" "x")*;                 with a repetition
//! ```
//!
//! The algorithm assumes that nothing is empty. Where a rule that can be empty defeats it, that rule is
//! first split into `a ::= a_nonempty?`. The result can be exponentially larger than the grammar, so the
//! work stops at [`limits::REWRITE_STEPS`].

use super::Rewritten;
use super::leading::{FirstSets, Leading};
use super::shape::{any_of, repeated, same, sequence, unfold};
use crate::bitset::BitSet;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Alternative, Grammar, Item, ItemKind, Rule, RuleId};

/// Removes all left recursion, except the direct recursion of `#[operators]` rules.
///
/// The result can be exponentially larger than the grammar; then this gives an error.
pub fn remove_left_recursion(grammar: &Grammar) -> Result<Rewritten, Diagnostic> {
    remove(grammar, None)
}

/// Removes just the left recursion that `rule` takes part in.
pub fn remove_left_recursion_at(grammar: &Grammar, rule: RuleId) -> Result<Rewritten, Diagnostic> {
    remove(grammar, Some(rule))
}

fn remove(grammar: &Grammar, only: Option<RuleId>) -> Result<Rewritten, Diagnostic> {
    let attempt = |split_nullable| {
        let mut remover = Remover {
            grammar: grammar.clone(),
            first_sets: FirstSets::new(grammar),
            only: only.map(|rule| grammar.instances(rule).collect()),
            split: BitSet::new(),
            changed: Vec::new(),
            steps: limits::REWRITE_STEPS,
        };
        if split_nullable {
            remover.split_nullable()?;
        }
        remover.run()?;
        Some(Rewritten::new(grammar, remover.grammar, remover.changed))
    };
    attempt(false).or_else(|| attempt(true)).ok_or_else(|| {
        let message = "without its left recursion, this grammar would be too large";
        Diagnostic::error("rewrite-too-large", grammar.place, message)
            .help("the LR classes, such as `LALR(1)`, take left recursion as it is")
    })
}

struct Remover {
    grammar: Grammar,
    first_sets: FirstSets,
    /// The rules whose cycles are to go, if not all.
    only: Option<Vec<RuleId>>,
    /// The rules that are now just an optional twin.
    split: BitSet<RuleId>,
    changed: Vec<RuleId>,
    steps: usize,
}

impl Remover {
    fn run(&mut self) -> Option<()> {
        for cycle in self.cycles() {
            // The rule written first is rewritten last, and so takes the repetition.
            let members: Vec<RuleId> = cycle.iter().filter(|&r| !self.split.contains(r)).collect();
            let mut done = self.split.clone();
            for &rule in members.iter().rev() {
                self.rewrite(rule, &cycle, &done)?;
                done.insert(rule);
            }
        }
        self.first_sets = FirstSets::new(&self.grammar);
        if self.cycles().is_empty() { Some(()) } else { None }
    }

    /// The sets of rules that can start with one another.
    fn cycles(&self) -> Vec<BitSet<RuleId>> {
        let mut cycles: Vec<BitSet<RuleId>> = Vec::new();
        for (id, leading) in self.first_sets.0.entries() {
            let cycle: BitSet<_> =
                leading.rules.iter().filter(|&r| self.first_sets.0[r].rules.contains(id)).collect();
            let rule = &self.grammar.rules[id];
            let plain = |a: &Alternative| {
                starting_rule(a) == Some(id) || !self.first_sets.of(&a.items).rules.contains(id)
            };
            let allowed = rule.operators.is_some() && rule.alternatives.iter().all(plain);
            let wanted = self.only.as_ref().is_none_or(|only| only.contains(&id));
            if cycle.contains(id) && wanted && !allowed && !cycles.contains(&cycle) {
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// Makes `rule` start with neither itself nor a rule in `done`.
    fn rewrite(&mut self, id: RuleId, cycle: &BitSet<RuleId>, done: &BitSet<RuleId>) -> Option<()> {
        let mut bases = Vec::new();
        let mut tails = Vec::new();
        let mut changed = false;
        let mut work = self.grammar.rules[id].alternatives.clone();
        work.reverse();
        while let Some(alternative) = work.pop() {
            let head = starting_rule(&alternative);
            if head == Some(id) {
                let tail = sequence(alternative.place, &[&alternative.items[1..]]);
                tails.extend(self.nonempty(vec![tail])?);
            } else if head.is_some_and(|head| cycle.contains(head) && !done.contains(head))
                || !self.first_sets.of(&alternative.items).rules.intersects(cycle)
            {
                bases.push(alternative);
                continue;
            } else {
                work.extend(self.unfold(&alternative)?.into_iter().rev());
            }
            changed = true;
        }
        if bases.is_empty() {
            return None;
        }
        if !tails.is_empty() {
            let place = tails[0].place;
            let mut items = any_of(bases[0].place, &bases);
            let tail = any_of(place, &tails);
            let at_least_one = same(&self.grammar, &items, &tail);
            if at_least_one {
                items.clear();
            }
            items.push(repeated(place, tail, at_least_one));
            bases = vec![Alternative::new(place, items)];
        }
        if changed {
            self.replace(id, bases);
        }
        Some(())
    }

    /// Gives each left-recursive rule that can be empty a twin that cannot.
    fn split_nullable(&mut self) -> Option<()> {
        let mut twins = Vec::new();
        for id in self.grammar.rules.ids() {
            if !self.first_sets.0[id].nullable || !self.first_sets.is_left_recursive(id) {
                continue;
            }
            let rule = self.grammar.rules[id].clone();
            let place = rule.place;
            let mut items = Vec::new();
            if !self.first_sets.0[id].tokens.is_empty() {
                let name = self.fresh_name(&rule.name);
                let docs = Vec::new();
                let arguments = Vec::new();
                let twin = Rule { name, docs, arguments, ty: None, entry: None, ..rule };
                let twin = self.grammar.rules.push(twin);
                self.first_sets
                    .0
                    .push(Leading { nullable: false, ..self.first_sets.0[id].clone() });
                let name = Item { silent: true, ..Item::new(place, ItemKind::Rule(twin)) };
                items.push(Item::new(place, ItemKind::Optional(Box::new(name))));
                twins.push(twin);
                if let Some(only) = &mut self.only
                    && only.contains(&id)
                {
                    only.push(twin);
                }
            }
            self.split.insert(id);
            self.replace(id, vec![Alternative::new(place, items)]);
        }
        for twin in twins {
            let alternatives = self.grammar.rules[twin].alternatives.iter();
            let bare = alternatives.map(|a| sequence(a.place, &[&a.items])).collect();
            let alternatives = self.nonempty(bare)?;
            self.replace(twin, alternatives);
        }
        self.first_sets = FirstSets::new(&self.grammar);
        Some(())
    }

    fn fresh_name(&self, name: &str) -> String {
        let stem: String = name.chars().take_while(|&c| c != '!').collect();
        let mut name = stem + "_nonempty";
        while self.grammar.rules.iter().any(|rule| rule.name == name) {
            name.push('_');
        }
        name
    }

    /// Alternatives that match what `work` does, except the empty input.
    fn nonempty(&mut self, mut work: Vec<Alternative>) -> Option<Vec<Alternative>> {
        let mut solid = Vec::new();
        work.reverse();
        while let Some(alternative) = work.pop() {
            let leading = self.first_sets.of(&alternative.items);
            if !leading.nullable {
                solid.push(alternative);
            } else if !leading.tokens.is_empty() {
                work.extend(self.unfold(&alternative)?.into_iter().rev());
            }
        }
        Some(solid)
    }

    fn unfold(&mut self, alternative: &Alternative) -> Option<Vec<Alternative>> {
        let unfolded = unfold(&self.grammar, alternative)?;
        let mut size = 1;
        for item in unfolded.iter().flat_map(|a| &a.items) {
            item.walk(&mut |_| size += 1);
        }
        self.steps = self.steps.checked_sub(size)?;
        Some(unfolded)
    }

    fn replace(&mut self, rule: RuleId, alternatives: Vec<Alternative>) {
        self.grammar.rules[rule].alternatives = alternatives;
        self.grammar.rules[rule].operators = None;
        self.changed.push(rule);
    }
}

fn starting_rule(alternative: &Alternative) -> Option<RuleId> {
    match alternative.items.first()?.kind {
        ItemKind::Rule(rule) => Some(rule),
        _ => None,
    }
}
