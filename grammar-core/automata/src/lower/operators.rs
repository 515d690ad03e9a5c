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

use super::ll::{Lowering, Position};
use super::sequence::Sequence;
use crate::bnf::*;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::*;

/// The parts of one `#[operators]` rule.
pub(super) struct Operators {
    operand: NonterminalId,
    groups: Vec<Group>,
    contexts: Vec<Context>,
}

/// Left-recursive alternatives that every loop treats alike.
struct Group {
    nonterminal: NonterminalId,
    start: GroupStart,
    greedy: Option<Place>,
}

/// What follows the left operand.
#[derive(Clone, Copy, PartialEq)]
enum GroupStart {
    /// A token of this level.
    Token(Option<LevelId>),
    /// A nonterminal, in this alternative.
    Other(AlternativeRef, NonterminalId),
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
        let position = Position { is_outermost: true, ends_operator: true, ..Position::PLAIN };
        for (index, written) in self.out.grammar.rules[rule].alternatives.iter().enumerate() {
            self.out.current.index = index;
            // Ways that start alike go to one nonterminal together, so that they can share that start.
            let mut sorted: Vec<(NonterminalId, Vec<Sequence>)> = Vec::new();
            for way in self.alternative(position) {
                let lhs = match way.symbols[..] {
                    [first, next, ..] if first == Symbol::Nonterminal(whole) => {
                        self.group_for(whole, next, written.greedy)
                    }
                    _ => operand,
                };
                match sorted.last_mut() {
                    Some((last, ways)) if *last == lhs => ways.push(way),
                    _ => sorted.push((lhs, vec![way])),
                }
            }
            for (lhs, ways) in sorted {
                self.add_ways(lhs, ways, written.place, written.greedy.filter(|_| lhs == operand));
            }
        }
    }

    /// Whether `choices`, which come after `before`, are left-recursive alternatives or the
    /// operators of one. In `e ("+" | "*") e` each operator has its own level.
    pub(super) fn holds_operators(&self, before: &Sequence, choices: &[Alternative]) -> bool {
        let rule = self.out.current.rule;
        match before.symbols[..] {
            [] => choices.iter().any(|choice| self.out.grammar.starts_with(choice, rule)),
            [only] if only == Symbol::Nonterminal(NonterminalId(rule.0)) => {
                !choices.is_empty() && choices.iter().all(|choice| !choice.items.is_empty())
            }
            _ => false,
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
        let place = self.out.bnf.nonterminals[lhs].place;
        let mut sequence = Sequence::default();
        if self.out.bnf.nonterminals[lhs].role.extends_value() {
            sequence.push(Symbol::Nonterminal(lhs), place, false);
        }
        let production = self.out.scaffold(lhs, &sequence, place);
        self.out.bnf.productions[production].alternative = None;
        for &next in rhs {
            self.go_on(production, next, place);
        }
        production
    }

    /// The nonterminal for a left-recursive alternative in which `first` follows the left operand.
    fn group_for(
        &mut self,
        whole: NonterminalId,
        first: Symbol,
        greedy: Option<Place>,
    ) -> NonterminalId {
        let start = match first {
            Symbol::Token(token) => GroupStart::Token(self.out.grammar.tokens[token].level),
            Symbol::Nonterminal(inner) => GroupStart::Other(self.out.current, inner),
        };
        let is_alike = |group: &&Group| (group.start, group.greedy) == (start, greedy);
        if let Some(group) = self.current().groups.iter().find(is_alike) {
            return group.nonterminal;
        }
        let nonterminal = self.out.sibling(whole, Role::Operator);
        self.current().groups.push(Group { nonterminal, start, greedy });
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
        self.out.bnf.used_levels.sort_unstable();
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
                if verdict != Verdict::Shift {
                    not_before.insert(token);
                }
                if verdict != Verdict::Reduce {
                    no_stop.insert(token);
                }
            }
        }
        if first.is_empty() || not_before != *first {
            let production = self.link(to.operator_loop, &[group.nonterminal, to.operator_loop]);
            self.out.bnf.productions[production].not_before = not_before;
            self.out.mark_greedy(production, to.operator_loop, group.greedy);
        }
    }
}
