//! Yacc and Bison files.
//!
//! The result has the same LR automaton as the original, and settles its conflicts alike. It has
//! no actions, and no lexer: a named token matches its own name. It is written twice, because only
//! the analysis of a first draft shows how many conflicts to declare, which precedence lines would
//! draw a warning, and whether the order of the rules matters.

mod names;
mod order;
mod parse;
mod resolve;
mod scan;
#[cfg(test)]
mod tests;
mod write;

use super::{Choices, ImportError, Imported, Spelling, error};
use grammar_core::bnf::Bnf;
use grammar_core::model::ConflictCounts;
use grammar_core::parser::Parser;
use grammar_core::{diagnostic, front, lr};
use parse::File;
use resolve::{Kind, Yacc};
use write::Layout;

type Fallible<T> = Result<T, ImportError>;

pub fn import(text: &str, choices: Choices) -> Result<Imported, Vec<ImportError>> {
    let mut errors = Vec::new();
    let lexemes = scan::scan(text, &mut errors);
    let file = parse::parse(&lexemes, text, &mut errors);
    let mut notes = dropped(&file);
    // A rule that could not be read would make its name look undefined.
    let yacc =
        errors.is_empty().then(|| Yacc::resolve(&file, choices.start, &mut notes, &mut errors));
    let Some(yacc) = yacc.filter(|_| errors.is_empty()) else {
        errors.sort_by_key(|error| error.range.start);
        return Err(errors);
    };
    let rules = yacc.symbols.entries().filter(|(_, s)| s.kind == Kind::Rule && s.is_used);
    let mut layout = Layout {
        yacc: &yacc,
        names: names::assign(&yacc, &mut notes),
        name: choices.name,
        lr_type: file.lr_type.as_deref(),
        rules: rules.map(|(id, _)| id).collect(),
        levels: Vec::new(),
        conflicts: Default::default(),
    };
    let precs = layout.precs();
    let levels = (0..yacc.levels.len()).filter(|&level| !layout.members(level, &precs).is_empty());
    layout.levels = levels.collect();
    match revise(&mut layout, &mut notes) {
        Some(()) => notes.extend(conflict_notes(&file, &layout)),
        None => notes.push("conflicts were not counted: the grammar exceeds a limit".to_owned()),
    }
    let spellings = yacc.symbols.ids().map(|id| Spelling {
        converted: layout.names[id].written.clone(),
        original: yacc.show(id),
    });
    let spellings = spellings.filter(|it| it.converted != it.original).collect();
    // The counts are those of the file's own start.
    let expected = file.expectation.clone().filter(|_| choices.start.is_none()).map(|range| {
        let [shift_reduce, reduce_reduce] = file.expected.map(|count| count.unwrap_or(0) as usize);
        (ConflictCounts { shift_reduce, reduce_reduce }, range)
    });
    Ok(Imported {
        notes,
        start: yacc.show(yacc.starts[0]),
        spellings,
        expected,
        ..layout.write().0
    })
}

/// Adjusts `layout` to what the analysis of its text shows.
fn revise(layout: &mut Layout, notes: &mut Vec<String>) -> Option<()> {
    let (yacc, (bnf, mut table)) = (layout.yacc, analyse(layout)?);
    let rivals = order::rivals(layout, &bnf, &table);
    let arranged = order::arrange(&layout.rules, &rivals);
    if arranged != layout.rules {
        layout.rules = arranged;
        (_, table) = analyse(layout)?;
    }
    for [winner, loser] in order::upsets(&layout.rules, &rivals) {
        let (winner, loser) = (yacc.show(winner), yacc.show(loser));
        notes.push(format!(
            "`{loser}` now wins a reduce/reduce conflict that `{winner}` won, because each rule's \
             alternatives were brought together"
        ));
    }
    layout.conflicts = table.counts;
    layout.levels = table.used_levels.iter().map(|level| layout.levels[level.0 as usize]).collect();
    let idle = (0..yacc.levels.len()).filter(|level| layout.levels.binary_search(level).is_err());
    let members = idle.flat_map(|level| &yacc.levels[level].members);
    if let Some(tokens) = list(members.map(|&token| yacc.show(token))) {
        notes.push(format!("dropped the precedence of {tokens}, which settles nothing"));
    }
    Some(())
}

fn analyse(layout: &Layout) -> Option<(Bnf, lr::Table)> {
    let (draft, inside) = layout.write();
    let reading = front::read_str(&draft.text[inside]).ok()?;
    if diagnostic::has_errors(&reading.diagnostics) {
        return None;
    }
    let Parser::Lr { bnf, table } = Parser::build(&reading.grammar).ok()? else { return None };
    Some((bnf, table))
}

fn dropped(file: &File) -> Vec<String> {
    let amount = |(what, &count): (_, &usize)| match count {
        1 => format!("1 {what}"),
        _ => format!("{count} {what}s"),
    };
    let dropped = file.dropped.iter().map(amount).chain(file.dropped_directives.iter().cloned());
    let dropped: Vec<_> = dropped.collect();
    let mut notes = Vec::new();
    if !dropped.is_empty() {
        notes.push(format!("dropped {}", dropped.join(", ")));
    }
    if file.mid_rules > 0 {
        notes.push("each mid-rule action left an empty rule, `midrule_N`, in its place".to_owned());
    }
    if file.dropped_directives.contains("%glr-parser") {
        notes.push(
            "the parser takes one way at each conflict; `--class glr` follows them all".to_owned(),
        );
    }
    notes
}

fn conflict_notes(file: &File, layout: &Layout) -> Vec<String> {
    let found = [layout.conflicts.shift_reduce, layout.conflicts.reduce_reduce];
    let kinds = [("shift/reduce", "%expect"), ("reduce/reduce", "%expect-rr")];
    let note = |(((kind, directive), expected), found): ((_, Option<u64>), usize)| {
        let claim = match expected {
            _ if expected.unwrap_or(0) == found as u64 => return None,
            Some(expected) => format!("says `{directive} {expected}`"),
            None => format!("has no `{directive}`"),
        };
        let plural = if found == 1 { "" } else { "s" };
        Some(format!(
            "{found} {kind} conflict{plural} will be settled as yacc does, although the file {claim}"
        ))
    };
    kinds.into_iter().zip(file.expected).zip(found).filter_map(note).collect()
}

/// The first few of `items`, if there are any.
fn list(items: impl IntoIterator<Item = String>) -> Option<String> {
    const SHOWN: usize = 8;
    let mut items: Vec<_> = items.into_iter().collect();
    items.dedup();
    let shown = items[..items.len().min(SHOWN)].join(", ");
    match items.len() {
        0 => None,
        1..=SHOWN => Some(shown),
        count => Some(format!("{shown} and {} more", count - SHOWN)),
    }
}
