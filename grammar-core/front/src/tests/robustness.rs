//! What an editor sends while a grammar is being typed.

use super::{EXTERNAL, WHOLE_NOTATION};
use crate::read;
use grammar_base::check::check;
use grammar_base::diagnostic::{Severity, has_errors};
use proc_macro2::{Group, TokenStream, TokenTree};

/// `tokens` with one token tree removed, or with all after it removed too, at any depth.
fn damaged(tokens: TokenStream, cut_rest: bool) -> Vec<TokenStream> {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut versions = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let mut replacements = vec![None];
        if let TokenTree::Group(group) = tree {
            replacements.extend(damaged(group.stream(), cut_rest).into_iter().map(|inside| {
                let mut damaged = Group::new(group.delimiter(), inside);
                damaged.set_span(group.span());
                Some(TokenTree::Group(damaged))
            }));
        }
        let rest = if cut_rest { &[] } else { &trees[at + 1..] };
        for replacement in &replacements {
            versions.push(trees[..at].iter().chain(replacement).chain(rest).cloned().collect());
        }
    }
    versions
}

/// How many errors each version has.
fn error_counts(cut_rest: bool) -> Vec<usize> {
    let versions = [WHOLE_NOTATION, EXTERNAL].map(|text| damaged(text.parse().unwrap(), cut_rest));
    let count = |tokens: TokenStream| {
        let mut parsed = read(tokens.clone());
        if !has_errors(&parsed.diagnostics) {
            assert!(parsed.source.header.is_some() && parsed.grammar.entries().count() > 0);
            parsed.diagnostics = check(&parsed.grammar);
        }
        for diagnostic in &parsed.diagnostics {
            assert!(
                parsed.source.line(diagnostic.place).is_none_or(|it| it.number > 0),
                "{diagnostic:?} in {tokens}"
            );
        }
        parsed.diagnostics.iter().filter(|d| d.severity == Severity::Error).count()
    };
    versions.into_iter().flatten().map(count).collect()
}

#[test]
fn every_prefix_reads() {
    assert!(error_counts(true).iter().filter(|&&errors| errors > 0).count() > 500);
}

#[test]
fn a_deleted_token_seldom_gives_more_than_one_error() {
    let counts = error_counts(false);
    let spreading = counts.iter().filter(|&&errors| errors > 1).count();
    assert!(spreading * 8 < counts.len(), "{spreading} of {}", counts.len());
}
