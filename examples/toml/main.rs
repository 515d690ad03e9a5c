//! Reads TOML 1.0 and prints each value with its whole key: `cargo run --example toml -- FILE`.

mod document;
mod grammar;
mod scalars;
#[path = "../support/mod.rs"]
mod support;

use document::{Table, Value};

fn show_table(table: &Table, path: &str, lines: &mut Vec<String>) {
    if table.entries.is_empty() && !path.is_empty() {
        lines.push(format!("{path} = {{}}"));
    }
    let dot = if path.is_empty() { "" } else { "." };
    for (name, value) in &table.entries {
        show(value, &format!("{path}{dot}{}", name.escape_debug()), lines);
    }
}

fn show(value: &Value, path: &str, lines: &mut Vec<String>) {
    match value {
        Value::String(text) => lines.push(format!("{path} = {text:?}")),
        Value::Integer(number) => lines.push(format!("{path} = {number}")),
        Value::Float(number) => lines.push(format!("{path} = {number:?}")),
        Value::Boolean(truth) => lines.push(format!("{path} = {truth}")),
        Value::Datetime(datetime) => lines.push(format!("{path} = {datetime}")),
        Value::Table(table) => show_table(table, path, lines),
        Value::Array(items) if items.is_empty() => lines.push(format!("{path} = []")),
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                show(item, &format!("{path}[{index}]"), lines);
            }
        }
        Value::Tables(tables) => {
            for (index, table) in tables.iter().enumerate() {
                show_table(table, &format!("{path}[{index}]"), lines);
            }
        }
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text, name| {
        let table = grammar::parse(text).map_err(|error| error.render(text, name))?;
        let mut lines = Vec::new();
        show_table(&table, "", &mut lines);
        Ok(lines.join("\n"))
    })
}
