//! `fix`.

use super::refuse_operator;
use super::rewrite::print;
use crate::args::Target;
use crate::console::{Console, Stop, usage};
use crate::edit::{self, Edit};
use crate::fix;
use crate::input::File;
use crate::message::{Message, Severity};
use crate::subject::{self, Subject};
use grammar_core::diagnostic::{self, Note};
use grammar_core::explain::Fix;
use std::path::Path;
use std::{fs, io};

/// The most fixes that are made to one grammar. Each takes a new analysis.
const MOST_FIXES: usize = 200;

pub fn fix(target: &Target, write: bool, console: &mut Console) -> Result<(), Stop> {
    refuse_operator(target, "fix")?;
    let (name, original) = (target.name.as_deref(), subject::open_file(target, console)?);
    if write && (original.import.is_some() || target.file == Path::new("-")) {
        let help = "leave `--write` out, and save the Rust that is printed";
        return Err(usage(format!("{} is no Rust file to write to", original.name()), help));
    }
    // An imported grammar has its start already.
    let start = target.rule.as_deref().filter(|_| original.import.is_none());
    let read = |file: &File, index: usize| -> Result<Subject, Stop> {
        let mut subject = Subject::all(file, name, None)?.remove(index);
        subject.start_at(start)?;
        Ok(subject)
    };
    let shown =
        if write { original.name().to_owned() } else { format!("{}, as fixed", original.name()) };
    let mut file = original.clone();
    let count = Subject::all(&file, name, None)?.len();
    for index in 0..count {
        let mut with_class = Subject::all(&file, name, target.class)?.remove(index);
        with_class.start_at(target.rule.as_deref())?;
        let mut edits = edit::for_method(&with_class);
        for _ in 0..=MOST_FIXES {
            if !edits.is_empty() {
                file = file.edited(shown.clone(), fix::apply(&file, edits));
            }
            let Some(next) = next_edits(&mut read(&file, index)?, console) else {
                break;
            };
            edits = next;
        }
    }
    if !write {
        print(&file.stored, console)?;
    } else if file.stored != original.stored {
        replace(&target.file, &file.stored).map_err(|error| {
            Message::error("output", format!("cannot write {}: {error}", original.name()))
        })?;
    }
    for index in 0..count {
        report_remaining(&mut read(&file, index)?, console);
    }
    Ok(())
}

/// The edits of the first fix of an error, or else why there are none to make.
fn first_edits(subject: &Subject, fixes: &[Fix]) -> Result<Vec<Edit>, &'static str> {
    match fixes.first() {
        None => Err("no fix was found for it"),
        Some(Fix { refused: Some(_), .. }) => {
            Err("its fix would refuse input that the grammar allows")
        }
        Some(first) => fix::edits(subject, first),
    }
}

/// The edits for the first error that can be fixed. It says what they do.
fn next_edits(subject: &mut Subject, console: &mut Console) -> Option<Vec<Edit>> {
    let analysis = subject.analyze();
    for cause in &analysis.causes {
        let Ok(edits) = first_edits(subject, &cause.fixes) else { continue };
        let (fix, name) = (&cause.fixes[0], &subject.grammar().name);
        let mut message = Message::new(
            Severity::Note,
            "fixed",
            format!("fixed in `{name}`: {}", cause.diagnostic.message),
        );
        message
            .notes
            .push(Note::Note(format!("{}\n{}", fix.advice, fix.code).trim_end().to_owned()));
        console.report(message);
        if let Some(guess) = &fix.guess {
            console.report(Message::warning("guess", guess).help("check it against your language"));
        }
        return Some(edits);
    }
    None
}

fn report_remaining(subject: &mut Subject, console: &mut Console) {
    let analysis = subject.analyze();
    for error in analysis.diagnostics.iter().filter(|it| it.severity == diagnostic::Severity::Error)
    {
        let fixes = fix::offered(&analysis, error);
        let reason =
            first_edits(subject, fixes).err().unwrap_or("run the command again to fix more");
        let mut message = subject.message(error);
        message.notes.push(Note::Note(format!("left alone: {reason}")));
        if console.wants_json() {
            message.details.push(("fixes", fix::json(subject, fixes)));
        }
        console.report(message);
    }
}

/// Writes beside the file and then renames, so that a full disk cannot leave half of it.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let path = path.canonicalize()?;
    let permissions = fs::metadata(&path)?.permissions();
    if permissions.readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let draft = path.with_extension(format!("fix-{}", std::process::id()));
    let written = fs::write(&draft, text)
        .and_then(|()| fs::set_permissions(&draft, permissions))
        .and_then(|()| fs::rename(&draft, &path));
    if written.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&draft);
    }
    written
}
