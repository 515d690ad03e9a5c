//! Writes the rules that changed over their old text.

use super::{Draft, mentions, must_stay};
use crate::edit;
use grammar_core::bitset::BitSet;
use grammar_core::model::*;
use std::collections::BTreeMap;

/// A longer rule gets a line for each alternative.
const WIDTH: usize = 96;

pub(super) fn file(draft: &Draft) -> String {
    let subject = draft.subject;
    let text = &subject.file.rust.text;
    let trees: Vec<_> = subject.call.clone().into_iter().collect();
    let (old, new) = (Printer::new(draft, subject.grammar()), Printer::new(draft, &draft.grammar));
    let mut kept = kept_rules(subject.grammar(), &draft.grammar);
    kept.extend(subject.grammar().rules.ids().filter(|&id| must_stay(subject, id)));
    let mut statements = BTreeMap::<_, Vec<_>>::new();
    for (id, rule) in draft.grammar.rules.entries().filter(|(_, rule)| rule.arguments.is_empty()) {
        statements.entry(rule.place).or_default().push(id);
    }

    let mut edits = edit::for_method(subject);
    for (index, (place, rules)) in statements.into_iter().enumerate() {
        if subject.reading.source.is_imported(place) {
            continue;
        }
        let range = edit::statement(&trees, subject.range(place).start);
        let name_start = subject.range(place).start;
        let (line_start, indent) = edit::line_at(text, range.start);
        let mut parts = Vec::new();
        for id in rules.into_iter().filter(|&id| kept.contains(id)) {
            let rule = &draft.grammar.rules[id];
            let written = subject.grammar().rules.get(id.0 as usize);
            // Doc comments, attributes and visibility. An instance has those of its template.
            let mut front = written.map_or("", |_| &text[range.start..name_start]).to_owned();
            if rule.operators.is_none() {
                front = without_attribute(&front, "#[operators]");
            }
            // It was public for being first, and the instances of a template now come before it.
            if index > 0 && rule.entry.as_ref().is_some_and(|entry| entry.visibility.is_none()) {
                front += "pub ";
            }
            parts.push(match written {
                Some(_) if old.rule(id, "", "") == new.rule(id, "", "") => {
                    front + &text[name_start..range.end]
                }
                _ => new.rule(id, &front, indent),
            });
        }
        let is_whole_lines =
            text[line_start..range.start] == *indent && text[range.end..].starts_with('\n');
        let range =
            if parts.is_empty() && is_whole_lines { line_start..range.end + 1 } else { range };
        edits.push((range, parts.join(&format!("\n{indent}"))));
    }

    edit::apply(text, edits)
}

fn without_attribute(front: &str, attribute: &str) -> String {
    match front
        .rsplit_once(attribute)
        .filter(|(before, _)| !before.rsplit('\n').next().is_some_and(|line| line.contains("//")))
    {
        Some((before, after)) => before.to_owned() + after.trim_start(),
        None => front.to_owned(),
    }
}

/// All but the rules that the rewrite has left without a user.
fn kept_rules(before: &Grammar, after: &Grammar) -> BitSet<RuleId> {
    let was_used = reachable(before, before.entries().collect());
    let stays = |&id: &RuleId| !was_used.contains(id) || !after.rules[id].arguments.is_empty();
    reachable(after, after.entries().chain(before.rules.ids().filter(stays)).collect())
}

fn reachable(grammar: &Grammar, mut work: Vec<RuleId>) -> BitSet<RuleId> {
    let mut seen: BitSet<_> = work.iter().copied().collect();
    while let Some(id) = work.pop() {
        let rule = &grammar.rules[id];
        let arguments = rule.arguments.iter().map(|(_, item)| item.clone()).collect();
        let arguments = mentions(&[Alternative::new(rule.place, arguments)]);
        work.extend(
            mentions(&rule.alternatives).into_iter().chain(arguments).filter(|&r| seen.insert(r)),
        );
    }
    seen
}

struct Printer<'a> {
    draft: &'a Draft<'a>,
    /// With every symbol named as a rule must spell it.
    grammar: Grammar,
}

impl<'a> Printer<'a> {
    fn new(draft: &'a Draft, grammar: &Grammar) -> Self {
        let mut grammar = grammar.clone();
        let Grammar { rules, tokens, .. } = &mut grammar;
        for rule in rules.iter_mut() {
            let is_keyword = syn::parse_str::<syn::Ident>(&rule.name).is_err();
            if is_keyword && syn::parse_str::<syn::Ident>(&format!("r#{}", rule.name)).is_ok() {
                rule.name.insert_str(0, "r#");
            }
            // A token that has a name was written as its literal where it gives no value.
            for item in rule.alternatives.iter_mut().flat_map(|a| &mut a.items) {
                item.walk_mut(&mut |item| {
                    if let ItemKind::Token(id) = &mut item.kind
                        && let Some(literal) = tokens[*id].literal.as_ref().filter(|_| item.silent)
                    {
                        *id = tokens
                            .push(Token { name: format!("{literal:?}"), ..tokens[*id].clone() });
                    }
                });
            }
        }
        Printer { draft, grammar }
    }

    fn rule(&self, id: RuleId, front: &str, indent: &str) -> String {
        let rule = &self.grammar.rules[id];
        let ty = rule.ty.map(|ty| format!(" -> {}", self.draft.code(ty))).unwrap_or_default();
        let head = format!("{front}{}{ty}", rule.name);
        let alternatives: Vec<_> = rule.alternatives.iter().map(|a| self.alternative(a)).collect();
        let line = format!(" ::= {};", alternatives.join(" | "));
        let width = indent.len() + head.rsplit('\n').next().map_or(0, str::len) + line.len();
        if width <= WIDTH && !line.contains('\n') {
            return head + &line;
        }
        format!("{head}\n{indent}    ::= {};", alternatives.join(&format!("\n{indent}      | ")))
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let mut parts = Vec::new();
        for item in &alternative.items {
            let binding = item.binding.as_ref().map(|binding| {
                format!(
                    "{}:{}",
                    self.draft.code(binding.pattern),
                    if binding.spanned { "@" } else { "" }
                )
            });
            let bare = self.grammar.show_item(&item.without_marks());
            parts.push(format!("{}{}{bare}", item.marks(), binding.unwrap_or_default()));
        }
        parts.extend(alternative.items.is_empty().then(|| "()".to_owned()));
        if let Some(action) = &alternative.action {
            let names: Vec<_> =
                action.span.iter().chain(&action.text).map(|&it| self.draft.code(it)).collect();
            let span = action.span.map(|_| format!("|{}| ", names.join(", ")));
            parts.push(format!("=> {}{}", span.unwrap_or_default(), self.draft.code(action.code)));
        }
        alternative.marks() + &parts.join(" ")
    }
}
