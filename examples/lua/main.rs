//! Checks the syntax of Lua 5.4 files, and prints a line for each bad one:
//! `cargo run --example lua -- [--recover] [--tree] FILE…`.
//!
//! `--recover` prints a line for every error, and `--tree` prints each file's tree before those.

mod ast;
mod grammar;
#[path = "../support/mod.rs"]
mod support;

use grammar::Lua;
use std::process::ExitCode;
use support::File;

fn errors(source: &[u8], options: &[String]) -> Vec<String> {
    if options.iter().any(|option| option == "--tree") {
        let tree = Lua::tree_chunk(source);
        support::print(&format!("{tree:?}"));
        tree.errors().iter().map(ToString::to_string).collect()
    } else if options.iter().any(|option| option == "--recover") {
        Lua::recover_chunk(source).errors.iter().map(ToString::to_string).collect()
    } else {
        Lua::parse_chunk(source).err().iter().map(ToString::to_string).collect()
    }
}

fn main() -> ExitCode {
    let (options, paths) = support::arguments(&["--recover", "--tree"]);
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        match File::read(&path) {
            Ok(file) => {
                for error in errors(&file.bytes, &options) {
                    support::print(&format!("{}:{error}", file.name));
                    status = ExitCode::FAILURE;
                }
            }
            Err(message) => {
                eprintln!("{message}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
