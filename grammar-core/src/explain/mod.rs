//! Conflicts, told to someone who has never heard of an item set.
//!
//! | Step | Module |
//! |---|---|
//! | turn the conflicts of any table into pairs of choices, and group them by cause | `clash` |
//! | find an input for each choice, or one input for both | `search`, `atlas`, `example` |
//! | try edits on a copy of the grammar, and keep those that work | `fix`, `edit`, `precedence` |
//! | put it into the user's words | `conflict`, `recursion`, `site`, `draw`, `text` |
//!
//! None of this runs for a grammar without conflicts. All of it is bounded by steps, so a message
//! is the same on every machine.

mod atlas;
mod clash;
mod conflict;
mod draw;
mod edit;
mod example;
mod fix;
mod precedence;
mod recursion;
mod search;
mod site;
mod text;
mod unused;

pub use example::{Example, Label, Likeness, Reading, Tree};
pub use fix::Fix;

use crate::analysis::Parser;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{ConflictCounts, Grammar, Place};

/// Gives the number of the line on which a place starts.
pub type Line<'l> = &'l dyn Fn(Place) -> usize;

/// One thing to mend, with all the conflicts that come from it.
#[derive(Clone, Debug)]
pub struct Cause {
    /// The error, which includes the example and the fixes as text.
    pub diagnostic: Diagnostic,
    /// `None` for left recursion, and if the search ran out of steps.
    pub example: Option<Example>,
    pub fixes: Vec<Fix>,
}

/// The errors for the conflicts of `parser`, or else warnings for marks that settle none.
pub fn explain(grammar: &Grammar, parser: &Parser, line: Line) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    if let (Parser::Lr { table, .. }, Some((stated, place))) = (parser, grammar.options.conflicts) {
        if stated == table.counts {
            return unused::warnings(grammar, parser);
        }
        diagnostics.push(wrong_counts(stated, table.counts, place));
    }
    if parser.has_conflicts() {
        diagnostics.extend(causes(grammar, parser, line).into_iter().map(|c| c.diagnostic));
    } else {
        diagnostics.extend(unused::warnings(grammar, parser));
    }
    diagnostics
}

/// The first few causes of the conflicts of `parser`, whether or not `#[conflicts]` accepts them.
pub fn causes(grammar: &Grammar, parser: &Parser, line: Line) -> Vec<Cause> {
    let mender = fix::Mender::new(grammar, parser);
    let mut report = Report { line, mender, causes: Vec::new(), left_out: 0 };
    match parser {
        Parser::LeftRecursive { bnf, cycles } => recursion::report(&mut report, bnf, cycles),
        _ => conflict::report(&mut report, grammar, parser, &[]),
    }
    let Report { mut causes, left_out, .. } = report;
    if let (Some(last), 1..) = (causes.last_mut(), left_out) {
        let more = text::count(left_out, "more cause");
        last.diagnostic = last.diagnostic.clone().note(format!("not shown: {more} of conflicts"));
    }
    causes
}

struct Report<'g> {
    line: Line<'g>,
    mender: fix::Mender<'g>,
    causes: Vec<Cause>,
    left_out: usize,
}

impl Report<'_> {
    /// Whether another cause is to be shown. If not, it is counted.
    fn admit(&mut self) -> bool {
        let has_room = self.causes.len() < limits::CAUSES_SHOWN;
        self.left_out += usize::from(!has_room);
        has_room
    }

    fn add(&mut self, diagnostic: Diagnostic, example: Option<Example>, fixes: Vec<Fix>) {
        let diagnostic = fixes.iter().enumerate().fold(diagnostic, |diagnostic, (index, fix)| {
            let or = if index > 0 { "or " } else { "" };
            diagnostic
                .help(text::wrap(&format!("{or}{}", fix.advice), "") + &text::block(&fix.code))
        });
        self.causes.push(Cause { diagnostic, example, fixes });
    }
}

fn wrong_counts(stated: ConflictCounts, real: ConflictCounts, place: Place) -> Diagnostic {
    let show = |c: ConflictCounts| match (c.shift_reduce, c.reduce_reduce) {
        (0, 0) => "no conflicts".to_owned(),
        (count, 0) => text::count(count, "shift/reduce conflict"),
        (0, count) => text::count(count, "reduce/reduce conflict"),
        (shift, reduce) => format!("{shift} shift/reduce and {reduce} reduce/reduce conflicts"),
    };
    let message = format!("the grammar has {}", show(real));
    let error = Diagnostic::error("conflict-count", place, message)
        .note(format!("the attribute expects {}", show(stated)));
    if real == ConflictCounts::default() {
        return error.help("remove the attribute");
    }
    error.help(format!("if all are intended, write `{}`", text::conflicts_attribute(real)))
}
