//! Builds the alternatives that `uses` found sound. `None` means that a limit was reached.

use super::templates::Scope;
use super::{Meaning, Resolver, Soundness};
use crate::syntax::{self, AtomId};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use grammar_base::model::{
    Alternative, Item, ItemKind, Place, Prec, Repeat, RuleId, Text, TokenId,
};

impl Resolver<'_> {
    pub(super) fn build_rules(&mut self) {
        for index in 0..self.file.rules.len() {
            if let Some(id) = self.rule_id(index) {
                self.build_rule(id, index, &Scope::default());
            }
        }
        self.build_instances();
    }

    /// Gives the rule `id` the alternatives of the head at `index`.
    pub(super) fn build_rule(&mut self, id: RuleId, index: usize, scope: &Scope) {
        for (number, written) in self.file.rules[index].alternatives.iter().enumerate() {
            let soundness = self.sound[index][number];
            if soundness != Soundness::Lost
                && let Some(mut alternative) = self.alternative(written, scope, soundness)
            {
                self.build_struct(id, &mut alternative);
                self.grammar.rules[id].alternatives.push(alternative);
            }
        }
    }

    /// Counts `items` more items against the limit. An alternative counts as one.
    fn spend(&mut self, items: usize, place: Place) -> Option<()> {
        self.expansion.items += items;
        if self.expansion.items > limits::ITEMS {
            let message = format!("this grammar has more than {} items", limits::ITEMS);
            let error = Diagnostic::error("too-large", place, message);
            return self.give_up(error.help("give the parts that repeat a rule of their own"));
        }
        Some(())
    }

    fn alternative(
        &mut self,
        written: &syntax::Alternative,
        scope: &Scope,
        soundness: Soundness,
    ) -> Option<Alternative> {
        self.spend(1, written.place)?;
        let mut alternative =
            Alternative::new(written.place, Vec::with_capacity(written.items.len()));
        alternative.greedy = written.greedy;
        alternative.fork = written.fork;
        alternative.action = written.action.clone();
        alternative.docs = written.docs.clone();
        alternative.prec = written.prec.map(|prec| match prec {
            syntax::Prec::Nothing => Prec::default(),
            syntax::Prec::Name(name) => {
                Prec { name: self.shown(name.atom).to_owned(), level: self.levels[name.atom] }
            }
        });
        for (position, written) in written.items.iter().enumerate() {
            let mut item = if soundness == Soundness::Whole || self.is_understood(written) {
                self.item(written, scope)?
            } else {
                Item {
                    binding: written.binding.clone(),
                    ..Item::new(written.place, ItemKind::Group(Vec::new()))
                }
            };
            if position == 0 && !matches!(item.kind, ItemKind::Optional(_) | ItemKind::Repeat(_)) {
                alternative.greedy = item.greedy.take();
            }
            if position == 0 {
                alternative.fork = item.fork.take();
            }
            let is_parameter = matches!(written.kind, syntax::ItemKind::Atom(atom) if scope.argument(atom).is_some());
            if item.binding.is_some() || is_parameter || !is_nothing(&item) {
                alternative.items.push(item);
            }
        }
        Some(alternative)
    }

    pub(super) fn item(&mut self, written: &syntax::Item, scope: &Scope) -> Option<Item> {
        let place = written.place;
        self.spend(1, place)?;
        let mut item = match &written.kind {
            syntax::ItemKind::Atom(atom) => self.atom(*atom, place, scope)?,
            syntax::ItemKind::Call(name, arguments) => {
                let id = self.instance(name.atom, arguments, place, scope)?;
                self.rule_item(id, place)
            }
            syntax::ItemKind::Group(alternatives) => self.group(alternatives, place, scope)?,
            syntax::ItemKind::Braces(alternatives) => {
                let item = self.group(alternatives, place, scope)?;
                let repeat = Repeat { item, at_least_one: false, separator: None, trailing: false };
                Item::new(place, ItemKind::Repeat(Box::new(repeat)))
            }
            syntax::ItemKind::Optional(inner) => {
                Item::new(place, ItemKind::Optional(Box::new(self.item(inner, scope)?)))
            }
            &syntax::ItemKind::Repeat { ref item, at_least_one, ref separator, trailing } => {
                let item = self.item(item, scope)?;
                let separator = match separator {
                    Some(separator) => Some(self.item(separator, scope)?),
                    None => None,
                };
                let repeat = Repeat { item, at_least_one, separator, trailing };
                Item::new(place, ItemKind::Repeat(Box::new(repeat)))
            }
        };
        item.binding = written.binding.clone();
        item.fork = written.fork.or(item.fork);
        if let Some(mark) = written.greedy {
            make_greedy(&mut item, mark);
        }
        Some(item)
    }

    fn group(
        &mut self,
        written: &[syntax::Alternative],
        place: Place,
        scope: &Scope,
    ) -> Option<Item> {
        let mut alternatives = Vec::with_capacity(written.len());
        for alternative in written {
            alternatives.push(self.alternative(alternative, scope, Soundness::Whole)?);
        }
        Some(Item::new(place, ItemKind::Group(alternatives)))
    }

    fn atom(&mut self, atom: AtomId, place: Place, scope: &Scope) -> Option<Item> {
        if let Some(argument) = scope.argument(atom) {
            let mut size = 0;
            argument.walk(&mut |_| size += 1);
            self.spend(size, place)?;
            return Some(Item { place, ..argument.clone() });
        }
        match self.meanings[atom] {
            Meaning::Token(token) => {
                let is_literal = matches!(self.file.atoms[atom].text, Some(Text::Literal(_)));
                let silent = is_literal
                    || token == TokenId::ERROR
                    || Some(token) == self.grammar.lexicon.eof;
                Some(Item { silent, ..Item::new(place, ItemKind::Token(token)) })
            }
            Meaning::Rule(id) => Some(self.rule_item(id, place)),
            Meaning::Empty => {
                Some(Item::new(place, ItemKind::Group(vec![Alternative::new(place, Vec::new())])))
            }
            _ => None,
        }
    }

    fn rule_item(&self, id: RuleId, place: Place) -> Item {
        Item { silent: self.grammar.rules[id].ty.is_none(), ..Item::new(place, ItemKind::Rule(id)) }
    }
}

/// Whether `item` is `()`.
fn is_nothing(item: &Item) -> bool {
    let ItemKind::Group(alternatives) = &item.kind else { return false };
    matches!(alternatives.as_slice(), [only] if only.items.is_empty() && only.prec.is_none())
}

/// A greedy `(a | ())` prefers `a` to nothing, so there the mark moves onto `a`.
fn make_greedy(item: &mut Item, mark: Place) {
    if let ItemKind::Group(alternatives) = &mut item.kind
        && alternatives.iter().any(|alternative| alternative.items.is_empty())
        && alternatives.iter().any(|alternative| !alternative.items.is_empty())
    {
        for alternative in alternatives.iter_mut().filter(|a| !a.items.is_empty()) {
            alternative.greedy.get_or_insert(mark);
        }
    } else {
        item.greedy = Some(mark);
    }
}
