//! Holds a yacc file to its `%expect`, as Bison does.
//!
//! The imported grammar accepts whatever conflicts it has, so that every command can run it. Here they
//! become errors if the file expects another number, and warnings if it has no `%expect`.

use crate::input::import::Notation;
use crate::message::{Message, count};
use crate::subject::Subject;
use grammar_core::analysis::Analysis;
use grammar_core::diagnostic::{Severity, has_errors};
use grammar_core::explain;
use grammar_core::model::ConflictCounts;
use grammar_core::parser::Parser;

/// Adds the causes of unexpected conflicts to `analysis`. Gives the error for a wrong count.
pub fn enforce(subject: &Subject, analysis: &mut Analysis) -> Option<Message> {
    let import = subject.file.import.as_ref().filter(|import| import.notation == Notation::Yacc)?;
    let parser = analysis.parser.as_ref()?;
    let Parser::Lr { table, .. } = parser else { return None };
    let expected = import.imported.expected.as_ref();
    if subject.is_changed()
        || has_errors(&analysis.diagnostics)
        || expected.is_some_and(|(counts, _)| *counts == table.counts)
    {
        return None;
    }
    if parser.has_conflicts() {
        analysis.causes =
            explain::causes(subject.grammar(), parser, &|place| Some(subject.line(place)));
    }
    for cause in &mut analysis.causes {
        cause.diagnostic.severity =
            if expected.is_some() { Severity::Error } else { Severity::Warning };
        analysis.diagnostics.push(cause.diagnostic.clone());
    }
    let (counts, range) = expected?;
    let text =
        format!("the grammar has {}, but expects {}", describe(table.counts), describe(*counts));
    let ConflictCounts { shift_reduce, reduce_reduce } = table.counts;
    let help = match reduce_reduce {
        0 => format!("if that is intended, write `%expect {shift_reduce}`"),
        _ => format!(
            "if that is intended, write `%expect {shift_reduce}` and `%expect-rr {reduce_reduce}`"
        ),
    };
    Some(Message::error("conflict-count", text).at(&import.original, range.clone()).help(help))
}

fn describe(counts: ConflictCounts) -> String {
    let parts = conflict_counts(counts);
    if parts.is_empty() { "no conflicts".to_owned() } else { parts.join(" and ") }
}

/// `1 shift/reduce conflict` and `2 reduce/reduce conflicts`, as far as there are any.
pub fn conflict_counts(counts: ConflictCounts) -> Vec<String> {
    let kinds = [(counts.shift_reduce, "shift"), (counts.reduce_reduce, "reduce")];
    let found = kinds.into_iter().filter(|&(number, _)| number > 0);
    found.map(|(number, kind)| count(number, &format!("{kind}/reduce conflict"))).collect()
}
