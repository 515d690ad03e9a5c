//! Shortens the list of expected tokens for a message.
//!
//! Where a labelled rule can start, its label stands for its first tokens: `NUM`, `(`, `-` and `)`
//! become "an expression" and `)`. A list that is still too long is cut, but it keeps the token that
//! would end the construct.

use super::{Config, Simulator, Tables};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use grammar_tables::parser::LabelToken;

/// The most entries that a message lists. [`Error::expected`](crate::Error::expected) has all.
pub(super) const MAX_LISTED: usize = 16;

/// The entries that stand for `kinds`, which are all that `config` takes.
pub(super) fn shorten(
    simulator: &mut Simulator,
    tables: &Tables,
    base: &[u32],
    config: &Config,
    kinds: &[u16],
) -> Vec<String> {
    let labels = labels(simulator, tables, base, config, kinds);
    let name = |index: usize| match labels[index] {
        Some(label) => tables.labels.at(label.into()),
        None => tables.names.at(kinds[index].into()),
    };
    let mut listed: Vec<String> = Vec::new();
    for index in 0..kinds.len() {
        if !listed.iter().any(|known| known == name(index)) {
            listed.push(name(index).into());
        }
    }
    if listed.len() > MAX_LISTED {
        let others = listed.split_off(MAX_LISTED - 2);
        let needed = simulator.first_needed(tables, base, config);
        let needed = kinds.iter().position(|&kind| kind == needed).map(name);
        if let Some(needed) = needed.filter(|needed| others.iter().any(|other| other == needed)) {
            listed[MAX_LISTED - 3] = needed.into();
        }
        listed.push(format!("one of {} others", others.len()));
    }
    listed
}

/// For each of `kinds`, the label of the outermost rule that it would start.
fn labels(
    simulator: &mut Simulator,
    tables: &Tables,
    base: &[u32],
    config: &Config,
    kinds: &[u16],
) -> Vec<Option<u16>> {
    let mut labels = alloc::vec![None; kinds.len()];
    let mut config = config.clone();
    for index in 0..tables.label_tokens.len() {
        let LabelToken { label, kind } = tables.label_tokens.at(index);
        let Some(position) = kinds.iter().position(|&other| other == kind) else { continue };
        config.label = Some(label);
        if labels[position].is_none() && simulator.accepts_once(tables, base, &config, kind) {
            labels[position] = Some(label);
        }
    }
    labels
}
