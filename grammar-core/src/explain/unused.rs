//! Warnings for precedence lines and `#[greedy]` marks that settle no conflict.

use crate::analysis::Parser;
use crate::diagnostic::Diagnostic;
use crate::model::{Class, Grammar, ItemKind};
use crate::sort::Sort;

pub fn warnings(grammar: &Grammar, parser: &Parser) -> Vec<Diagnostic> {
    let (levels, greedy) = match parser {
        Parser::Lr { table, .. } => (&table.used_levels, &table.used_greedy),
        Parser::Ll { bnf, .. } | Parser::LeftRecursive { bnf, .. } => {
            (&bnf.used_levels, &bnf.used_greedy)
        }
    };
    let mut warnings = Vec::new();
    for (_, level) in grammar.levels.entries().filter(|(id, _)| !levels.contains(id)) {
        let message = "this precedence line settles no conflict";
        let mut warning = Diagnostic::warning("unused-precedence", level.place, message);
        if let Class::Ll(_) = grammar.class {
            warning = warning.note(format!(
                "under {}, precedence applies only in rules marked `#[operators]`",
                grammar.class
            ));
        }
        warnings.push(warning.help("remove it: the parser is the same without it"));
    }
    let mut marks = Vec::new();
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        marks.extend(alternative.greedy);
        for item in &alternative.items {
            item.walk(&mut |item| {
                marks.extend(item.greedy);
                if let ItemKind::Group(inner) = &item.kind {
                    marks.extend(inner.iter().filter_map(|alternative| alternative.greedy));
                }
            });
        }
    }
    // The instances of a template share their marks.
    marks.order();
    marks.dedup();
    warnings.extend(marks.into_iter().filter(|mark| !greedy.contains(mark)).map(|mark| {
        Diagnostic::warning("unused-greedy", mark, "this `#[greedy]` settles no conflict")
            .help("remove it: the next token always tells whether to go on here")
    }));
    warnings
}
