//! Rules, alternatives and items written back in the notation, without types, bindings or
//! actions.

use super::{Alternative, Grammar, Item, ItemKind, LevelId, Place, Repeat, RuleId};

/// A longer rule gets a line for each alternative.
const RULE_WIDTH: usize = 72;
/// In a message, a longer alternative loses some items, and a larger group all but a few choices.
const BRIEF_WIDTH: usize = 56;
const BRIEF_CHOICES: usize = 6;

impl Grammar {
    /// For an instance of a template, this shows the template.
    pub fn show_rule(&self, rule: RuleId) -> String {
        self.show_rule_as(rule, &self.show_each_alternative(rule))
    }

    /// The alternatives of [`show_rule`](Self::show_rule).
    pub fn show_each_alternative(&self, rule: RuleId) -> Vec<String> {
        let printer = Printer { arguments: &self.rules[rule].arguments, ..self.printer() };
        self.rules[rule].alternatives.iter().map(|a| printer.alternative(a)).collect()
    }

    /// The head of `rule`, with these texts for its alternatives.
    pub fn show_rule_as(&self, rule: RuleId, alternatives: &[String]) -> String {
        let rule = &self.rules[rule];
        let head = call(&rule.name, rule.arguments.iter().map(|(name, _)| name.clone()).collect());
        let mark = match (rule.operators, rule.inline) {
            (Some(_), _) => "#[operators]\n",
            (_, Some(_)) => "#[inline]\n",
            _ => "",
        };
        let mut text = format!("{head} ::= {};", alternatives.join(" | "));
        if text.chars().count() > RULE_WIDTH {
            let bar = format!("\n{}| ", " ".repeat(head.chars().count() + 3));
            text = format!("{head} ::= {};", alternatives.join(&bar));
        }
        format!("{mark}{text}")
    }

    pub fn show_item(&self, item: &Item) -> String {
        self.printer().item(item)
    }

    pub fn show_alternative(&self, alternative: &Alternative) -> String {
        self.printer().alternative(alternative)
    }

    pub fn show_alternatives(&self, alternatives: &[Alternative]) -> String {
        self.printer().alternatives(alternatives)
    }

    /// `alternative` with a `•` before the item at `dot`, and `…` for parts of a long one.
    pub fn show_briefly(&self, alternative: &Alternative, dot: Option<Place>) -> String {
        Printer { dot, cuts_groups: true, cuts_sequences: true, ..self.printer() }
            .alternative(alternative)
    }

    /// Like [`show_each_alternative`](Self::show_each_alternative), with `…` in large groups.
    pub fn show_each_with_groups_cut(&self, rule: RuleId) -> Vec<String> {
        let arguments = &self.rules[rule].arguments;
        let printer = Printer { arguments, cuts_groups: true, ..self.printer() };
        self.rules[rule].alternatives.iter().map(|a| printer.alternative(a)).collect()
    }

    /// A precedence line, with its `;`.
    pub fn show_level(&self, id: LevelId) -> String {
        let tokens = self.tokens.iter().filter(|token| token.level == Some(id));
        let names = tokens.map(|token| &token.name).chain(&self.levels[id].markers);
        let keyword = self.levels[id].associativity.keyword();
        names.fold(keyword.to_owned(), |line, name| line + " " + name) + ";"
    }

    fn printer(&self) -> Printer<'_> {
        Printer {
            grammar: self,
            dot: None,
            arguments: &[],
            cuts_groups: false,
            cuts_sequences: false,
        }
    }
}

/// Replaces `parts` by `…` until they fit, starting with those furthest from either end and the `•`.
fn cut(parts: &mut Vec<String>) {
    let mut anchors = vec![0, parts.len().saturating_sub(1)];
    anchors.extend(parts.iter().position(|part| part.contains('•')));
    let distance =
        |index: &usize| anchors.iter().map(|anchor| anchor.abs_diff(*index)).min().unwrap_or(0);
    let mut order: Vec<_> = (0..parts.len()).filter(|index| distance(index) > 0).collect();
    order.sort_by_key(distance);
    let mut width: usize = parts.iter().map(|part| part.chars().count() + 1).sum();
    while width > BRIEF_WIDTH
        && let Some(index) = order.pop()
    {
        width -= std::mem::replace(&mut parts[index], "…".to_owned()).chars().count() + 1;
    }
    parts.dedup_by(|later, earlier| later == "…" && earlier == "…");
}

