//! Checks the syntax of preprocessed C11, and lists the names that it declares:
//! `cargo run --example c -- FILE`.

mod grammar;
mod scopes;
#[path = "../support/mod.rs"]
mod support;

use scopes::{Kind, Scopes};

fn main() -> std::process::ExitCode {
    support::run(|text, name| {
        let mut scopes = Scopes::default();
        grammar::C::parse_unit(text, &mut scopes).map_err(|error| error.render(text, name))?;
        let lines = scopes.declared.iter().map(|&(name, kind)| match kind {
            Kind::Type => format!("typedef {name}\n"),
            Kind::Object => format!("{name}\n"),
        });
        Ok(lines.collect())
    })
}
