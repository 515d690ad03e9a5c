//! Fixes. Each is made on a copy of the grammar, and offered only if the copy's parser is rid of
//! the conflict and has no new one.

use super::atlas::Atlas;
use super::clash::{self, Group, Kind, Signature, Spot};
use super::{Line, edit, precedence, site};
use crate::analysis::Parser;
use crate::bnf::Role;
use crate::diagnostic::has_errors;
use crate::model::{Class, Grammar, LrClass, RuleId};
use crate::{check, limits, lr, rewrite};
use std::collections::{HashMap, HashSet};

/// A change that removes a cause of conflicts.
#[derive(Clone, Debug)]
pub struct Fix {
    pub advice: String,
    /// What to write, without bindings or actions. It is empty for a change of class.
    pub code: String,
    /// The grammar with the change made, and without the left recursion that hid the conflict.
    pub grammar: Grammar,
}

impl Fix {
    pub(super) fn new(advice: impl Into<String>, old: &Grammar, grammar: Grammar) -> Fix {
        Fix { advice: advice.into(), code: edit::show_changes(old, &grammar), grammar }
    }
}

/// A cause to mend.
pub(super) struct Case<'c> {
    pub grammar: &'c Grammar,
    pub atlas: &'c Atlas<'c>,
    pub group: &'c Group,
    pub ambiguous: bool,
    /// What is around each choice in the example.
    pub spines: [Vec<lr::Item>; 2],
    /// The conflicts of other causes, which may stay.
    pub others: HashSet<Signature>,
    pub line: Line<'c>,
}

/// The conflicts that a mended grammar still has.
pub(super) type Left = HashSet<Spot>;

/// Edits offered for one cause, besides a change of class.
const EDITS_SHOWN: usize = 2;

pub(super) struct Mender<'g> {
    pub grammar: &'g Grammar,
    /// What building one parser takes from `work`.
    price: usize,
    work: usize,
    /// The grammar's parsers in other classes, as far as they were asked for.
    classes: Vec<(Class, Option<Parser>)>,
}

impl<'g> Mender<'g> {
    pub fn new(grammar: &'g Grammar, parser: &Parser) -> Self {
        Mender { grammar, price: size(parser), work: limits::FIX_WORK, classes: Vec::new() }
    }

    pub fn is_spent(&self) -> bool {
        self.work < self.price
    }

    /// `None` for a grammar with other errors, and once the budget is spent.
    pub fn build(&mut self, grammar: &Grammar) -> Option<Parser> {
        let weight = match grammar.class {
            Class::Ll(k) => usize::from(k).pow(2),
            Class::Lr(LrClass::Lr1) => 2,
            Class::Lr(_) => 1,
        };
        self.work = self.work.checked_sub(self.price * weight)?;
        if has_errors(&check::check(grammar)) {
            return None;
        }
        let parser = Parser::build(grammar).ok();
        // A rewrite may be far larger than the grammar, and reaching a limit of size takes long.
        let extra =
            parser.as_ref().map_or(self.work / 2, |parser| size(parser).saturating_sub(self.price));
        self.work = self.work.saturating_sub(extra);
        parser
    }

    /// The fixes that work, best first, and what the first edit among them leaves.
    pub fn fixes(&mut self, case: &Case) -> (Vec<Fix>, Option<Left>) {
        type Edit = fn(&mut Mender, &Case) -> Option<Fix>;
        let edits: [Edit; 7] = [operators, factor, factor_greedily, greedy, narrow, close, inline];
        let class = self.other_class(case.ambiguous);
        let (mut fixes, mut left) = (Vec::new(), None);
        for (index, edit) in edits.into_iter().enumerate() {
            let Some(fix) = edit(self, case).filter(|fix| !fix.code.is_empty()) else { continue };
            let Some(parser) = self.build(&fix.grammar) else { continue };
            let Some(remaining) = mends(case, &parser) else { continue };
            // The error will stand for all that the first edit mends, so the others must mend it too.
            if remaining.is_subset(left.get_or_insert_with(|| remaining.clone())) {
                fixes.push(fix);
            }
            // Nothing is as good as precedence lines or factoring.
            if fixes.len() == EDITS_SHOWN || index < 3 {
                break;
            }
        }
        // Between LR classes, nothing changes but the word.
        let is_lr = matches!(case.grammar.class, Class::Lr(_));
        match class {
            Some(class) if is_lr && matches!(class.grammar.class, Class::Lr(_)) => {
                (vec![class], None)
            }
            _ => (fixes.into_iter().chain(class).collect(), left),
        }
    }

