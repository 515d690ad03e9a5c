//! `transform` and `import`.

use super::refuse_operator;
use crate::args::{Rewrites, Target};
use crate::console::{Console, Stop, usage};
use crate::edit;
use crate::message::Message;
use crate::subject::{self, Subject};
use crate::transform::{self, Transformed};
use grammar_core::parser::Parser;
use serde_json::json;
use std::io::Write;

pub fn transform(target: &Target, rewrites: &Rewrites, console: &mut Console) -> Result<(), Stop> {
    refuse_operator(target, "transform")?;
    let mut subject = Subject::open_as_written(target, console)?;
    subject.require_sound(console)?;
    let Transformed { text, losses } =
        transform::transform(&subject, rewrites).map_err(|error| subject.message(&error))?;
    subject.start_at(target.rule.as_deref())?;
    print(&text, console)?;
    subject.report(&losses, console);

    let file = subject.file.edited("the rewritten grammar".to_owned(), text);
    let mut result = Subject::of(file, Some(&subject.grammar().name), None)?;
    // A rewrite may have removed the chosen rule.
    let has_rule = |name: &&str| result.grammar().rules.iter().any(|rule| rule.name == *name);
    result.start_at(target.rule.as_deref().filter(has_rule))?;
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
    let file = subject::open_file(target, console)?;
    if file.import.is_none() {
        return Err(usage(
            format!("{} is Rust already", file.name()),
            "import a .y, .bnf or .ebnf file",
        ));
    }
    let mut subject = Subject::of(file, None, target.class)?;
    subject.start_at(target.rule.as_deref())?;
    print(&edit::with_class(&subject), console)?;
    subject.require_sound(console)
}

pub(super) fn print(text: &str, console: &mut Console) -> Result<(), Stop> {
    if console.wants_json() {
        console.set(json!({ "text": text }));
        return Ok(());
    }
    Ok(console.out.write_all(text.as_bytes())?)
}
