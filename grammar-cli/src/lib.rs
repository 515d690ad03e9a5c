//! The `grammar` command. This library exists for the command's tests, and has no stable API.
//!
//! `commands` reads a file through `input` and `import` into a `subject`, asks `grammar-core` about
//! it, and prints through `view` and `console`.

mod args;
mod commands;
mod console;
mod digest;
mod edit;
mod expectation;
mod fix;
mod generate;
#[doc(hidden)]
pub mod import;
mod input;
mod message;
mod operator;
mod report;
mod run;
mod subject;
mod transform;
mod view;

use clap::Parser;
use std::process::ExitCode;

#[doc(hidden)]
pub fn main() -> ExitCode {
    commands::run(&args::Cli::parse().command).into()
}
