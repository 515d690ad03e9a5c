//! Mistakes that no class of parser forgives, and things that are probably not what was meant.
//!
//! These checks work on the EBNF as written, and expect a grammar that was read without errors.

mod endless;
mod inline;
mod matching;
#[cfg(test)]
mod tests;
mod unused;

use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::model::{Grammar, Item, ItemKind, Rule, RuleId, Text};
use crate::sort::Sort;
use matching::Matching;

/// For each rule, some other rules.
type Graph = IdVec<RuleId, Vec<RuleId>>;

/// The errors and warnings, in the order of the text.
pub fn check(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut users: Graph = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, rule) in grammar.rules.entries() {
        walk(rule, &mut |item| match item.kind {
            ItemKind::Rule(used) if users[used].last() != Some(&id) => users[used].push(id),
            _ => {}
        });
    }
    let mut found = Vec::new();
    endless::check(grammar, &users, &mut found);
    empty_repetitions(grammar, &users, &mut found);
    if inline::check(grammar, &mut found) {
        operators(grammar, &mut found);
    }
    unused::check(grammar, &mut found);
    literals_like_patterns(grammar, &mut found);
    // The instances of a template share their places.
    found.order_by_key(|diagnostic| (diagnostic.place, diagnostic.code));
    found.dedup_by_key(|diagnostic| (diagnostic.place, diagnostic.code));
    found
}

/// Visits every item of `rule`, and the arguments of an instance, which its template may ignore.
fn walk<'g>(rule: &'g Rule, visit: &mut dyn FnMut(&'g Item)) {
    for (_, argument) in &rule.arguments {
        argument.walk(visit);
    }
    for alternative in &rule.alternatives {
        for item in &alternative.items {
            item.walk(visit);
        }
    }
}

fn empty_repetitions(grammar: &Grammar, users: &Graph, found: &mut Vec<Diagnostic>) {
    let empty = Matching::nothing(grammar, users);
    for rule in grammar.rules.iter() {
        walk(rule, &mut |item| {
            let ItemKind::Repeat(repeat) = &item.kind else { return };
            if !empty.item(&repeat.item) || repeat.separator.iter().any(|s| !empty.item(s)) {
                return;
            }
            let shown = grammar.show_item(&repeat.item);
            let message = match &repeat.separator {
                None => format!("`{shown}` is repeated, but it can match nothing"),
                Some(_) => format!("`{shown}` and its separator can both match nothing"),
            };
            found.push(
                Diagnostic::error("empty-repetition", item.place, message)
                    .note("it could match any number of times without reading any input")
                    .help("make what is repeated take at least one token, as in `x*` for `(x?)*`"),
            );
        });
    }
}

fn operators(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    for (id, rule) in grammar.rules.entries() {
        let Some(attribute) = rule.operators else { continue };
        let name = &rule.name;
        let mut is_left_recursive = false;
        for alternative in rule.alternatives.iter().filter(|it| grammar.starts_with(it, id)) {
            is_left_recursive = true;
            if let [Item { kind: ItemKind::Rule(only), .. }] = alternative.items[..]
                && only == id
            {
                let message = format!("this alternative of `{name}` is only `{name}` itself");
                let help = format!("remove it, or add an operator: `{name} \"+\" {name}`");
                found.push(Diagnostic::error("operators", alternative.place, message).help(help));
            }
        }
        if !is_left_recursive {
            let message = format!(
                "`#[operators]` does nothing: no alternative of `{name}` starts with `{name}`"
            );
            let help =
                format!("remove it: it is for rules like `{name} ::= {name} \"+\" {name} | …`");
            found.push(Diagnostic::warning("unused-operators", attribute, message).help(help));
        }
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
