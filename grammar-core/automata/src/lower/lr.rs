//! EBNF for LR. A helper nonterminal forces a reduction, and so a decision, that the grammar
//! written by hand might not need. So options, groups and `#[inline]` rules are written out into
//! one production for each way to read the alternative, and equal lists share one left-recursive
//! nonterminal. `s ::= "a" ["b"] "c"+` becomes:
//!
//! ```text
//! s    ::= "a" "b" list | "a" list
//! list ::= "c" | list "c"
//! ```

use super::builder::{Builder, Choice, greedy_marks};
use super::sequence::{LevelSources, Sequence};
use crate::bnf::*;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::*;
use std::collections::{HashMap, HashSet};

/// Past this many productions, the rest of a sequence becomes a [`Role::Suffix`]. That is reduced
/// just before the sequence itself, so it forces no earlier decision.
const VARIANTS: usize = 32;

pub fn for_lr(grammar: &Grammar) -> Result<Bnf, Diagnostic> {
    let apart = lower(grammar, HashSet::new())?;
    let twins = apart.twin_lists();
    Ok(if twins.is_empty() { apart } else { lower(grammar, twins)? }.out.finish())
}

/// In [`for_lr`], a list whose value is unused is still built if an equal one's is used. If there
/// is such a list, this gives the grammar with the two apart, which may have more conflicts.
pub fn for_lr_with_unused_lists_apart(grammar: &Grammar) -> Option<Bnf> {
    let apart = lower(grammar, HashSet::new()).ok()?;
    (!apart.twin_lists().is_empty()).then(|| apart.out.finish())
}

fn lower(grammar: &Grammar, always_built: HashSet<String>) -> Result<Lowering<'_>, Diagnostic> {
    let mut lowering = Lowering {
        out: Builder::new(grammar),
        needed_greedy: needed_greedy(grammar)?,
        always_built,
        lists: HashMap::new(),
        helpers: HashMap::new(),
    };
    for (id, rule) in grammar.rules.entries() {
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            lowering.out.current = AlternativeRef { rule: id, index };
            lowering.alternative(NonterminalId(id.0), alternative);
            lowering.out.check_size()?;
        }
    }
    lowering.out.add_starts();
    Ok(lowering)
}

/// The `#[greedy]` marks inside alternatives at which going on and stopping can meet. Only these
/// are worth a helper, whose empty production they then beat.
fn needed_greedy(grammar: &Grammar) -> Result<Vec<Place>, Diagnostic> {
    let mut any = false;
    for item in grammar.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|a| &a.items) {
        item.walk(&mut |item| any |= greedy_marks(grammar, item).next().is_some());
    }
    Ok(if any { super::for_ll(grammar)?.used_greedy } else { Vec::new() })
}

/// What sets a helper apart. The variants of an alternative share one where all of this is equal.
#[derive(PartialEq, Eq, Hash)]
struct HelperKey {
    is_suffix: bool,
    /// Its first item. The instances of a template have the same places, so this is the address.
    item: *const Item,
    is_used: bool,
    before: LevelSources,
}

struct Lowering<'g> {
    out: Builder<'g>,
    needed_greedy: Vec<Place>,
    always_built: HashSet<String>,
    lists: HashMap<(String, Option<Type>), NonterminalId>,
    helpers: HashMap<HelperKey, NonterminalId>,
}

impl<'g> Lowering<'g> {
    /// The lists that occur both used and unused.
    fn twin_lists(&self) -> HashSet<String> {
        let used = self.lists.keys().filter(|(_, ty)| ty.is_some()).map(|(text, _)| text.clone());
        used.filter(|text| self.lists.contains_key(&(text.clone(), None))).collect()
    }

    fn alternative(&mut self, lhs: NonterminalId, alternative: &'g Alternative) {
        let (start, items) = self.out.begin_alternative();
        for mut variant in self.items(start, &items) {
            self.out.finish_alternative(&mut variant);
            variant.mark_fork(alternative.fork, 0, true);
            let production = self.out.production(lhs, variant, alternative.place);
            self.out.mark_greedy(production, lhs, alternative.greedy);
        }
    }

