//! `check`, `classify`, `sets` and `table`.

use crate::args::Target;
use crate::console::{Console, Stop, usage};
use crate::message::{Message, Severity, count};
use crate::subject::Subject;
use crate::view::classes::Classes;
use crate::view::room::Medium;
use crate::view::sets::{RuleSets, default_k};
use crate::view::{Grid, ll::LlView, lr::LrView, operator::OperatorView, write_grids};
use crate::{digest, expectation, fix};
use grammar_core::explain;
use grammar_core::model::{Class, ConflictCounts};
use grammar_core::parser::Parser;
use serde_json::{Value, json};
use std::io::Write;

pub fn check(target: &Target, console: &mut Console) -> Result<(), Stop> {
    console.set(json!({
        "name": null, "class": null, "states": null, "shift_reduce": null, "reduce_reduce": null,
    }));
    let mut subject = Subject::open(target, console)?;
    console.set(json!({ "name": subject.grammar().name, "class": subject.class_name() }));
    let mut facts = Vec::new();
    if subject.is_operator() {
        subject.report(&subject.basic_diagnostics(), console);
        if console.has_errors() {
            return Err(Stop::Failed);
        }
        let (_, diagnostics) = subject.analyze_operators(&subject.operator_table(console)?);
        subject.report(&diagnostics, console);
    } else {
        let mut analysis = subject.analyze();
        let wrong_count = expectation::enforce(&subject, &mut analysis);
        let for_json = console.wants_json();
        console.report_all(digest::messages(&analysis.diagnostics, for_json, |found| {
            let mut message = subject.message(found);
            if for_json {
                message
                    .details
                    .push(("fixes", fix::json(&subject, fix::offered(&analysis, found))));
            }
            message
        }));
        console.report_all(wrong_count);
        if let Some(Parser::Lr { table, .. }) = &analysis.parser {
            let ConflictCounts { shift_reduce, reduce_reduce } = table.counts;
            let states = table.states.len();
            console.set(json!({
                "states": states, "shift_reduce": shift_reduce, "reduce_reduce": reduce_reduce,
            }));
            facts.push(count(states, "state"));
            facts.extend(expectation::conflict_counts(table.counts));
            facts.extend((!table.forks.is_empty()).then(|| count(table.forks.len(), "fork")));
        }
    }
    if !console.wants_json() {
        let verdict = if console.has_errors() { "refused" } else { "accepted" };
        let facts =
            if facts.is_empty() { String::new() } else { format!(": {}", facts.join(", ")) };
        let (name, class) = (&subject.grammar().name, subject.class_name());
        writeln!(console.out, "{name} is {verdict} as {class}{facts}")?;
    }
    Ok(())
}

pub fn classify(target: &Target, console: &mut Console) -> Result<(), Stop> {
    let subject = open_sound(target, console)?;
    let classes = Classes::of(subject.grammar()).map_err(|error| subject.message(&error))?;
    print(console, || classes.json(), || vec![classes.grid()])
}

pub fn sets(target: &Target, k: Option<u8>, console: &mut Console) -> Result<(), Stop> {
    let subject = open_sound(target, console)?;
    let k = k.unwrap_or(default_k(subject.grammar()));
    let sets = RuleSets::of(subject.grammar(), k).map_err(|error| subject.message(&error))?;
    if !sets.fits(medium(console), usize::MAX) {
        return Err(too_large("the sets are", console));
    }
    print(console, || sets.json(), || sets.grids(usize::MAX))
}

pub fn table(target: &Target, dot: bool, console: &mut Console) -> Result<(), Stop> {
    let subject = open_sound(target, console)?;
    let grammar = subject.grammar();
    if dot && (subject.is_operator() || matches!(grammar.class, Class::Ll(_))) {
        let text = format!("{} has no automaton for `--dot` to draw", subject.class_name());
        return Err(usage(text, "choose an LR class, as with `--class LALR(1)`"));
    }
    console.set(json!({ "class": subject.class_name() }));
    let has_conflicts = if subject.is_operator() {
        let table = subject.operator_table(console)?;
        let view = OperatorView::new(grammar, &table);
        print(console, || view.json(), || view.grids())?;
        !table.conflicts.is_empty()
    } else {
        let parser = Parser::build(grammar).map_err(|error| subject.message(&error))?;
        let parser = parser.without_unused_lists(grammar);
        match &parser {
            Parser::LeftRecursive { .. } => {
                let errors = explain::explain(grammar, &parser, &|place| Some(subject.line(place)))
                    .diagnostics;
                return subject.require_no_errors(&errors, console);
            }
            Parser::Ll { table, .. } => {
                let view = LlView::new(grammar, table, medium(console))
                    .ok_or_else(|| too_large("the table is", console))?;
                print(console, || view.json(), || view.grids())?;
            }
            Parser::Lr { bnf, table } if dot => {
                LrView::new(grammar, bnf, table).write_dot(&mut console.out)?;
            }
            Parser::Lr { bnf, table } => {
                let view = LrView::new(grammar, bnf, table);
                if console.wants_json() {
                    let json = view.json().ok_or_else(|| too_large("the table is", console))?;
                    console.set(json);
                } else {
                    write_grids(view.grids(), &mut console.out)?;
                }
            }
        }
        parser.has_conflicts()
    };
    console.set(json!({ "has_conflicts": has_conflicts }));
    if has_conflicts {
        let mark = if dot { "in red" } else { "with `!`" };
        let text = format!("conflicts are marked {mark}; `grammar check` explains them");
        console.report(Message::new(Severity::Note, "conflicts", text));
    }
    Ok(())
}

fn medium(console: &Console) -> Medium {
    if console.wants_json() { Medium::Json } else { Medium::Terminal }
}

/// `subject` starts the sentence, as in "the table is".
fn too_large(subject: &str, console: &Console) -> Stop {
    let (verb, help) = match console.wants_json() {
        true => ("give as JSON", "leave `--json` out"),
        false => ("print", "`grammar check` still gives the verdict"),
    };
    Message::error("too-large", format!("{subject} too large to {verb}")).help(help).into()
}

fn open_sound(target: &Target, console: &mut Console) -> Result<Subject, Stop> {
    let subject = Subject::open(target, console)?;
    console.set(json!({ "name": subject.grammar().name }));
    subject.require_sound(console)?;
    Ok(subject)
}

fn print(
    console: &mut Console,
    json: impl FnOnce() -> Value,
    grids: impl FnOnce() -> Vec<Grid>,
) -> Result<(), Stop> {
    if console.wants_json() {
        console.set(json());
        return Ok(());
    }
    Ok(write_grids(grids(), &mut console.out)?)
}
