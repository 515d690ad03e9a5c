//! Rewrites a grammar inside its Rust file. Rules that do not change stay as they were written, and
//! so does everything around them.

mod print;
mod templates;
mod to_bnf;
mod to_ebnf;

use crate::args::Rewrites;
use crate::subject::Subject;
use grammar_core::diagnostic::Diagnostic;
use grammar_core::model::*;
use grammar_core::rewrite;
use std::collections::{BTreeMap, BTreeSet};

pub struct Transformed {
    pub text: String,
    /// A warning for each action that could not be carried over.
    pub losses: Vec<Diagnostic>,
}

pub fn transform(subject: &Subject, rewrites: &Rewrites) -> Result<Transformed, Diagnostic> {
    let original = subject.grammar();
    let mut draft = Draft { subject, grammar: original.clone(), made: BTreeMap::new() };
    if rewrites.left_recursion {
        draft.grammar = rewrite::remove_left_recursion(&draft.grammar)?.grammar;
    }
    if rewrites.left_factor {
        draft.grammar = rewrite::left_factor(&draft.grammar).grammar;
    }
    if rewrites.to_ebnf {
        to_ebnf::fold(&mut draft.grammar);
    }
    let losses = draft.fill_in_lost_values();
    let changes_instance = original.rules.entries().any(|(id, rule)| {
        !rule.arguments.is_empty() && original.show_rule(id) != draft.grammar.show_rule(id)
    });
    if rewrites.to_bnf || changes_instance {
        draft.name_instances();
    }
    if rewrites.to_bnf {
        to_bnf::unfold(&mut draft)?;
    }
    Ok(Transformed { text: print::file(&draft), losses })
}

/// The Rust file with `grammar` in place of the subject's own.
pub fn with_rules(subject: &Subject, grammar: &Grammar) -> String {
    print::file(&Draft { subject, grammar: grammar.clone(), made: BTreeMap::new() })
}

/// A grammar being rewritten. A new rule has the place of the rule that it is printed after.
struct Draft<'s> {
    subject: &'s Subject,
    grammar: Grammar,
    /// Rust that the user did not write. Its ids count down from the largest.
    made: BTreeMap<Code, String>,
}

impl Draft<'_> {
    fn code(&self, code: Code) -> &str {
        self.made.get(&code).map_or_else(|| self.subject.code(code), String::as_str)
    }

    fn make(&mut self, text: String) -> Code {
        let code = Code(u32::MAX - self.made.len() as u32);
        self.made.insert(code, text);
        code
    }

    fn binding(&mut self, name: &str) -> Binding {
        Binding { name: name.to_owned(), pattern: self.make(name.to_owned()), spanned: false }
    }

    /// Gives `todo!()` to each alternative of a typed rule that no longer says what its value is,
    /// so that the rule keeps its type and the actions of its users still compile.
    fn fill_in_lost_values(&mut self) -> Vec<Diagnostic> {
        let (original, mut losses) = (self.subject.grammar(), Vec::new());
        let placeholder =
            Action { block: self.make("{ todo!() }".to_owned()), span: None, text: None };
        for (id, rule) in original.rules.entries() {
            let shape = |grammar: &Grammar, alternative: &Alternative| {
                let bound: Vec<_> = alternative.items.iter().map(|i| i.binding.is_some()).collect();
                let action = alternative.action.as_ref().map(|action| action.block);
                (alternative.place, grammar.show_alternative(alternative), bound, action)
            };
            let before: Vec<_> = rule.alternatives.iter().map(|a| shape(original, a)).collect();
            let alternatives = &self.grammar.rules[id].alternatives;
            let after: Vec<_> = alternatives.iter().map(|a| shape(&self.grammar, a)).collect();
            let kept: BTreeSet<_> = after.iter().filter_map(|shape| shape.3).collect();
            for (new, shape) in self.grammar.rules[id].alternatives.iter_mut().zip(&after) {
                if rule.ty.is_some() && new.action.is_none() && !before.contains(shape) {
                    new.action = Some(placeholder.clone());
                }
            }
            for (old, shape) in rule.alternatives.iter().zip(&before) {
                let lost = match &old.action {
                    Some(action) if !kept.contains(&action.block) => "action",
                    None if rule.ty.is_some() && !after.contains(shape) => "value",
                    _ => continue,
                };
                let message = format!("the {lost} of this alternative could not be carried over");
                let warning = Diagnostic::warning("lost-action", old.place, message);
                losses.push(match rule.ty {
                    Some(_) => warning.help(format!("replace the `todo!()` in `{}`", rule.name)),
                    None => warning,
                });
            }
        }
        losses
    }
}

fn is_symbol(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Token(_) | ItemKind::Rule(_))
}

fn walk_alternatives<'g>(alternatives: &'g [Alternative], visit: &mut dyn FnMut(&'g Item)) {
    alternatives.iter().flat_map(|a| &a.items).for_each(|item| item.walk(visit));
}

/// The rules that `alternatives` mention, once for each mention.
pub fn mentions(alternatives: &[Alternative]) -> Vec<RuleId> {
    let mut rules = Vec::new();
    walk_alternatives(alternatives, &mut |item| {
        rules.extend(if let ItemKind::Rule(rule) = item.kind { Some(rule) } else { None });
    });
    rules
}

/// Whether precedence or a mark has a say in how `alternatives` are parsed.
fn settles_conflicts(grammar: &Grammar, alternatives: &[Alternative]) -> bool {
    let is_marked = |a: &Alternative| !a.marks().is_empty();
    let mut found = alternatives.iter().any(is_marked);
    walk_alternatives(alternatives, &mut |item| {
        found |= !item.marks().is_empty()
            || match &item.kind {
                ItemKind::Token(token) => grammar.tokens[*token].level.is_some(),
                ItemKind::Rule(rule) => grammar.rules[*rule].inline.is_some(),
                ItemKind::Group(inner) => inner.iter().any(is_marked),
                _ => false,
            };
    });
    found
}