    /// Every way to extend `start` by `items`.
    fn items(&mut self, start: Sequence, items: &[(&'g Item, bool)]) -> Vec<Sequence> {
        let (inline, suffix) = items.split_at(self.split(items.iter().map(|(item, _)| *item)).0);
        let mut variants = vec![start];
        for &(item, used) in inline {
            for variant in std::mem::take(&mut variants) {
                let first_slot = variant.symbols.len();
                for mut longer in self.item(variant, item, used) {
                    longer.bind(item, used, first_slot);
                    longer.mark_fork(item.fork, first_slot, false);
                    variants.push(longer);
                }
            }
        }
        if !suffix.is_empty() {
            for variant in &mut variants {
                self.push_suffix(variant, suffix);
            }
        }
        variants
    }

    /// How many of `items` to write out, and into how many variants.
    fn split<'i>(&self, items: impl Iterator<Item = &'i Item>) -> (usize, usize) {
        let mut inline = 0;
        let mut variants = 1;
        for ways in items.map(|item| self.ways(item)) {
            if variants > 1 && ways > 1 && variants * ways > VARIANTS {
                break;
            }
            inline += 1;
            variants *= ways;
        }
        (inline, variants)
    }

    fn ways(&self, item: &Item) -> usize {
        match &item.kind {
            _ if self.is_greedy(item) => 1,
            ItemKind::Token(_) | ItemKind::Rule(_) | ItemKind::Group(_) => {
                let Some(choices) = self.out.grammar.choices(item) else { return 1 };
                choices.iter().map(|choice| self.split(choice.items.iter()).1).sum()
            }
            ItemKind::Optional(inner) => 1 + self.ways(inner),
            ItemKind::Repeat(repeat) => {
                let trailing = repeat.separator.as_ref().filter(|_| repeat.trailing);
                usize::from(!repeat.at_least_one) + 1 + trailing.map_or(0, |s| self.ways(s))
            }
        }
    }

    fn is_greedy(&self, item: &Item) -> bool {
        greedy_marks(self.out.grammar, item).any(|mark| self.needed_greedy.contains(&mark))
    }

    fn push_suffix(&mut self, sequence: &mut Sequence, items: &[(&'g Item, bool)]) {
        let is_used = items.iter().any(|(_, used)| *used);
        let key = HelperKey { is_suffix: true, item: items[0].0, is_used, before: sequence.levels };
        let known = self.helpers.get(&key).copied();
        let suffix = known.unwrap_or_else(|| self.suffix(sequence.continuation(), items));
        self.helpers.insert(key, suffix);
        let Nonterminal { ty, place, .. } = &self.out.bnf.nonterminals[suffix];
        let slot = sequence.symbols.len();
        sequence.push(Symbol::Nonterminal(suffix), *place, false);
        if let Some(Type::Tuple(fields)) = ty {
            sequence.values.extend((0..fields.len()).map(|field| Value::Field(slot, field)));
        }
    }

    /// A nonterminal that stands for `items`, the rest of a sequence. Its value is a tuple of theirs.
    fn suffix(&mut self, start: Sequence, items: &[(&'g Item, bool)]) -> NonterminalId {
        let grammar = self.out.grammar;
        let place = items[0].0.place;
        let used = items.iter().filter(|(_, used)| *used);
        let types: Vec<_> = used.map(|(item, _)| Type::of_binding(grammar, item)).collect();
        let name: Vec<_> = items.iter().map(|(item, _)| grammar.show_item(item)).collect();
        let has_value = !types.is_empty();
        let ty = has_value.then_some(Type::Tuple(types));
        let suffix = self.out.nonterminal(Role::Suffix, name.join(" "), place, ty);
        for mut variant in self.items(start, items) {
            if has_value {
                variant.values = vec![Value::Tuple(variant.values)];
            }
            self.out.production(suffix, variant, place);
        }
        suffix
    }

    fn item(&mut self, mut sequence: Sequence, item: &'g Item, used: bool) -> Vec<Sequence> {
        if !self.is_greedy(item) {
            return self.expansions(sequence, item, used, None).into_iter().map(|r| r.0).collect();
        }
        let key = HelperKey { is_suffix: false, item, is_used: used, before: sequence.levels };
        let known = self.helpers.get(&key).copied();
        let helper =
            known.unwrap_or_else(|| self.greedy_helper(sequence.continuation(), item, used));
        self.helpers.insert(key, helper);
        self.out.push_call(&mut sequence, helper, item.place, used);
        vec![sequence]
    }

    fn greedy_helper(&mut self, start: Sequence, item: &'g Item, used: bool) -> NonterminalId {
        let role = match item.kind {
            ItemKind::Optional(_) => Role::Optional,
            ItemKind::Repeat(_) => Role::List,
            _ => Role::Group,
        };
        let helper = self.out.helper(role, item, used);
        for (variant, greedy) in self.expansions(start, item, used, Some(helper)) {
            let production = self.out.production(helper, variant, item.place);
            self.out.mark_greedy(production, helper, greedy);
        }
        helper
    }

    /// Every way to extend `sequence` by `item`, each with the mark that prefers it to stopping.
    fn expansions(
        &mut self,
        mut sequence: Sequence,
        item: &'g Item,
        used: bool,
        greedy_helper: Option<NonterminalId>,
    ) -> Vec<(Sequence, Option<Place>)> {
        let mut expansions = Vec::new();
        let omitted = |mut sequence: Sequence, value: Value| {
            if used {
                sequence.values.push(value);
            }
            (sequence, None)
        };
        match &item.kind {
            ItemKind::Token(token) => {
                self.out.push_token(&mut sequence, *token, item.place, used);
                expansions.push((sequence, None));
            }
            &ItemKind::Rule(rule) if self.out.grammar.rules[rule].inline.is_none() => {
                self.out.push_call(&mut sequence, NonterminalId(rule.0), item.place, used);
                expansions.push((sequence, None));
            }
            ItemKind::Rule(_) | ItemKind::Group(_) => {
                for choice in Choice::all(self.out.grammar, item, used) {
                    let mut entered = sequence.clone();
                    let start = entered.enter(choice.written);
                    for mut variant in self.items(entered, &self.out.items_of_choice(choice)) {
                        self.out.finish_choice(&mut variant, choice, start);
                        variant.mark_fork(choice.written.fork, start.slot, true);
                        expansions.push((variant, choice.written.greedy));
                    }
                }
            }
            ItemKind::Optional(inner) => {
                for mut variant in self.item(sequence.clone(), inner, used) {
                    if used {
                        variant.wrap_value(Value::Some);
                    }
                    expansions.push((variant, item.greedy));
                }
                expansions.push(omitted(sequence, Value::None));
            }
            ItemKind::Repeat(repeat) => {
                let list = self.list(item, repeat, used, greedy_helper);
                let mut some = sequence.clone();
                self.out.push_call(&mut some, list, item.place, used);
                if used && repeat.at_least_one {
                    some.wrap_value(Value::Filled);
                }
                expansions.push((some.clone(), item.greedy));
                if let Some(separator) = &repeat.separator
                    && repeat.trailing
                {
                    // No token of a repetition gives its level to what is around it.
                    let levels = some.levels;
                    for trailed in self.item(some, separator, false) {
                        expansions.push((Sequence { levels, ..trailed }, item.greedy));
                    }
                }
                if !repeat.at_least_one {
                    expansions.push(omitted(sequence, Value::EmptyList));
                }
            }
        }
        expansions
    }

    /// `list ::= ITEM | list SEPARATOR ITEM`. A greedy one is shared with no other.
    fn list(
        &mut self,
        item: &'g Item,
        repeat: &'g Repeat,
        used: bool,
        greedy_helper: Option<NonterminalId>,
    ) -> NonterminalId {
        let grammar = self.out.grammar;
        let separator = repeat.separator.as_ref().map(|s| grammar.show_item(s)).unwrap_or_default();
        let text = format!("{} / {separator}", grammar.show_item(&repeat.item));
        let used = used || self.always_built.contains(&text);
        let key = (text, used.then(|| Type::of_item(grammar, item)));
        if let (Some(&list), None) = (self.lists.get(&key), greedy_helper) {
            return list;
        }
        let list = self.out.helper(Role::List, item, used);
        if greedy_helper.is_none() {
            self.lists.insert(key, list);
        }
        let first = Sequence::default();
        let mut longer = Sequence::default();
        longer.push(Symbol::Nonterminal(list), item.place, false);
        let mut parts: Vec<_> = repeat.separator.iter().map(|s| (s, false)).collect();
        parts.push((&repeat.item, used));
        let last = &parts[parts.len() - 1..];
        for (start, parts, so_far) in
            [(first, last, Value::EmptyList), (longer, &parts, Value::Input(0))]
        {
            for variant in self.items(start, parts) {
                let production =
                    self.out.item_production(list, variant, so_far.clone(), item.place);
                if let Some(helper) = greedy_helper {
                    self.out.mark_greedy(production, helper, item.greedy);
                }
            }
        }
        list
    }
}
