//! Fixes. Each is made on a copy of the grammar, and offered only if the copy's parser is rid of
//! the conflict, has no new one, and overrules no precedence line. One that refuses an input which
//! had a single parse comes last, and shows that input.

use super::meaning::{Effect, Original};
use super::pairs::{self, ConflictKey, Group, Kind, Signature};
use super::parses::AtConflict;
use super::{Line, edit, forks, precedence, site, text};
use grammar_automata::bnf::Role;
use grammar_automata::lr;
use grammar_automata::parser::Parser;
use grammar_base::diagnostic::has_errors;
use grammar_base::model::{AlternativeRef, Class, Grammar, LrClass, RuleId, TokenId};
use grammar_base::{check, limits, rewrite};
use std::collections::{HashMap, HashSet};

/// A change that removes a cause of conflicts.
#[derive(Clone, Debug)]
pub struct Fix {
    pub advice: String,
    /// What to write, without bindings or actions. It is empty for a change of class.
    pub code: String,
    /// The grammar with the change made, and without the left recursion that hid the conflict.
    pub grammar: Grammar,
    /// Whether it only adds marks and lines or changes the class, so that values and trees stay.
    pub keeps_rules: bool,
    /// What about it is a guess, as a clause.
    pub guess: Option<String>,
    /// An input that the grammar took, and does not take after the change.
    pub refused: Option<Vec<TokenId>>,
}

impl Fix {
    pub(super) fn marking(advice: impl Into<String>, old: &Grammar, grammar: Grammar) -> Fix {
        let advice = advice.into();
        let code = edit::show_changes(old, &grammar);
        Fix { advice, code, grammar, keeps_rules: true, guess: None, refused: None }
    }

    pub(super) fn rewriting(advice: impl Into<String>, old: &Grammar, grammar: Grammar) -> Fix {
        Fix { keeps_rules: false, ..Fix::marking(advice, old, grammar) }
    }

    /// The fix with what it refuses, if its `parser` regroups nothing that `original` has settled.
    pub(super) fn checked(mut self, original: &Original, parser: &Parser) -> Option<Fix> {
        match original.compare(parser, AtConflict::TryAll, self.keeps_rules) {
            Effect::Keeps => {}
            Effect::Refuses(input) => self.refused = Some(input),
            Effect::Regroups => return None,
        }
        Some(self)
    }
}

/// A cause to mend.
pub(super) struct Case<'c> {
    pub grammar: &'c Grammar,
    pub original: Original<'c>,
    pub group: &'c Group,
    /// An input that has two parses, if one was found.
    pub ambiguity: Option<&'c [TokenId]>,
    /// Whether the two choices were seen to part only after the next token.
    pub needs_lookahead: bool,
    /// What is around each choice in the example.
    pub spines: [Vec<lr::Item>; 2],
    /// The conflicts of other causes, which may stay.
    pub others: HashSet<Signature>,
    pub line: Line<'c>,
}

/// The conflicts that a mended grammar still has.
pub(super) type Remaining = HashSet<ConflictKey>;

/// Edits offered for one cause, besides a change of class.
const EDITS_SHOWN: usize = 2;

pub(super) struct FixFinder<'g> {
    pub grammar: &'g Grammar,
    /// How much of `work` it takes to build one parser. `work` is what is left of the budget.
    price: usize,
    work: usize,
    /// The grammar's parsers in other classes, as far as they were asked for.
    classes: Vec<(Class, Option<Parser>)>,
}