    /// The nearest class that takes the whole grammar as it stands.
    pub fn other_class(&mut self, ambiguous: bool) -> Option<Fix> {
        use LrClass::{Lalr1, Lr1, Slr1};
        let (more_lookahead, classes) = match self.grammar.class {
            Class::Ll(k) => (k + 1..=limits::LOOKAHEAD.min(k + 2), &[Lalr1, Lr1][..]),
            Class::Lr(own) => (2..=3, &[Slr1, Lalr1, Lr1][own as usize..]),
        };
        let is_ll = matches!(self.grammar.class, Class::Ll(_));
        // Only precedence lines, which LL heeds in fewer places, could settle an ambiguity.
        if ambiguous && (!is_ll || self.grammar.levels.is_empty()) {
            return None;
        }
        let mut takes = |class: &Class| self.parser_in(*class).is_some_and(|p| !p.has_conflicts());
        let mut found =
            Vec::from_iter(classes.iter().map(|&class| Class::Lr(class)).find(&mut takes));
        if !ambiguous && (is_ll || found.is_empty()) {
            found.extend(more_lookahead.map(Class::Ll).find(&mut takes));
        }
        let also = found.get(1).map(|class| format!(", as does `{class}`")).unwrap_or_default();
        let class = *found.first()?;
        let advice = format!("change the class: `{class}` takes the grammar as it is{also}");
        Some(Fix { advice, code: String::new(), grammar: in_class(self.grammar, class) })
    }

    /// Whether LR(1) is free of conflicts that LALR(1) has.
    pub fn blames_merging(&mut self, case: &Case) -> bool {
        case.grammar.class == Class::Lr(LrClass::Lalr1)
            && self.parser_in(Class::Lr(LrClass::Lr1)).and_then(|p| mends(case, p)).is_some()
    }

    fn parser_in(&mut self, class: Class) -> Option<&Parser> {
        if !self.classes.iter().any(|(known, _)| *known == class) {
            let parser = self.build(&in_class(self.grammar, class));
            self.classes.push((class, parser));
        }
        self.classes.iter().find(|(known, _)| *known == class)?.1.as_ref()
    }
}

fn size(parser: &Parser) -> usize {
    match parser {
        Parser::Lr { bnf, table } => bnf.productions.len() + table.states.len(),
        Parser::Ll { bnf, table } => bnf.productions.len() + table.conflicts.len(),
        Parser::LeftRecursive { bnf, .. } => bnf.productions.len(),
    }
}

fn in_class(grammar: &Grammar, class: Class) -> Grammar {
    let mut grammar = Grammar { class, ..grammar.clone() };
    grammar.options.canonical = false;
    grammar
}

/// The conflicts of `parser`, if they are all among those that may stay.
fn mends(case: &Case, parser: &Parser) -> Option<Left> {
    if let Parser::LeftRecursive { .. } = parser {
        return None;
    }
    let (bnf, clashes) = clash::clashes(parser);
    let now: HashSet<_> = clashes.iter().flat_map(|clash| clash.signatures(bnf)).collect();
    // An edit may move a conflict within its rule, so there it is enough to count them.
    let mut allowed = HashMap::new();
    case.others.iter().for_each(|(key, _)| *allowed.entry(key).or_insert(0usize) += 1);
    for (key, _) in &now {
        let count = allowed.get_mut(key)?;
        *count = count.checked_sub(1)?;
    }
    Some(now.into_iter().map(|(key, _)| key).collect())
}

