//! Checks the syntax of Python, and lists its definitions and the fields of its f-strings:
//! `cargo run --example python -- FILE`.

mod grammar;
#[path = "../support/mod.rs"]
mod support;

use grammar::{Found, Python};

fn main() -> std::process::ExitCode {
    support::run(|text, name| {
        let mut found = Vec::new();
        Python::parse_file(text, &mut found).map_err(|error| error.render(text, name))?;
        let breaks: Vec<_> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let line = |offset| 1 + breaks.partition_point(|&it| it < offset);
        let lines = found.iter().map(|found| match *found {
            Found::Definition(offset, name) => format!("{}: defines {name}\n", line(offset)),
            Found::Field(offset, text) => format!("{}: formats {text}\n", line(offset)),
        });
        Ok(lines.collect())
    })
}
