//! `transform` and `import`.

use super::refuse_operator;
use crate::args::{Rewrites, Target};
use crate::console::{Console, Stop, usage};
use crate::edit;
use crate::input::File;
use crate::message::{Message, Severity};
use crate::subject::Subject;
use crate::transform::{self, Transformed};
use grammar_core::analysis::Parser;
use serde_json::json;
use std::io::Write;

pub fn transform(target: &Target, rewrites: &Rewrites, console: &mut Console) -> Result<(), Stop> {
    refuse_operator(target, "transform")?;
    let subject = Subject::open(target, console)?;
    subject.require_sound(console)?;
    let Transformed { text, losses } =
        transform::transform(&subject, rewrites).map_err(|error| subject.message(&error))?;
    print(&text, console)?;
    losses.iter().for_each(|loss| console.report(subject.message(loss)));

    let file = subject.file.edited("the rewritten grammar".to_owned(), text);
    let result = Subject::of(file, Some(&subject.grammar().name), None)?;
    result.require_sound(console)?;
    let fits =
        |subject: &Subject| Parser::build(subject.grammar()).is_ok_and(|p| !p.has_conflicts());
    if !fits(&result) {
        let (class, verb) = (result.class_name(), if fits(&subject) { "now" } else { "still" });
        let text = format!("the rewritten grammar {verb} has conflicts under {class}");
        console.report(Message::warning("conflicts", text).help("`grammar check` explains them"));
    }
    Ok(())
}

pub fn import(target: &Target, console: &mut Console) -> Result<(), Stop> {
    refuse_operator(target, "import")?;
    let file = File::open(&target.file, target.name.as_deref())?;
    let Some(import) = &file.import else {
        return Err(usage(
            format!("{} is Rust already", file.name()),
            "import a .y, .bnf or .ebnf file",
        ));
    };
    let notes = import.notes.clone();
    let subject = Subject::of(file, None, target.class)?;
    print(&edit::with_class(&subject), console)?;
    notes.into_iter().for_each(|note| console.report(Message::new(Severity::Note, "import", note)));
    subject.require_sound(console)
}

pub(super) fn print(text: &str, console: &mut Console) -> Result<(), Stop> {
    if console.wants_json() {
        console.set(json!({ "text": text }));
        return Ok(());
    }
    Ok(console.out.write_all(text.as_bytes())?)
}
