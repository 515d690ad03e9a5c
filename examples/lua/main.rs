//! Checks the syntax of Lua 5.4 files, and prints a line for each bad one:
//! `cargo run --example lua -- examples/data/sample.lua`.

mod ast;
mod grammar;
#[path = "../support/mod.rs"]
mod support;

use grammar::Lua;
use std::process::ExitCode;
use support::File;

fn check(path: &str) -> Result<(), String> {
    let file = File::read(path)?;
    Lua::parse_chunk(&file.bytes).map(drop).map_err(|error| format!("{}:{error}", file.name))
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in support::paths() {
        if let Err(message) = check(&path) {
            eprintln!("{message}");
            status = ExitCode::FAILURE;
        }
    }
    status
}
