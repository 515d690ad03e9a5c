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
    /// A warning for each action that could not be carried over, and each rule that had to stay.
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
    let mut losses = draft.restore_what_must_stay(rewrites.to_bnf);
    losses.extend(draft.fill_in_lost_values());
    let changes_instance = original.rules.entries().any(|(id, rule)| {
        !rule.arguments.is_empty() && original.show_rule(id) != draft.grammar.show_rule(id)
    });
    if (rewrites.to_bnf || changes_instance) && !keeps_templates(subject) {
        draft.name_instances();
    }
    if rewrites.to_bnf {
        let is_ll = matches!(original.class, Class::Ll(_));
        to_bnf::unfold(&mut draft, is_ll || rewrites.left_recursion || rewrites.left_factor)?;
    }
    Ok(Transformed { text: print::file(&draft), losses })
}

/// Whether a rule cannot be written anew: its items make the fields of a type, or its text is not all
/// in one statement of the subject's file.
pub fn must_stay(subject: &Subject, id: RuleId) -> bool {
    match subject.grammar().rules.get(id.0 as usize) {
        Some(rule) if !rule.arguments.is_empty() => keeps_templates(subject),
        rule => rule.is_some_and(|rule| is_fixed(subject, rule)),
    }
}

fn is_fixed(subject: &Subject, rule: &Rule) -> bool {
    rule.declares.is_some() || rule.is_spread || subject.reading.source.is_imported(rule.place)
}

/// Whether a rule that must stay is a template or calls one, so that none can be taken away.
fn keeps_templates(subject: &Subject) -> bool {
    let rules = &subject.grammar().rules;
    let is_instance = |rule: &Rule| !rule.arguments.is_empty();
    let needs_one = |rule: &Rule| {
        is_instance(rule) || mentions(&rule.alternatives).iter().any(|&it| is_instance(&rules[it]))
    };
    rules.iter().any(|rule| is_fixed(subject, rule) && needs_one(rule))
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

    fn action(&mut self, block: String) -> Action {
        Action { form: ActionForm::Block, code: self.make(block), span: None, text: None }
    }

    fn binding(&mut self, name: &str) -> Binding {
        Binding { name: name.to_owned(), pattern: self.make(name.to_owned()), spanned: false }
    }

    /// Undoes the rewrites of such rules, and warns of each. The others still match the same texts.
    fn restore_what_must_stay(&mut self, wants_bnf: bool) -> Vec<Diagnostic> {
        let (original, mut warnings) = (self.subject.grammar(), Vec::new());
        for (id, rule) in original.rules.entries().filter(|(id, _)| must_stay(self.subject, *id)) {
            let is_ebnf = !rule.alternatives.iter().flat_map(|it| &it.items).all(is_symbol);
            if original.show_rule(id) != self.grammar.show_rule(id) || wants_bnf && is_ebnf {
                let reason = match rule.declares {
                    Some(_) => "its items are the fields of the type that it declares",
                    None if rule.arguments.is_empty() => {
                        "it has text in another place, or under `#[cfg]`"
                    }
                    None => "the templates are needed as they are",
                };
                let message = format!("`{}` is left as it is: {reason}", rule.name);
                warnings.push(Diagnostic::warning("not-rewritten", rule.place, message));
            }
            self.grammar.rules[id] = rule.clone();
        }
        warnings
    }

    /// Gives `todo!()` to each alternative of a typed rule that no longer says what its value is,
    /// so that the rule keeps its type and the actions of its users still compile.
    fn fill_in_lost_values(&mut self) -> Vec<Diagnostic> {
        let (original, mut losses) = (self.subject.grammar(), Vec::new());
        let placeholder = self.action("{ todo!() }".to_owned());
        for (id, rule) in original.rules.entries() {
            let shape = |grammar: &Grammar, alternative: &Alternative| {
                let bound: Vec<_> = alternative.items.iter().map(|i| i.binding.is_some()).collect();
                let action = alternative.action.as_ref().map(|action| action.code);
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
                    Some(action) if !kept.contains(&action.code) => "action",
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
