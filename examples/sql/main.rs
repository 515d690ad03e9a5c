//! Prints the syntax trees of SQL queries: `cargo run --example sql -- examples/data/sample.sql`.

mod grammar;
#[path = "../support/mod.rs"]
mod support;

fn main() -> std::process::ExitCode {
    support::run(|text, name| match grammar::Sql::parse_script(text) {
        Ok(queries) => Ok(format!("{queries:#?}")),
        Err(error) => Err(error.render(text, name)),
    })
}
