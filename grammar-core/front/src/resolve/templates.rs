//! Templates: each call with new arguments becomes a rule of its own.
//!
//! A template may call itself with a larger argument, as in `t!(x) ::= x | t!((x x))`, and then
//! never stops. Limits on depth, count and size turn that into an error at the call.

use super::{Meaning, Resolver};
use crate::syntax::{self, AtomId, Mention};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use grammar_base::model::{Item, ItemKind, Place, RuleId};
use std::collections::{HashMap, VecDeque};

#[derive(Default)]
pub struct Expansion {
    /// By name, and by what the name does not show: see [`silence`].
    instances: HashMap<(String, Vec<bool>), RuleId>,
    /// Instances without alternatives yet, each with the index of its template.
    pending: VecDeque<(RuleId, usize, Scope)>,
    pub items: usize,
    gave_up: bool,
}

/// What the parameters stand for in the rule being built.
#[derive(Default)]
pub struct Scope {
    arguments: Vec<(AtomId, Item)>,
    /// How many calls led here.
    depth: usize,
}

impl Scope {
    pub fn argument(&self, name: AtomId) -> Option<&Item> {
        if self.depth == 0 {
            return None;
        }
        self.arguments.iter().find(|(parameter, _)| *parameter == name).map(|(_, item)| item)
    }
}

impl Resolver<'_> {
    pub(super) fn build_instances(&mut self) {
        while let Some((id, template, scope)) = self.expansion.pending.pop_front() {
            self.build_rule(id, template, &scope);
        }
    }

    /// Reports the first limit that is reached.
    pub(super) fn give_up<T>(&mut self, error: Diagnostic) -> Option<T> {
        if !self.expansion.gave_up {
            self.expansion.gave_up = true;
            self.report(error);
        }
        None
    }

    /// The rule for a call of the template `name`.
    pub(super) fn instance(
        &mut self,
        name: AtomId,
        written: &[syntax::Item],
        place: Place,
        scope: &Scope,
    ) -> Option<RuleId> {
        let Meaning::Template(index) = self.meanings[name] else { return None };
        if self.expansion.gave_up {
            return None;
        }
        let template = &self.file.rules[index];
        let mut arguments = Vec::new();
        for (&Mention { atom, .. }, argument) in template.parameters.iter().flatten().zip(written) {
            arguments.push((atom, Item { silent: false, ..self.item(argument, scope)? }));
        }
        let shown: Vec<_> =
            arguments.iter().map(|(_, item)| self.grammar.show_item(item)).collect();
        let key = (format!("{}!({})", self.shown(name), shown.join(", ")), silence(&arguments));
        if let Some(&id) = self.expansion.instances.get(&key) {
            return Some(id);
        }
        let scope = Scope { arguments, depth: scope.depth + 1 };
        if let Some(excess) = self.excess(&key.0, &scope) {
            return self.give_up(too_large(self.shown(name), &excess, place, scope.depth > 1));
        }
        let id = self.add_rule(template, key.0.clone());
        let named =
            scope.arguments.iter().map(|(atom, item)| (self.shown(*atom).to_owned(), item.clone()));
        self.grammar.rules[id].arguments = named.collect();
        self.expansion.instances.insert(key, id);
        self.expansion.pending.push_back((id, index, scope));
        Some(id)
    }

    /// The limit that one more instance would pass.
    fn excess(&self, name: &str, scope: &Scope) -> Option<String> {
        Some(if scope.depth > limits::TEMPLATE_DEPTH {
            format!("templates call each other more than {} deep", limits::TEMPLATE_DEPTH)
        } else if self.expansion.instances.len() == limits::TEMPLATE_INSTANCES {
            format!("templates are called in more than {} ways", limits::TEMPLATE_INSTANCES)
        } else if name.len() > limits::TEMPLATE_CALL_LENGTH {
            format!("written out, it is longer than {} bytes", limits::TEMPLATE_CALL_LENGTH)
        } else if scope.arguments.iter().any(|(_, item)| is_deeper(item, limits::NESTING)) {
            format!("its arguments nest more than {} deep", limits::NESTING)
        } else {
            return None;
        })
    }
}

fn too_large(name: &str, excess: &str, place: Place, is_in_template: bool) -> Diagnostic {
    let error = Diagnostic::error(
        "too-large",
        place,
        format!("cannot expand this call of `{name}`: {excess}"),
    );
    if is_in_template {
        error
            .note("a template that calls itself with a larger argument grows for ever")
            .help("pass its parameters on unchanged")
    } else {
        error.help("give a long argument a rule of its own, or write the rule without a template")
    }
}

/// `("+" x)` and `(PLUS x)` are shown alike if `PLUS` is `"+"`, but their values differ.
fn silence(arguments: &[(AtomId, Item)]) -> Vec<bool> {
    let mut silent = Vec::new();
    for (_, item) in arguments {
        item.walk(&mut |item| silent.push(item.silent));
    }
    silent
}

fn is_deeper(item: &Item, limit: usize) -> bool {
    let inner = |item| limit == 0 || is_deeper(item, limit - 1);
    match &item.kind {
        ItemKind::Token(_) | ItemKind::Rule(_) => false,
        ItemKind::Group(alternatives) => alternatives.iter().flat_map(|a| &a.items).any(inner),
        ItemKind::Optional(item) => inner(item),
        ItemKind::Repeat(repeat) => inner(&repeat.item) || repeat.separator.iter().any(inner),
    }
}
