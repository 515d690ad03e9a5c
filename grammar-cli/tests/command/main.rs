//! The `grammar` command, run as a user runs it.

#[path = "../../../tests/support/mod.rs"]
mod support;

mod check;
mod ebnf;
mod files;
mod fix;
mod forks;
mod generate;
mod grammars;
mod grouping;
mod harness;
mod inspect;
mod modules;
mod operator;
mod parse;
mod report;
mod transform;