impl<'g> FixFinder<'g> {
    pub fn new(grammar: &'g Grammar, parser: &Parser) -> Self {
        FixFinder { grammar, price: size(parser), work: limits::FIX_WORK, classes: Vec::new() }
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
    pub fn fixes(&mut self, case: &Case) -> (Vec<Fix>, Option<Remaining>) {
        let class = self.other_class(case.ambiguity.is_some());
        let class = class.and_then(|fix| {
            let parser = self.parser_in(fix.grammar.class)?;
            fix.checked(&case.original, parser)
        });
        // Between LR classes, nothing changes but the word.
        let is_lr = |grammar: &Grammar| matches!(grammar.class, Class::Lr(_));
        if is_lr(case.grammar) && class.as_ref().is_some_and(|fix| is_lr(&fix.grammar)) {
            return (Vec::from_iter(class), None);
        }
        let mut edits = self.edits(case);
        let fork = self.fork(case);
        edits.sort_by_key(|(fix, _)| fix.refused.is_some());
        // The error will stand for all that the first edit mends, so the others must mend it too.
        let left = edits.first().or(fork.as_ref()).map(|(_, left)| left.clone());
        edits.retain(|(_, remaining)| left.as_ref().is_some_and(|left| remaining.is_subset(left)));
        let edits = edits.into_iter().take(EDITS_SHOWN).map(|(fix, _)| fix);
        let mut fixes: Vec<_> = edits.chain(class).chain(fork.map(|(fix, _)| fix)).collect();
        fixes.sort_by_key(|fix| fix.refused.is_some());
        (fixes, left)
    }

    /// The edits that work, each with the conflicts that it leaves.
    fn edits(&mut self, case: &Case) -> Vec<(Fix, Remaining)> {
        type Edit = fn(&mut FixFinder, &Case) -> Option<Fix>;
        let best: [Edit; 5] = [operators, drop_option, factor, factor_greedily, inline];
        let others: [Edit; 4] = [greedy, narrow, close, write_out];
        let mut found: Vec<(Fix, Remaining)> = Vec::new();
        for (index, edit) in best.into_iter().chain(others).enumerate() {
            let Some(fix) = edit(self, case).filter(|fix| !fix.code.is_empty()) else { continue };
            let Some(parser) = self.build(&fix.grammar) else { continue };
            let Some(left) = mends(case, &parser) else { continue };
            let Some(fix) = fix.checked(&case.original, &parser) else { continue };
            let is_enough = index < best.len() && fix.refused.is_none();
            found.push((fix, left));
            if is_enough
                || found.iter().filter(|(fix, _)| fix.refused.is_none()).count() == EDITS_SHOWN
            {
                break;
            }
        }
        found
    }

    /// Of the places for a `#[fork]` that work, the one that leaves the fewest conflicts.
    fn fork(&mut self, case: &Case) -> Option<(Fix, Remaining)> {
        if !case.needs_lookahead || case.kind().is_top_down() {
            return None;
        }
        let mut best: Option<(Grammar, Parser, Remaining)> = None;
        for place in forks::places(case.original.facts, &case.spines) {
            let grammar = forks::mark(case.grammar, place);
            let Some(parser) = self.build(&grammar) else { continue };
            let Some(left) = mends(case, &parser) else { continue };
            let is_enough = left.is_empty();
            if best.as_ref().is_none_or(|(_, _, most)| left.len() < most.len()) {
                best = Some((grammar, parser, left));
            }
            if is_enough {
                break;
            }
        }
        let (grammar, parser, left) = best?;
        let advice = "add `#[fork]`, so that the parser reads on until only one choice fits:";
        let fix = Fix::marking(advice, case.grammar, grammar).checked(&case.original, &parser)?;
        (!fix.code.is_empty()).then_some((fix, left))
    }

    /// The nearest class that takes the whole grammar as it stands.
    pub fn other_class(&mut self, ambiguous: bool) -> Option<Fix> {
        use LrClass::{Lalr1, Lr1, Slr1};
        let (more_lookahead, classes) = match self.grammar.class {
            Class::Ll(k) => (k + 1..=limits::LOOKAHEAD.min(k + 2), &[Lalr1, Lr1][..]),
            Class::Lr(own) => (2..=3, &[Slr1, Lalr1, Lr1][(own as usize).min(3)..]),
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
        Some(Fix::marking(advice, self.grammar, in_class(self.grammar, class)))
    }

    /// Whether LR(1) is free of conflicts that LALR(1) has.
    pub fn blames_merging(&mut self, case: &Case) -> bool {
        case.grammar.class == Class::Lr(LrClass::Lalr1)
            && self.parser_in(Class::Lr(LrClass::Lr1)).and_then(|p| mends(case, p)).is_some()
    }

    pub fn parser_in(&mut self, class: Class) -> Option<&Parser> {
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
    let options = &mut grammar.options;
    options.canonical = false;
    options.conflicts = None;
    options.table &= matches!(class, Class::Ll(_));
    grammar
}

/// The conflicts of `parser`, if they are all among those that may stay.
fn mends(case: &Case, parser: &Parser) -> Option<Remaining> {
    if let Parser::LeftRecursive { .. } = parser {
        return None;
    }
    let (bnf, pairs) = pairs::of_parser(parser);
    let now: HashSet<_> = pairs.iter().flat_map(|pair| pair.signatures(bnf)).collect();
    // An edit may move a conflict within its rule, so there it is enough to count them.
    let mut allowed = HashMap::new();
    for Signature { key, .. } in &case.others {
        *allowed.entry(key).or_insert(0usize) += 1;
    }
    for Signature { key, .. } in &now {
        let count = allowed.get_mut(key)?;
        *count = count.checked_sub(1)?;
    }
    Some(now.into_iter().map(|signature| signature.key).collect())
}

impl Case<'_> {
    fn kind(&self) -> Kind {
        self.group.pairs[0].kind
    }

    fn is_ambiguous(&self) -> bool {
        self.ambiguity.is_some()
    }

    /// The rule in which one of the two choices is made.
    fn rule(&self, side: usize) -> RuleId {
        let facts = self.original.facts;
        facts.bnf.nonterminals[facts.lhs(self.spines[side][0].production)].rule
    }

    /// The alternatives around the two choices.
    fn alternatives(&self) -> Vec<AlternativeRef> {
        let productions = &self.original.facts.bnf.productions;
        self.spines
            .iter()
            .flatten()
            .filter_map(|item| productions[item.production].alternative)
            .collect()
    }

    fn factored(&self) -> Option<Grammar> {
        let applies = self.rule(0) == self.rule(1) && !self.kind().is_stop_or_go();
        applies.then(|| rewrite::left_factor_rule(self.grammar, self.rule(0)).grammar)
    }

    /// The spines of the choices that end a rule, if the conflict is only that they must do so now.
    fn early_endings(&self) -> &[Vec<lr::Item>] {
        match self.kind() {
            Kind::ShiftReduce if !self.is_ambiguous() => &self.spines[..1],
            Kind::ReduceReduce if !self.is_ambiguous() => &self.spines,
            _ => &[],
        }
    }
}

fn operators(_: &mut FixFinder, case: &Case) -> Option<Fix> {
    precedence::fix(case.grammar, RuleId(case.group.operand?.0), case.line)
}

fn drop_option(_: &mut FixFinder, case: &Case) -> Option<Fix> {
    if !case.is_ambiguous() {
        return None;
    }
    let grammar = edit::drop_needless_options(case.grammar, &case.alternatives());
    Some(Fix::rewriting(
        "what can already match nothing need not be optional:",
        case.grammar,
        grammar,
    ))
}

fn factor(_: &mut FixFinder, case: &Case) -> Option<Fix> {
    Some(Fix::rewriting(
        "write what the alternatives share only once:",
        case.grammar,
        case.factored()?,
    ))
}

/// For the dangling `else` written as two alternatives.
fn factor_greedily(finder: &mut FixFinder, case: &Case) -> Option<Fix> {
    let mut grammar =
        case.factored().filter(|_| case.is_ambiguous() && case.kind().is_top_down())?;
    let parser = finder.build(&grammar)?;
    let (bnf, mut pairs) = pairs::of_parser(&parser);
    pairs.retain(|pair| {
        let choice = &bnf.productions[pair.choices[1].production];
        pair.kind == Kind::FirstFollow && bnf.nonterminals[choice.lhs].rule == case.rule(0)
    });
    edit::mark_greedy(&mut grammar, bnf, &pairs);
    let advice = "write what the alternatives share only once, and prefer the longer:";
    Some(Fix::rewriting(advice, case.grammar, grammar))
}

/// Without an ambiguity, `#[greedy]` would only make the parser refuse valid input. Between
/// operators, it would make them all group to the right.
fn greedy(_: &mut FixFinder, case: &Case) -> Option<Fix> {
    if !case.is_ambiguous() || case.group.has_infix(case.original.facts) {
        return None;
    }
    if !case.kind().is_stop_or_go() {
        let grammar = edit::mark_options_greedy(case.grammar, &case.alternatives())?;
        return Some(Fix::marking(
            "to always take the optional part, add `#[greedy]`:",
            case.grammar,
            grammar,
        ));
    }
    let mut grammar = case.grammar.clone();
    edit::mark_greedy(&mut grammar, case.original.facts.bnf, &case.group.pairs);
    Some(Fix::marking("to always go on, as in 2, add `#[greedy]`:", case.grammar, grammar))
}

fn narrow(_: &mut FixFinder, case: &Case) -> Option<Fix> {
    let grammar =
        edit::narrow(case.grammar, case.group.open_ended.filter(|_| case.is_ambiguous())?)?;
    Some(Fix::rewriting(
        "to always stop, as in 1, let the alternative take less:",
        case.grammar,
        grammar,
    ))
}

fn close(_: &mut FixFinder, case: &Case) -> Option<Fix> {
    let (input, open_ended) = case.ambiguity.zip(case.group.open_ended)?;
    let advice = "change the language, so that a token marks the end:";
    let fix = Fix::rewriting(advice, case.grammar, edit::close(case.grammar, open_ended)?);
    Some(Fix { refused: Some(input.to_vec()), ..fix })
}

/// An LR parser need not decide where a rule ends if that rule is written out in its users.
fn inline(_: &mut FixFinder, case: &Case) -> Option<Fix> {
    let facts = case.original.facts;
    let mut rules = Vec::new();
    for spine in case.early_endings() {
        let goes_on = |item: &lr::Item| !facts.sets.is_nullable(&facts.rest(*item)[1..]);
        let ending = 1 + spine[1..].iter().position(goes_on)?;
        for item in &spine[..ending] {
            let lhs = &facts.bnf.nonterminals[facts.lhs(item.production)];
            if lhs.role != Role::Rule {
                return None;
            }
            rules.push(lhs.rule);
        }
    }
    let advice =
        format!("mark {} `#[inline]`, so that the choice can wait:", names(case.grammar, &rules));
    Some(Fix::marking(advice, case.grammar, edit::mark_inline(case.grammar, &rules)?))
}

/// The same for a recursive rule, which can only be written out once, by hand.
fn write_out(_: &mut FixFinder, case: &Case) -> Option<Fix> {
    let facts = case.original.facts;
    let mut uses = Vec::new();
    for spine in case.early_endings() {
        let [inner, user, ..] = spine[..] else { return None };
        let rule = &facts.bnf.nonterminals[facts.lhs(inner.production)];
        if rule.role != Role::Rule || !site::is_written(facts, user.production) {
            return None;
        }
        uses.push((rule.rule, facts.bnf.productions[user.production].alternative?));
    }
    let rules: Vec<_> = uses.iter().map(|(rule, _)| *rule).collect();
    let advice =
        format!("write {} out in place, so that the choice can wait:", names(case.grammar, &rules));
    Some(Fix::rewriting(advice, case.grammar, rewrite::inline_rules(case.grammar, &uses).grammar))
}

fn names(grammar: &Grammar, rules: &[RuleId]) -> String {
    let mentioned = grammar.rules.entries().filter(|(id, _)| rules.contains(id));
    text::list(mentioned.map(|(_, rule)| format!("`{}`", rule.name)).collect())
}
