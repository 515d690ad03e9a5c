//! Rules, alternatives and items written back in the notation, without types, bindings or
//! actions.

use super::{Alternative, Grammar, Item, ItemKind, Repeat, RuleId};

/// A longer rule gets a line for each alternative.
const RULE_WIDTH: usize = 72;

impl Grammar {
    pub fn show_rule(&self, rule: RuleId) -> String {
        let rule = &self.rules[rule];
        let mark = if rule.operators.is_some() { "#[operators]\n" } else { "" };
        let mut text = format!("{} ::= {};", rule.name, self.show_alternatives(&rule.alternatives));
        if text.chars().count() > RULE_WIDTH {
            let lines: Vec<_> =
                rule.alternatives.iter().map(|a| self.show_alternative(a)).collect();
            let bar = format!("\n{}| ", " ".repeat(rule.name.chars().count() + 3));
            text = format!("{} ::= {};", rule.name, lines.join(&bar));
        }
        format!("{mark}{text}")
    }

    pub fn show_item(&self, item: &Item) -> String {
        let text = match &item.kind {
            ItemKind::Token(token) => self.tokens[*token].name.clone(),
            ItemKind::Rule(rule) => self.rules[*rule].name.clone(),
            ItemKind::Group(alternatives) => match alternatives.as_slice() {
                [only] if only.items.is_empty() => "()".to_owned(),
                _ => format!("({})", self.show_alternatives(alternatives)),
            },
            ItemKind::Optional(inner) => self.show_operand(inner) + "?",
            ItemKind::Repeat(repeat) => self.show_repeat(repeat),
        };
        if item.greedy.is_some() { format!("#[greedy] {text}") } else { text }
    }

    pub fn show_alternative(&self, alternative: &Alternative) -> String {
        let mut parts = Vec::new();
        parts.extend(alternative.prec.iter().map(|prec| format!("#[prec({})]", prec.name)));
        parts.extend(alternative.greedy.map(|_| "#[greedy]".to_owned()));
        parts.extend(alternative.items.iter().map(|item| self.show_item(item)));
        if alternative.items.is_empty() {
            parts.push("()".to_owned());
        }
        parts.join(" ")
    }

    pub fn show_alternatives(&self, alternatives: &[Alternative]) -> String {
        alternatives.iter().map(|a| self.show_alternative(a)).collect::<Vec<_>>().join(" | ")
    }

    fn show_repeat(&self, repeat: &Repeat) -> String {
        let (item, sign) =
            (self.show_operand(&repeat.item), if repeat.at_least_one { '+' } else { '*' });
        let Some(separator) = &repeat.separator else { return format!("{item}{sign}") };
        let trailing = if repeat.trailing { "?" } else { "" };
        format!("{item} {sign}{sign}{trailing} {}", self.show_operand(separator))
    }

    /// `item` in a form that a suffix can follow.
    fn show_operand(&self, item: &Item) -> String {
        let has_suffix = matches!(item.kind, ItemKind::Optional(_) | ItemKind::Repeat(_));
        let text = self.show_item(item);
        if has_suffix || item.greedy.is_some() { format!("({text})") } else { text }
    }
}
