//! `#[operators]` under LL: precedence climbing, written as a grammar.
//!
//! ```text
//! rule(level) ::= operand loop(level)
//! loop(level) ::= operator loop(level) | ε
//! operator    ::= "+" rule(level of "+") | …
//! ```
//!
//! `loop(level)` takes just the operators that an LR parser would shift while it holds a finished
//! alternative of that level, and stops before those on which it would reduce. So both build the
//! same tree. The rule itself is the copy that no operator encloses, and takes them all.

use super::builder::Sequence;
use super::ll::Lowering;
use crate::bnf::*;
use crate::diagnostic::Diagnostic;
use crate::model::*;
use crate::sort::Sort;

/// The parts of one `#[operators]` rule.
pub(super) struct Operators {
    operand: NonterminalId,
    groups: Vec<Group>,
    contexts: Vec<Context>,
}

/// Left-recursive alternatives that every loop treats alike.
struct Group {
    nonterminal: NonterminalId,
    /// The level of their first token; `None` for an alternative that starts with none.
    level: Option<Option<LevelId>>,
    greedy: Option<Place>,
}

struct Context {
    enclosing: Enclosing,
    whole: NonterminalId,
    operator_loop: NonterminalId,
}

#[derive(Clone, Copy, PartialEq)]
enum Enclosing {
    Nothing,
    Alternative(Option<LevelId>),
}

impl<'g> Lowering<'g> {
    pub(super) fn operator_rule(&mut self, rule: RuleId) {
        let whole = NonterminalId(rule.0);
        let operand = self.out.sibling(whole, Role::Operand);
        self.operators.push(Operators { operand, groups: Vec::new(), contexts: Vec::new() });
        self.add_context(Enclosing::Nothing, whole);
        for (index, alternative) in self.out.grammar.rules[rule].alternatives.iter().enumerate() {
            self.out.current.index = index;
            match alternative.items.as_slice() {
                [Item { kind: ItemKind::Rule(first), .. }, _, ..] if *first == rule => {
                    self.infix(whole, alternative);
                }
                _ => self.alternative(operand, alternative, true),
            }
        }
    }

    /// The rule, as the last operand of an alternative at `level`.
    pub(super) fn right_operand(&mut self, level: Option<LevelId>) -> NonterminalId {
        let enclosing = Enclosing::Alternative(level);
        if let Some(context) = self.current().contexts.iter().find(|c| c.enclosing == enclosing) {
            return context.whole;
        }
        let whole = self.out.sibling(NonterminalId(self.out.current.rule.0), Role::Rule);
        self.add_context(enclosing, whole);
        whole
    }

    fn current(&mut self) -> &mut Operators {
        self.operators.last_mut().expect("only an #[operators] rule has operands")
    }

    fn add_context(&mut self, enclosing: Enclosing, whole: NonterminalId) {
        let operator_loop = self.out.sibling(whole, Role::OperatorLoop);
        let operand = self.current().operand;
        self.link(whole, &[operand, operator_loop]);
        self.current().contexts.push(Context { enclosing, whole, operator_loop });
    }

    /// Adds `lhs ::= rhs`, which belongs to no alternative.
    fn link(&mut self, lhs: NonterminalId, rhs: &[NonterminalId]) -> ProductionId {
        let (place, mut sequence) = (self.out.bnf.nonterminals[lhs].place, Sequence::default());
        if self.out.bnf.nonterminals[lhs].role.extends_value() {
            sequence.push(Symbol::Nonterminal(lhs), place, false);
        }
        let production = self.out.scaffold(lhs, &sequence, place);
        self.out.bnf.productions[production].alternative = None;
        rhs.iter().for_each(|&next| self.go_on(production, next, place));
        production
    }

    /// Adds a left-recursive alternative. In `e ("+" | "*") e` each operator has its own level,
    /// so a group there is written out.
    fn infix(&mut self, whole: NonterminalId, alternative: &'g Alternative) {
        let items = self.out.current_items(alternative);
        let operator = items[1].0;
        let choices = match &operator.kind {
            ItemKind::Group(choices) if choices.iter().all(|choice| !choice.items.is_empty()) => {
                let alone = |choice: &Alternative| ItemKind::Group(vec![choice.clone()]);
                let (place, binding) = (operator.place, &operator.binding);
                let item = |kind| Item { binding: binding.clone(), ..Item::new(place, kind) };
                choices.iter().map(alone).map(item).collect()
            }
            _ => vec![operator.clone()],
        };
        for choice in &choices {
            let mut items = items.clone();
            items[1].0 = choice;
            let mut sequence = Sequence::default();
            sequence.enter(alternative);
            self.items(&mut sequence, &items[..1], false);
            self.items(&mut sequence, &items[1..], true);
            self.out.finish_alternative(&mut sequence);
            let group = self.group_for(whole, sequence.symbols.get(1), alternative.greedy);
            self.out.production(group, sequence, alternative.place);
        }
    }

    fn group_for(
        &mut self,
        whole: NonterminalId,
        first: Option<&Symbol>,
        greedy: Option<Place>,
    ) -> NonterminalId {
        let level = match first {
            Some(Symbol::Token(token)) => Some(self.out.grammar.tokens[*token].level),
            _ => None,
        };
        let alike =
            |group: &&Group| level.is_some() && (group.level, group.greedy) == (level, greedy);
        if let Some(group) = self.current().groups.iter().find(alike) {
            return group.nonterminal;
        }
        let nonterminal = self.out.sibling(whole, Role::Operator);
        self.current().groups.push(Group { nonterminal, level, greedy });
        nonterminal
    }

    /// Fills in the loops, which must wait until every rule's first tokens are known.
    pub(super) fn close_operator_loops(&mut self) -> Result<(), Diagnostic> {
        if self.operators.is_empty() {
            return Ok(());
        }
        let sets = Sets::new(&self.out.bnf);
        for operators in std::mem::take(&mut self.operators) {
            self.out.current.rule = self.out.bnf.nonterminals[operators.operand].rule;
            for context in &operators.contexts {
                let mut no_stop = TokenSet::new();
                for group in &operators.groups {
                    self.add_to_loop(context, group, &sets.first[group.nonterminal], &mut no_stop);
                }
                let stop = self.link(context.operator_loop, &[]);
                self.out.bnf.productions[stop].not_before = no_stop;
                self.out.check_size()?;
            }
        }
        self.out.bnf.used_levels.order();
        self.out.bnf.used_levels.dedup();
        Ok(())
    }

    /// A token that precedence does not settle is left to both going on and stopping: a conflict.
    fn add_to_loop(
        &mut self,
        to: &Context,
        group: &Group,
        first: &TokenSet,
        no_stop: &mut TokenSet,
    ) {
        let mut not_before = TokenSet::new();
        if let (Enclosing::Alternative(level), None) = (to.enclosing, group.greedy) {
            for token in first.iter() {
                let Some(verdict) = self.out.grammar.verdict(level, token) else { continue };
                let levels = [level, self.out.grammar.tokens[token].level];
                self.out.bnf.used_levels.extend(levels.into_iter().flatten());
                not_before.extend((verdict != Verdict::Shift).then_some(token));
                no_stop.extend((verdict != Verdict::Reduce).then_some(token));
            }
        }
        if first.is_empty() || not_before != *first {
            let production = self.link(to.operator_loop, &[group.nonterminal, to.operator_loop]);
            self.out.bnf.productions[production].not_before = not_before;
            self.out.mark_greedy(production, to.operator_loop, group.greedy);
        }
    }
}
