//! Turns the instances of templates into plain rules, and writes out the types of items.

use super::{Draft, is_symbol};
use grammar_core::bitset::BitSet;
use grammar_core::bnf::Type;
use grammar_core::model::{Code, Rule, TypeId};
use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;

impl Draft<'_> {
    pub(super) fn name_instances(&mut self) {
        let rules = &self.grammar.rules;
        let instances: Vec<_> = rules.ids().filter(|&id| !rules[id].arguments.is_empty()).collect();
        for id in instances {
            let mut rule = self.grammar.rules[id].clone();
            let words = rule.name.split(|c| !unicode_ident::is_xid_continue(c));
            let words: Vec<_> = words.filter(|word| !word.is_empty()).take(4).collect();
            let stem = if let [only] = words[..] { format!("{only}_of") } else { words.join("_") };
            rule.name = self.grammar.fresh_name(&stem.to_lowercase());
            rule.ty = rule.ty.map(|ty| self.make(self.instance_type(&rule, ty)));
            rule.arguments.clear();
            // A literal that was passed in has a value, but written in place it would be silent.
            for alternative in rule.alternatives.iter_mut().filter(|_| rule.ty.is_some()) {
                let is_plain = alternative.items.iter().all(|item| item.binding.is_none());
                let has_symbols = alternative.items.iter().any(is_symbol);
                if alternative.action.is_none() && is_plain && has_symbols {
                    let valued = alternative.items.iter_mut().filter(|item| !item.silent);
                    for (index, item) in valued.enumerate() {
                        item.binding = Some(self.binding(&format!("part{}", index + 1)));
                    }
                }
            }
            self.grammar.rules[id] = rule;
        }
    }

    /// `ty` with the type of each argument in place of its parameter.
    fn instance_type(&self, rule: &Rule, ty: Code) -> String {
        let mut names = Vec::new();
        identifiers(self.subject.reading.source.code(ty).clone(), &mut names);
        let (rust, whole) = (self.subject.text_around(ty), self.subject.code_range(ty));
        let (mut text, mut copied) = (String::new(), whole.start);
        for range in names {
            let name = &rust[range.clone()];
            if let Some((_, item)) = rule.arguments.iter().find(|(other, _)| other == name) {
                let ty = Type::of_item(&self.grammar, item);
                text = text + &rust[copied..range.start] + &self.type_text(&ty);
                copied = range.end;
            }
        }
        text + &rust[copied..whole.end]
    }

    /// With `<'input>`, if some field has that in its type.
    fn declared_type(&self, id: TypeId) -> String {
        let (grammar, mut pending, mut seen) = (self.subject.grammar(), vec![id], BitSet::new());
        let mut borrows = false;
        while let Some(id) = pending.pop().filter(|_| !borrows) {
            for (_, alternative) in
                grammar.constructors(id).into_iter().filter(|_| !seen.contains(id))
            {
                let mut types: Vec<_> =
                    alternative.fields().iter().map(|it| Type::of_binding(grammar, it)).collect();
                while let Some(ty) = types.pop() {
                    match ty {
                        Type::Rule(rule) if let Some(inner) = grammar.rules[rule].declares => {
                            pending.push(inner)
                        }
                        Type::Tuple(parts) => types.extend(parts),
                        Type::Option(inner) | Type::List(inner) | Type::Spanned(inner) => {
                            types.push(*inner)
                        }
                        other => borrows |= self.type_text(&other).contains("'input"),
                    }
                }
            }
            seen.insert(id);
        }
        grammar.types[id].name.clone() + if borrows { "<'input>" } else { "" }
    }

    pub(super) fn type_text(&self, ty: &Type) -> String {
        let grammar = &self.grammar;
        match ty {
            Type::Text if grammar.options.bytes => "&'input [u8]".to_owned(),
            Type::Text => "&'input str".to_owned(),
            Type::Payload(token) => {
                let arms = grammar.lexicon.external.iter().flat_map(|external| &external.arms);
                let payload =
                    arms.filter(|arm| arm.token == *token).take(1).flat_map(|a| &a.payload);
                tuple(payload.map(|&(_, ty)| self.code(ty).to_owned()).collect())
            }
            Type::Rule(id) => match (&grammar.rules[*id], grammar.rules[*id].ty) {
                (_, None) => "()".to_owned(),
                (Rule { declares: Some(declared), .. }, _) => self.declared_type(*declared),
                (rule, Some(ty)) if rule.arguments.is_empty() => self.code(ty).to_owned(),
                (rule, Some(ty)) => self.instance_type(rule, ty),
            },
            Type::Tuple(parts) => tuple(parts.iter().map(|part| self.type_text(part)).collect()),
            Type::Option(inner) => format!("Option<{}>", self.type_text(inner)),
            Type::List(inner) => format!("Vec<{}>", self.type_text(inner)),
            Type::Spanned(inner) => format!("grammar_runtime::Spanned<{}>", self.type_text(inner)),
        }
    }
}

/// One part is itself.
pub(super) fn tuple(mut parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.remove(0) } else { format!("({})", parts.join(", ")) }
}

/// Where the names are that are neither lifetimes nor the later parts of paths.
fn identifiers(tokens: TokenStream, found: &mut Vec<Range<usize>>) {
    let mut before = String::new();
    for tree in tokens {
        match &tree {
            TokenTree::Ident(name) if !before.ends_with('\'') && !before.ends_with("::") => {
                found.push(name.span().byte_range());
            }
            TokenTree::Group(group) => identifiers(group.stream(), found),
            _ => {}
        }
        if let TokenTree::Punct(mark) = tree { before.push(mark.as_char()) } else { before.clear() }
    }
}
