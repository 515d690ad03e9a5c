//! `parse`.

use super::runner;
use crate::args::{ParseArgs, Show};
use crate::console::{Console, Stop, usage};
use crate::input;
use crate::message::{Document, Message, Severity};
use crate::run::{self, Outcome, Runner, Step, Tokenizer, trace::Trace, tree::Tree};
use crate::subject::Subject;
use crate::view::Names;
use grammar_core::model::Grammar;
use grammar_core::parser::Parser;
use serde_json::json;
use std::io::Write;
use std::rc::Rc;

/// The most entries in a trace, a derivation or JSON, which are held in memory until they are whole.
const MAX_HELD: usize = 1_000_000;
/// The operator-precedence parser keeps a few hundred bytes for each token.
const MAX_OPERATOR_TOKENS: usize = 1_000_000;

pub fn parse(args: &ParseArgs, console: &mut Console) -> Result<(), Stop> {
    console.set(json!({ "accepted": false }));
    if args.data.target.file == *"-" && args.input.as_ref().is_none_or(|path| path == "-") {
        return Err(usage(
            "the grammar and the input are both standard input",
            "name a file for one",
        ));
    }
    let mut subject = Subject::open(&args.data.target, console)?;
    subject.require_sound(console)?;
    if subject.is_operator() {
        return parse_by_relations(&subject, args, console);
    }
    let analysis = subject.analyze();
    let runner = runner(&subject, &analysis, console).inspect_err(|_| {
        if !analysis.causes.is_empty() {
            let text = "with `--class glr`, a grammar that has conflicts can be run as it is";
            console.report(Message::new(Severity::Note, "try-glr", text));
        }
    })?;
    let (bytes, shown) = read_input(subject.grammar(), args)?;

    if !subject.grammar().lexicon.guards.is_empty() {
        let text = "only a compiled parser can run guards, so here none of them holds";
        console.report(Message::warning("needs-guard", text));
    }
    let outcome = runner.run(&bytes, args.recover);
    console.set(json!({ "accepted": outcome.errors.is_empty() }));
    // The search for an unclosed bracket reads on past the error.
    let is_cause = |scan: &Message| {
        let start = scan.location.as_ref().map_or(0, |(_, range)| range.start);
        outcome.errors.iter().any(|error| args.recover || start <= error.span().end)
    };
    let errors: Vec<_> = match run::needs_scan(&shown).filter(is_cause) {
        Some(error) => return Err(error.into()),
        None => outcome.errors.iter().map(|error| run::syntax_error(error, &shown)).collect(),
    };
    let second = runner.second_reading(&bytes, &outcome);
    let outcome =
        if args.recover && args.show == Show::Trace { runner.run(&bytes, false) } else { outcome };
    let print = |outcome, console: &mut Console| {
        print_outcome(&runner, outcome, &shown.text, args.show, console)
    };
    let printed = match second {
        None => print(outcome, console),
        Some(second) => {
            let text = "the input has a second reading; a compiled parser gives the first";
            console.report(Message::warning("ambiguous-input", text));
            if console.wants_json() {
                print(second, console)?;
                console.nest(&["tree", "trace", "derivation"], "second_reading");
                print(outcome, console)
            } else {
                writeln!(console.out, "First reading:")?;
                print(outcome, console)?;
                writeln!(console.out, "\nSecond reading:")?;
                print(second, console)
            }
        }
    };
    console.report_all(errors);
    printed
}

fn print_outcome(
    runner: &Runner,
    outcome: Outcome,
    text: &str,
    show: Show,
    console: &mut Console,
) -> Result<(), Stop> {
    let (grammar, bnf) = (runner.grammar, runner.parser.bnf());
    if !has_room(outcome.steps.len(), show, console) {
        Ok(())
    } else if show == Show::Trace {
        let mut trace = Trace::new(Names::new(grammar, bnf), text);
        match runner.parser {
            Parser::Lr { table, .. } => trace.lr(table, &outcome),
            Parser::Ll { table, .. } => trace.ll(table, &outcome),
            Parser::LeftRecursive { .. } => {}
        }
        print_trace(trace, console)
    } else if outcome.finished {
        print_tree(&Tree::new(grammar, bnf, text, outcome.steps), show, console)
    } else {
        Ok(())
    }
}

