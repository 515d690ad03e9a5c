//! One function for each command.

mod fix;
mod generate;
mod inspect;
mod parse;
mod rewrite;

use crate::args::{Cli, Command, Data, Method, Target};
use crate::console::{Console, Stop, usage};
use crate::message::Message;
use crate::run::Runner;
use crate::subject::Subject;
use crate::{expectation, report};
use clap::CommandFactory;
use grammar_core::analysis::Analysis;
use std::io::Write;
use std::path::Path;

/// Gives the exit code.
pub fn run(command: &Command) -> u8 {
    let mut console = Console::new(data(command).is_some_and(|data| data.json));
    let outcome = match command {
        Command::Check(data) => inspect::check(&data.target, &mut console),
        Command::Classify(data) => inspect::classify(&data.target, &mut console),
        Command::Sets { data, k } => inspect::sets(&data.target, *k, &mut console),
        Command::Table { data, dot } => inspect::table(&data.target, *dot, &mut console),
        Command::Parse(args) => parse::parse(args, &mut console),
        Command::Generate(args) => generate::generate(args, &mut console),
        Command::Fix { data, write } => fix::fix(&data.target, *write, &mut console),
        Command::Transform { data, rewrites } => {
            rewrite::transform(&data.target, rewrites, &mut console)
        }
        Command::Import(data) => rewrite::import(&data.target, &mut console),
        Command::Report { target, output } => write_report(target, output.as_deref(), &mut console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "grammar", &mut script);
            console.out.write_all(&script).map_err(Stop::from)
        }
    };
    console.finish(outcome)
}

fn data(command: &Command) -> Option<&Data> {
    match command {
        Command::Check(data) | Command::Classify(data) | Command::Import(data) => Some(data),
        Command::Sets { data, .. } | Command::Table { data, .. } => Some(data),
        Command::Transform { data, .. } | Command::Fix { data, .. } => Some(data),
        Command::Parse(args) => Some(&args.data),
        Command::Generate(args) => Some(&args.data),
        Command::Report { .. } | Command::Completions { .. } => None,
    }
}

fn write_report(target: &Target, output: Option<&Path>, console: &mut Console) -> Result<(), Stop> {
    refuse_operator(target, "report")?;
    let same_file =
        |path: &Path| Some(path.canonicalize().ok()? == target.file.canonicalize().ok()?);
    if output.and_then(same_file) == Some(true) {
        return Err(usage("the report would overwrite the grammar", "give `-o` another file"));
    }
    let mut subject = Subject::open(target, console)?;
    subject.require_sound(console)?;
    let mut analysis = subject.analyze();
    let wrong_count = expectation::enforce(&subject, &mut analysis);
    let page = report::page(&subject, &analysis, wrong_count);
    match output.filter(|path| *path != "-") {
        None => Ok(console.out.write_all(page.as_bytes())?),
        Some(path) => std::fs::write(path, page).map_err(|error| {
            Message::error("output", format!("cannot write {}: {error}", path.display())).into()
        }),
    }
}

fn refuse_operator(target: &Target, command: &str) -> Result<(), Stop> {
    if target.class != Some(Method::Operator) {
        return Ok(());
    }
    let text = format!("`{command}` does not take `--class operator`");
    Err(usage(text, "that class is for `check`, `table` and `parse`"))
}

fn runner<'a>(
    subject: &'a Subject,
    analysis: &'a Analysis,
    console: &mut Console,
) -> Result<Runner<'a>, Stop> {
    subject.require_no_errors(&analysis.diagnostics, console)?;
    let runner = |parser| Runner::new(subject.grammar(), analysis.lexer.as_ref(), parser);
    Ok(analysis.parser.as_ref().and_then(runner).expect("a grammar without errors has tables"))
}
