//! The `grammar` command, run as a user runs it.

#[path = "../../../tests/support/mod.rs"]
mod support;

mod check;
mod dialects;
mod ebnf;
mod files;
mod fix;
mod forks;
mod generate;
mod grammars;
mod grouping;
mod harness;
mod imported;
mod inspect;
mod limits;
mod modules;
mod operator;
mod parse;
mod published;
mod readings;
mod report;
mod transform;
