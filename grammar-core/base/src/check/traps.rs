//! What is valid, but seldom means what its writer thinks. Each warning says how to write the same
//! thing on purpose.

use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Grammar, Item, ItemKind, Rule, RuleId, Text};

pub fn check(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    // In a rule with a type, rustc finds the first two, since the value does not fit.
    for (id, rule) in grammar.rules.entries().filter(|(_, rule)| rule.ty.is_none()) {
        leading_bar(id, rule, found);
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            // One look serves a whole row of literals, or a long rule would take quadratic time.
            let before = rule.alternatives[..index].last();
            if before.is_some_and(|it| lone_literal(it).is_some() && it.action.is_none()) {
                continue;
            }
            let Some(help) = shared_action(grammar, rule, index) else { continue };
            let message = "the action further on does not run for this alternative";
            let warning = Diagnostic::warning("unshared-action", alternative.place, message);
            found.push(warning.help(help).help("if it is to do nothing, give it `=> {}`"));
            break;
        }
    }
    literals_like_patterns(grammar, found);
}

/// `a ::= | b;` is how yacc writes an option, and `a ::= | a b | a c;` a list.
fn leading_bar(id: RuleId, rule: &Rule, found: &mut Vec<Diagnostic>) {
    let (Some(bar), [_, others @ ..]) = (rule.leading_bar, &rule.alternatives[..]) else { return };
    let recurs = |alternative: &Alternative| alternative.items.iter().any(|item| item.is_rule(id));
    if others.len() > 1
        && !others.iter().all(recurs)
        && found.iter().all(|other| other.place != bar)
    {
        let message = format!("this `|` lets `{}` match nothing", rule.name);
        found.push(
            Diagnostic::warning("leading-bar", bar, message)
                .note("a `|` stands between alternatives, so the one before it is empty")
                .help("remove it, or write `() |` if that is meant"),
        );
    }
}

/// Advice, if the alternative `index` is a lone literal that seems to share the action of a later
/// one, as `"a" | "b" => …` would in a `match`.
pub fn shared_action(grammar: &Grammar, rule: &Rule, index: usize) -> Option<String> {
    let mut literals = Vec::new();
    for alternative in &rule.alternatives[index..] {
        literals.push(grammar.show_item(lone_literal(alternative)?));
        if alternative.action.is_some() {
            break;
        }
    }
    let has_action = rule.alternatives[index + literals.len() - 1].action.is_some();
    (literals.len() > 1 && has_action)
        .then(|| format!("to share one action, write `({}) => {{ … }}`", literals.join(" | ")))
}

fn lone_literal(alternative: &Alternative) -> Option<&Item> {
    match &alternative.items[..] {
        [item @ Item { kind: ItemKind::Token(_), silent: true, binding: None, .. }] => Some(item),
        _ => None,
    }
}

fn literals_like_patterns(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    for matcher in grammar.lexicon.matchers.iter() {
        if let Text::Literal(text) = &matcher.text
            && looks_like_pattern(text.as_bytes())
        {
            let message = "this plain string looks like a pattern, but matches only this very text";
            found.push(
                Diagnostic::warning("literal-like-pattern", matcher.place, message).help(
                    "a pattern is a raw string, `r\"…\"`, in which a backslash is not doubled",
                ),
            );
        }
    }
}

/// Only what no language would have as a token: a class with a range or a repetition, or an escape
/// such as `\d+`.
fn looks_like_pattern(text: &[u8]) -> bool {
    let has_escape = text.windows(3).any(|three| {
        matches!(three, [b'\\', b'd' | b'w' | b's' | b'S', b'+' | b'*'] | [b'\\', b'p', b'{'])
    });
    let Some(open) = text.iter().position(|&byte| byte == b'[') else { return has_escape };
    let Some(length) = text[open..].iter().position(|&byte| byte == b']') else {
        return has_escape;
    };
    let class = &text[open + 1..open + length];
    let has_range = class.windows(3).any(
        |three| matches!(three, [low, b'-', high] if low.is_ascii_alphanumeric() && low < high),
    );
    let is_repeated = class.len() > 1 && matches!(text.get(open + length + 1), Some(b'+' | b'*'));
    has_escape || has_range || is_repeated
}
