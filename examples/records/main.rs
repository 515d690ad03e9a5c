//! Prints each record of standard input as it arrives, in bounded memory:
//! `cargo run --example records < examples/data/sample.records`.

mod reader;
#[path = "../support/mod.rs"]
mod support;

use reader::{Record, Value};
use std::process::ExitCode;

fn show(record: Record) {
    let mut line = String::from_utf8_lossy(record.kind).into_owned();
    for (name, value) in record.fields {
        let value = match value {
            Value::Number(number) => number.to_string(),
            Value::Text(text) => String::from_utf8_lossy(text).into_owned(),
            Value::Flag(flag) => flag.to_string(),
        };
        line += &format!("\t{}={value}", String::from_utf8_lossy(name));
    }
    support::print(&line);
}

fn main() -> ExitCode {
    let Err(message) = reader::read(std::io::stdin().lock(), show) else {
        return ExitCode::SUCCESS;
    };
    eprintln!("<stdin>:{message}");
    ExitCode::FAILURE
}
