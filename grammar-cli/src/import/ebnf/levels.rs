//! Precedence lines, as the helps for conflicts spell them or as yacc does: `left "+";`, `%left +`.

use super::characters::quoted;
use super::{Expr, Kind, Rules};
use crate::import::{ImportError, is_chosen};
use std::collections::HashMap;
use std::ops::Range;

const KEYWORDS: [&str; 4] = ["left", "right", "nonassoc", "precedence"];

pub struct Level {
    pub keyword: &'static str,
    pub members: Vec<Expr>,
    pub range: Range<usize>,
}

fn keyword(line: &str) -> Option<(&'static str, &str)> {
    let (first, rest) = line.trim_start_matches('%').split_once(char::is_whitespace)?;
    Some((KEYWORDS.into_iter().find(|keyword| *keyword == first)?, rest))
}

pub fn is_level(line: &str) -> bool {
    keyword(line).is_some()
}

pub fn parse(
    text: &str,
    lines: &[Range<usize>],
    rules: &Rules,
) -> Result<Vec<Level>, Vec<ImportError>> {
    let terminals = if lines.is_empty() { HashMap::new() } else { terminals(rules) };
    let (mut levels, mut errors) = (Vec::new(), Vec::new());
    for range in lines {
        let Some((keyword, rest)) = keyword(&text[range.clone()]) else { continue };
        let mut members = Vec::new();
        for word in rest.trim_end_matches(';').split_whitespace() {
            let unquoted = quoted(word).filter(|(_, len)| *len == word.len()).map(|(text, _)| text);
            let name =
                unquoted.as_deref().unwrap_or(word.trim_start_matches('<').trim_end_matches('>'));
            let rule = || rules.list.iter().position(|rule| is_chosen(&rule.name, name));
            let kind = terminals.get(word).or(terminals.get(name)).cloned();
            match kind.or_else(|| rule().filter(|_| unquoted.is_none()).map(Kind::Rule)) {
                Some(kind) => members.push(Expr { kind, range: range.clone() }),
                None => {
                    let message = format!("`{word}` is on a precedence line, but in no rule");
                    errors.push(ImportError { range: range.clone(), message });
                }
            }
        }
        levels.push(Level { keyword, members, range: range.clone() });
    }
    if errors.is_empty() { Ok(levels) } else { Err(errors) }
}

/// Each terminal by its text or name.
fn terminals(rules: &Rules) -> HashMap<String, Kind> {
    let mut terminals = HashMap::new();
    for alternative in rules.list.iter().flat_map(|rule| &rule.alternatives) {
        alternative.walk(&mut |expr| {
            let name = match &expr.kind {
                Kind::Literal(text) => text.clone(),
                Kind::Opaque(name) => name.replace([' ', '-'], "_"),
                Kind::Class(class) => format!("r\"{class}\""),
                _ => return,
            };
            terminals.insert(name, expr.kind.clone());
        });
    }
    terminals
}
