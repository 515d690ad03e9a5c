//! Turns a checked fix into edits of the user's text.
//!
//! A fix is a mended copy of the grammar. The edits come from comparing that with the original, and
//! are given out only if the edited text reads back as the copy.

mod marks;

use crate::edit::{self, Edit};
use crate::input::File;
use crate::message::position;
use crate::subject::Subject;
use crate::transform;
use grammar_core::analysis::Analysis;
use grammar_core::bitset::BitSet;
use grammar_core::diagnostic::{Diagnostic, has_errors};
use grammar_core::explain::Fix;
use grammar_core::model::{Grammar, Rule, RuleId};
use serde_json::{Value, json};

/// The fixes that `error` offers, best first.
pub fn offered<'a>(analysis: &'a Analysis, error: &Diagnostic) -> &'a [Fix] {
    let cause = analysis.causes.iter().find(|cause| cause.diagnostic == *error);
    cause.map_or(&[], |cause| &cause.fixes)
}

/// The edits that make `fix`, or else why it must be made by hand.
pub fn edits(subject: &Subject, fix: &Fix) -> Result<Vec<Edit>, &'static str> {
    if changes_imported_text(subject, &fix.grammar) {
        return Err("its fix belongs in rules that come with a `use`");
    }
    let edits =
        if fix.keeps_rules { marks::edits(subject, &fix.grammar) } else { rewrite(subject, fix)? };
    let edited =
        subject.file.edited(String::new(), edit::apply(&subject.file.rust.text, edits.clone()));
    let is_the_fix = |other: &Subject| {
        !has_errors(&other.reading.diagnostics) && is_part_of(other.grammar(), &fix.grammar)
    };
    match Subject::all(&edited, Some(&fix.grammar.name), None) {
        Ok(all) if !edits.is_empty() && all.iter().any(is_the_fix) => Ok(edits),
        _ => Err("its fix cannot be written as an edit of this text"),
    }
}

fn changes_imported_text(subject: &Subject, new: &Grammar) -> bool {
    let (old, is_imported) = (subject.grammar(), |place| subject.reading.source.is_imported(place));
    let changes_rule = |(before, after): (&Rule, &Rule)| {
        let mut pairs = before.alternatives.iter().zip(&after.alternatives);
        is_imported(before.place)
            && (before.inline, before.operators) != (after.inline, after.operators)
            || pairs.any(|(a, b)| {
                is_imported(a.place) && old.show_alternative(a) != new.show_alternative(b)
            })
    };
    let lines =
        |grammar: &Grammar| Vec::from_iter(grammar.levels.ids().map(|id| grammar.show_level(id)));
    old.rules.iter().zip(new.rules.iter()).any(changes_rule)
        || old.levels.iter().any(|level| is_imported(level.place)) && lines(old) != lines(new)
}

/// The text of `file` as it is stored, with `edits` made.
pub fn apply(file: &File, edits: Vec<Edit>) -> String {
    edit::apply(&file.stored, edits.into_iter().map(|edit| as_stored(file, edit)).collect())
}

fn as_stored(file: &File, (range, text): Edit) -> Edit {
    let line_end = if file.stored.contains("\r\n") { "\r\n" } else { "\n" };
    (file.stored_offset(range.start)..file.stored_offset(range.end), text.replace('\n', line_end))
}

/// One edit that writes the changed rules anew, if nothing is lost by that.
fn rewrite(subject: &Subject, fix: &Fix) -> Result<Vec<Edit>, &'static str> {
    let (old, text) = (subject.grammar(), &subject.file.rust.text);
    let mut pending: Vec<_> =
        old.rules.ids().filter(|&id| old.show_rule(id) != fix.grammar.show_rule(id)).collect();
    if pending.iter().any(|&id| old.rules[id].ty.is_some()) {
        return Err("its fix rewrites a rule that has a value");
    }
    if pending.iter().any(|&id| transform::must_stay(subject, id)) {
        return Err("its fix rewrites a rule that is not all in one statement of this file");
    }
    // A rewrite may write out any rule that it reaches, and so lose that one's actions too.
    let mut reached: BitSet<RuleId> = pending.iter().copied().collect();
    while let Some(id) = pending.pop() {
        let alternatives = &old.rules[id].alternatives;
        if alternatives
            .iter()
            .any(|it| it.action.is_some() || it.items.iter().any(|item| item.binding.is_some()))
        {
            return Err("its fix rewrites rules that have actions");
        }
        pending
            .extend(transform::mentions(alternatives).into_iter().filter(|&it| reached.insert(it)));
    }
    if old.rules.iter().flat_map(|rule| &rule.entry).any(|entry| entry.tree) {
        return Err("its fix could change the shape of trees");
    }
    let new = transform::with_rules(subject, &fix.grammar);
    let comments = |text: &str| text.matches("//").count() + text.matches("/*").count();
    if comments(&new) < comments(text) {
        return Err("its fix rewrites a rule that holds comments");
    }
    Ok(vec![difference(text, &new)])
}

/// The one edit that turns `old` into `new`.
fn difference(old: &str, new: &str) -> Edit {
    let same = |(a, b): &(char, char)| a == b;
    let start: usize =
        old.chars().zip(new.chars()).take_while(same).map(|(c, _)| c.len_utf8()).sum();
    let ends = old[start..].chars().rev().zip(new[start..].chars().rev());
    let end: usize = ends.take_while(same).map(|(c, _)| c.len_utf8()).sum();
    (start..old.len() - end, new[start..new.len() - end].to_owned())
}

/// Whether `read` is `mended`, but for rules that nothing uses any more.
fn is_part_of(read: &Grammar, mended: &Grammar) -> bool {
    let describe = |grammar: &Grammar| {
        let levels = grammar.levels.ids().map(|id| {
            let line = grammar.show_level(id).replace(';', "");
            let mut words: Vec<_> = line.split(' ').collect();
            words.sort_unstable();
            words.join(" ")
        });
        let rules: Vec<_> = grammar.rules.ids().map(|id| grammar.show_rule(id)).collect();
        (levels.collect::<Vec<_>>(), rules)
    };
    let ((levels, rules), (wanted_levels, wanted_rules)) = (describe(read), describe(mended));
    read.class == mended.class
        && levels == wanted_levels
        && rules.iter().all(|rule| wanted_rules.contains(rule))
}

pub fn json(subject: &Subject, fixes: &[Fix]) -> Value {
    let (file, text) = (&subject.file, &subject.file.rust.text);
    let edit_json = |edit: Edit| {
        let ((line, column), (end_line, end_column)) =
            (position(text, edit.0.start), position(text, edit.0.end));
        let (range, text) = as_stored(file, edit);
        json!({
            "line": line, "column": column, "end_line": end_line, "end_column": end_column,
            "start": range.start, "end": range.end, "text": text,
        })
    };
    let fix_json = |fix: &Fix| {
        let edits = edits(subject, fix).ok().filter(|_| file.import.is_none());
        let name = |&token: &_| fix.grammar.tokens[token].name.clone();
        json!({
            "advice": fix.advice.trim_end_matches(':'),
            "guess": fix.guess,
            "refuses": fix.refused.as_ref().map(|input| input.iter().map(name).collect::<Vec<_>>()),
            "edits": edits.map(|edits| edits.into_iter().map(edit_json).collect::<Vec<_>>()),
        })
    };
    fixes.iter().map(fix_json).collect()
}