fn parse_by_relations(
    subject: &Subject,
    args: &ParseArgs,
    console: &mut Console,
) -> Result<(), Stop> {
    if args.recover {
        return Err(usage("`--class operator` cannot `--recover`", "use an LL or LR class"));
    }
    let (grammar, table) = (subject.grammar(), subject.operator_table(console)?);
    let (lexer, diagnostics) = subject.analyze_operators(&table);
    subject.require_no_errors(&diagnostics, console)?;
    let (bytes, shown) = read_input(grammar, args)?;
    let tokens =
        Tokenizer::new(grammar, lexer.as_ref()).tokens(&bytes, &shown, MAX_OPERATOR_TOKENS)?;
    let kinds: Vec<_> = tokens.iter().map(|(kind, _)| *kind).collect();

    let parse = table.parse(grammar, table.bnf.starts[0], &kinds);
    console.set(json!({ "accepted": parse.outcome.is_ok() }));
    let printed = match &parse.outcome {
        _ if !has_room(parse.moves.len(), args.show, console) => Ok(()),
        _ if args.show == Show::Trace => {
            let mut trace = Trace::new(Names::new(grammar, &table.bnf), &shown.text);
            trace.operator(&parse, &tokens);
            print_trace(trace, console)
        }
        Ok(postfix) => {
            let mut tokens = tokens.iter().cloned();
            let steps = postfix.iter().filter_map(|production| match *production {
                Some(id) => Some(Step::Reduce(table.bnf.productions[id].reductions.first()?.1)),
                None => tokens.next().map(|(kind, range)| Step::Token(kind, Some(range))),
            });
            print_tree(
                &Tree::new(grammar, &table.bnf, &shown.text, steps.collect()),
                args.show,
                console,
            )
        }
        Err(_) => Ok(()),
    };
    if let Err(failure) = parse.outcome {
        let end = tokens.last().map_or(0, |(_, range)| range.end);
        let range = tokens.get(failure.token).map_or(end..end, |(_, range)| range.clone());
        let error = Message::error("operator-syntax", failure.message).at(&shown, range);
        console
            .report(Message { details: vec![("incomplete", failure.incomplete.into())], ..error });
    }
    printed
}

/// The bytes for the lexer, and text to show that has the same offsets.
fn read_input(grammar: &Grammar, args: &ParseArgs) -> Result<(Vec<u8>, Rc<Document>), Message> {
    let (name, bytes) = input::read_input(args.input.as_deref())?;
    if grammar.options.bytes {
        let shown = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '?' };
        let text =
            String::from_utf8(bytes.clone()).unwrap_or_else(|_| bytes.iter().map(shown).collect());
        return Ok((bytes, Rc::new(Document { name, text })));
    }
    let text = input::decode(bytes).map_err(|cause| input::undecodable(&name, &cause))?;
    Ok((text.clone().into_bytes(), Rc::new(Document { name, text })))
}

/// Whether a result with so many entries can be shown. If not, a warning says so.
fn has_room(entries: usize, show: Show, console: &mut Console) -> bool {
    let is_streamed = show == Show::Tree && !console.wants_json();
    let most = if is_streamed { run::MAX_STEPS } else { MAX_HELD };
    if entries > most {
        let text = format!("the result has more than {most} entries, and is left out");
        let mut warning = Message::warning("too-large", text);
        if !is_streamed {
            warning =
                warning.help(format!("`--show tree` without `--json` takes {}", run::MAX_STEPS));
        }
        console.report(warning);
    }
    entries <= most
}

fn print_trace(trace: Trace, console: &mut Console) -> Result<(), Stop> {
    if console.wants_json() {
        console.set(json!({ "trace": trace.json() }));
        return Ok(());
    }
    Ok(trace.grid().write(&mut console.out)?)
}

fn print_tree(tree: &Tree, show: Show, console: &mut Console) -> Result<(), Stop> {
    match show {
        Show::Tree if console.wants_json() => console.set(json!({ "tree": tree.json() })),
        Show::Tree => tree.write(&mut console.out)?,
        _ => print_derivation(tree, show, console)?,
    }
    Ok(())
}

fn print_derivation(tree: &Tree, show: Show, console: &mut Console) -> Result<(), Stop> {
    // A derivation grows with the square of the input.
    let (mut forms, mut symbols) = (Vec::new(), 0);
    for form in tree.derivation(show == Show::Leftmost) {
        symbols += form.len() + 1;
        if !has_room(symbols, show, console) {
            return Ok(());
        }
        forms.push(form);
    }
    if console.wants_json() {
        console.set(json!({ "derivation": forms }));
        return Ok(());
    }
    for (index, form) in forms.iter().enumerate() {
        let form = if form.is_empty() { "ε".to_owned() } else { form.join(" ") };
        writeln!(console.out, "{} {form}", if index == 0 { "  " } else { "=>" })?;
    }
    Ok(())
}
