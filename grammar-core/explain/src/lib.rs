//! Conflicts, told to someone who has never heard of an item set.
//!
//! | Step | Module |
//! |---|---|
//! | turn the conflicts of any table into pairs of choices, and group them by cause | `pairs` |
//! | find an input for each choice, or one input for both | `search`, `facts`, `example` |
//! | try edits on a copy of the grammar, and keep those that work | `fix`, `edit`, `forks` |
//! | find the levels that operators need | `precedence`, `operators`, `forms`, `customary` |
//! | look for an input that a fix would refuse or regroup | `meaning`, `sentences`, `parses` |
//! | put it into the user's words | `conflict`, `recursion`, `site`, `draw`, `text` |
//!
//! None of this runs for a grammar without conflicts or forks. All of it is bounded by steps, so a message
//! is the same on every machine.

mod conflict;
mod customary;
mod draw;
mod edit;
mod example;
mod facts;
mod fix;
mod forks;
mod forms;
mod meaning;
mod operators;
mod pairs;
mod parses;
mod precedence;
mod recursion;
mod search;
mod sentences;
mod site;
mod text;
mod unused;

pub use example::{Example, Label, Likeness, Reading, Tree};
pub use fix::Fix;

use grammar_automata::parser::Parser;
use grammar_base::diagnostic::{Diagnostic, LineNumber, Note};
use grammar_base::limits;
use grammar_base::model::{ConflictCounts, Grammar, Place, Token};
use grammar_lexer as lexer;

/// Gives the number of the line on which a place starts, if that is known.
pub type Line<'l> = &'l dyn Fn(Place) -> Option<LineNumber>;

/// One thing to mend, with all the conflicts that come from it.
#[derive(Clone, Debug)]
pub struct Cause {
    /// The error, which includes the example and the fixes as text.
    pub diagnostic: Diagnostic,
    /// `None` for left recursion, and if the search ran out of steps.
    pub example: Option<Example>,
    pub fixes: Vec<Fix>,
}

/// What there is to say about a parser's conflicts.
#[derive(Default)]
pub struct Explanation {
    /// The errors for them, or else warnings for marks that settle none.
    pub diagnostics: Vec<Diagnostic>,
    /// What is behind each error.
    pub causes: Vec<Cause>,
}

pub fn explain(grammar: &Grammar, parser: &Parser, line: Line) -> Explanation {
    let mut diagnostics = Vec::new();
    let mut is_accepted = false;
    if let (Parser::Lr { table, .. }, Some((stated, place))) = (parser, grammar.options.conflicts) {
        is_accepted = stated == table.counts;
        if !is_accepted {
            diagnostics.push(wrong_counts(stated, table.counts, place));
        }
    }
    if is_accepted || !parser.has_conflicts() {
        diagnostics.extend(unused::warnings(grammar, parser));
        if let Parser::Lr { bnf, table } = parser {
            diagnostics.extend(forks::ambiguities(grammar, bnf, table, line));
        }
        return Explanation { diagnostics, causes: Vec::new() };
    }
    let causes = causes(grammar, parser, line);
    diagnostics.extend(causes.iter().map(|cause| cause.diagnostic.clone()));
    Explanation { diagnostics, causes }
}

/// The first few causes of the conflicts of `parser`, whether or not `#[conflicts]` accepts them.
pub fn causes(grammar: &Grammar, parser: &Parser, line: Line) -> Vec<Cause> {
    let grammar = &with_samples(grammar);
    let finder = fix::FixFinder::new(grammar, parser);
    let mut report = Report { line, finder, causes: Vec::new(), left_out: 0 };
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

/// In an example, `0 + 0` reads better than `r"[0-9]+" + r"[0-9]+"`.
fn with_samples(grammar: &Grammar) -> Grammar {
    let is_unnamed = |token: &Token| token.literal.is_none() && token.name.ends_with(['"', '#']);
    let mut grammar = grammar.clone();
    if grammar.tokens.iter().any(is_unnamed)
        && let (Some(lexer), _) = lexer::build(&grammar)
    {
        let texts = lexer.shortest_texts(&grammar);
        for (token, text) in grammar.tokens.iter_mut().zip(texts.iter()) {
            if is_unnamed(token) {
                token.sample = text.clone().and_then(|text| String::from_utf8(text).ok());
            }
        }
    }
    grammar
}

struct Report<'g> {
    line: Line<'g>,
    finder: fix::FixFinder<'g>,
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

    fn add(&mut self, mut diagnostic: Diagnostic, example: Option<Example>, fixes: Vec<Fix>) {
        for fix in &fixes {
            let or =
                if matches!(diagnostic.notes.last(), Some(Note::Help(_))) { "or " } else { "" };
            let mut help = text::wrap(&format!("{or}{}", fix.advice), "") + &text::block(&fix.code);
            if let Some(guess) = &fix.guess {
                help += &format!(
                    "\n{}",
                    text::wrap(&format!("Check this against your language: {guess}."), "")
                );
            }
            help.extend(fix.refused.iter().map(|input| text::refusal(&fix.grammar, input)));
            diagnostic = diagnostic.help(help);
        }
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