impl Case<'_> {
    fn kind(&self) -> Kind {
        self.group.clashes[0].kind
    }

    /// The rule in which one of the two choices is made.
    fn rule(&self, side: usize) -> RuleId {
        self.atlas.bnf.nonterminals[self.atlas.lhs(self.spines[side][0].production)].rule
    }

    fn factored(&self) -> Option<Grammar> {
        let applies = self.rule(0) == self.rule(1) && !self.kind().is_stop_or_go();
        applies.then(|| rewrite::left_factor_rule(self.grammar, self.rule(0)).grammar)
    }
}

fn operators(_: &mut Mender, case: &Case) -> Option<Fix> {
    precedence::fix(case.grammar, RuleId(case.group.operand?.0), case.line)
}

fn factor(_: &mut Mender, case: &Case) -> Option<Fix> {
    Some(Fix::new("write what the alternatives share only once:", case.grammar, case.factored()?))
}

/// For the dangling `else` written as two alternatives.
fn factor_greedily(mender: &mut Mender, case: &Case) -> Option<Fix> {
    let mut grammar = case.factored().filter(|_| case.ambiguous && case.kind().is_top_down())?;
    let parser = mender.build(&grammar)?;
    let (bnf, mut clashes) = clash::clashes(&parser);
    clashes.retain(|clash| {
        let choice = &bnf.productions[clash.choices[1].production];
        clash.kind == Kind::FirstFollow && bnf.nonterminals[choice.lhs].rule == case.rule(0)
    });
    edit::mark_greedy(&mut grammar, bnf, &clashes);
    let advice = "write what the alternatives share only once, and prefer the longer:";
    Some(Fix::new(advice, case.grammar, grammar))
}

/// Without an ambiguity, `#[greedy]` would only make the parser refuse valid input.
fn greedy(_: &mut Mender, case: &Case) -> Option<Fix> {
    let applies =
        case.ambiguous && case.kind().is_stop_or_go() && !case.group.has_infix(case.atlas);
    let mut grammar = applies.then(|| case.grammar.clone())?;
    edit::mark_greedy(&mut grammar, case.atlas.bnf, &case.group.clashes);
    Some(Fix::new("to always go on, as in 2, add `#[greedy]`:", case.grammar, grammar))
}

fn narrow(_: &mut Mender, case: &Case) -> Option<Fix> {
    let grammar = edit::narrow(case.grammar, case.group.open_ended.filter(|_| case.ambiguous)?)?;
    Some(Fix::new("to always stop, as in 1, let the alternative take less:", case.grammar, grammar))
}

fn close(_: &mut Mender, case: &Case) -> Option<Fix> {
    let grammar = edit::close(case.grammar, case.group.open_ended.filter(|_| case.ambiguous)?)?;
    Some(Fix::new("change the language, so that a token marks the end:", case.grammar, grammar))
}

/// An LR parser need not decide where a rule ends if there is no such rule.
fn inline(_: &mut Mender, case: &Case) -> Option<Fix> {
    let ending = match case.kind() {
        Kind::ShiftReduce if !case.ambiguous => &case.spines[..1],
        Kind::ReduceReduce if !case.ambiguous => &case.spines[..],
        _ => return None,
    };
    let (mut uses, mut names) = (Vec::new(), Vec::new());
    for spine in ending {
        let [inner, user, ..] = spine[..] else { return None };
        let rule = &case.atlas.bnf.nonterminals[case.atlas.lhs(inner.production)];
        if rule.role != Role::Rule || !site::is_written(case.atlas, user.production) {
            return None;
        }
        uses.push((rule.rule, case.atlas.bnf.productions[user.production].alternative?));
        names.push(format!("`{}`", rule.name));
    }
    names.dedup();
    let advice =
        format!("write {} out in place, so that the choice can wait:", names.join(" and "));
    Some(Fix::new(advice, case.grammar, rewrite::inline_rules(case.grammar, &uses).grammar))
}