/// The name of a rule, with other arguments if it is an instance of a template.
fn call(name: &str, arguments: Vec<String>) -> String {
    match name.split_once('!') {
        Some((template, _)) => format!("{template}!({})", arguments.join(", ")),
        None => name.to_owned(),
    }
}

struct Printer<'g> {
    grammar: &'g Grammar,
    dot: Option<Place>,
    /// Items to show as the names of a template's parameters.
    arguments: &'g [(String, Item)],
    cuts_groups: bool,
    cuts_sequences: bool,
}

impl Printer<'_> {
    fn parameter(&self, item: &Item) -> Option<&str> {
        let bare = |item: &Item| self.grammar.show_item(&item.without_marks());
        self.arguments
            .iter()
            .find(|(_, passed)| bare(passed) == bare(item))
            .map(|(name, _)| &**name)
    }

    fn item(&self, item: &Item) -> String {
        if self.dot == Some(item.place) {
            return format!("• {}", Printer { dot: None, ..*self }.item(item));
        }
        if let Some(name) = self.parameter(item) {
            return item.marks() + name;
        }
        let text = match &item.kind {
            ItemKind::Token(token) => self.grammar.tokens[*token].name.clone(),
            ItemKind::Rule(rule) if self.arguments.is_empty() => {
                self.grammar.rules[*rule].name.clone()
            }
            ItemKind::Rule(rule) => {
                let rule = &self.grammar.rules[*rule];
                call(&rule.name, rule.arguments.iter().map(|(_, item)| self.item(item)).collect())
            }
            ItemKind::Group(alternatives) => match alternatives.as_slice() {
                [only] if only.items.is_empty() => "()".to_owned(),
                [only] if self.cuts_groups && is_one_symbol(only) => self.item(&only.items[0]),
                _ => format!("({})", self.alternatives(alternatives)),
            },
            ItemKind::Optional(inner) => self.operand(inner) + "?",
            ItemKind::Repeat(repeat) => self.repeat(repeat),
        };
        item.marks() + &text
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let mut parts = Vec::new();
        parts.extend(alternative.marks().split_whitespace().map(str::to_owned));
        parts.extend(alternative.items.iter().map(|item| self.item(item)));
        if alternative.items.is_empty() {
            parts.push("()".to_owned());
        }
        if self.cuts_sequences {
            cut(&mut parts);
        }
        parts.join(" ")
    }

    fn alternatives(&self, alternatives: &[Alternative]) -> String {
        let mut shown: Vec<_> = alternatives.iter().map(|a| self.alternative(a)).collect();
        if self.cuts_groups && shown.len() > BRIEF_CHOICES {
            for it in shown[2..].iter_mut().filter(|it| !it.contains('•')) {
                *it = "…".to_owned();
            }
            shown.dedup_by(|later, earlier| later == "…" && earlier == "…");
        }
        shown.join(" | ")
    }

    fn repeat(&self, repeat: &Repeat) -> String {
        let item = self.operand(&repeat.item);
        let sign = if repeat.at_least_one { '+' } else { '*' };
        let Some(separator) = &repeat.separator else { return format!("{item}{sign}") };
        let trailing = if repeat.trailing { "?" } else { "" };
        format!("{item} {sign}{sign}{trailing} {}", self.operand(separator))
    }

    /// `item` in a form that a suffix can follow.
    fn operand(&self, item: &Item) -> String {
        let has_suffix = matches!(item.kind, ItemKind::Optional(_) | ItemKind::Repeat(_));
        let text = self.item(item);
        if has_suffix || !item.marks().is_empty() { format!("({text})") } else { text }
    }
}

/// Whether the alternative is a lone token or rule, which reads the same without parentheses.
fn is_one_symbol(alternative: &Alternative) -> bool {
    let [item] = &alternative.items[..] else { return false };
    alternative.marks().is_empty() && matches!(item.kind, ItemKind::Token(_) | ItemKind::Rule(_))
}
