//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use grammar_core::limits;
use grammar_core::model::{Class, LrClass};
use std::path::PathBuf;

/// Check, inspect, try and rewrite grammars without compiling them.
#[derive(Parser)]
#[command(name = "grammar", version, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Give the macro's errors and warnings
    Check(Data),
    /// Say which classes the grammar is in
    Classify(Data),
    /// Print nullable, FIRST, FOLLOW and each alternative's lookahead
    Sets {
        #[command(flatten)]
        data: Data,
        /// Tokens of lookahead [default: the k of LL(k), or else 1]
        #[arg(short, value_parser = clap::value_parser!(u8).range(1..=i64::from(limits::LOOKAHEAD)))]
        k: Option<u8>,
    },
    /// Print the parsing table, with conflicts marked
    Table {
        #[command(flatten)]
        data: Data,
        /// Print the LR automaton for Graphviz
        #[arg(long, conflicts_with = "json")]
        dot: bool,
    },
    /// Run the grammar on some input, without its actions
    Parse(ParseArgs),
    /// Print valid sentences that between them use every alternative
    Generate(GenerateArgs),
    /// Print the Rust file with the fixes for its conflicts applied
    Fix {
        #[command(flatten)]
        data: Data,
        /// Change the file, and print nothing
        #[arg(long)]
        write: bool,
    },
    /// Print the Rust file with the grammar rewritten
    Transform {
        #[command(flatten)]
        data: Data,
        #[command(flatten)]
        rewrites: Rewrites,
    },
    /// Print a yacc, BNF or EBNF file as a Rust file with a grammar! call
    Import(Data),
    /// Write one HTML page with diagrams, sets, tables and conflicts
    Report {
        #[command(flatten)]
        target: Target,
        /// The file to write [default: standard output]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Target {
    /// A .rs file with grammar! calls, or a .y, .bnf or .ebnf file
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Which of the file's grammars to take, or what to call an imported one
    #[arg(long)]
    pub name: Option<String>,
    /// In place of the grammar's own: LL(k), LR(0), SLR(1), LALR(1), LR(1), GLR, canonical or operator
    #[arg(long, value_parser = method)]
    pub class: Option<Method>,
    /// The rule to start at, in place of the grammar's own
    #[arg(long)]
    pub rule: Option<String>,
}

/// The arguments of a command that prints data.
#[derive(Args)]
pub struct Data {
    #[command(flatten)]
    pub target: Target,
    /// Print one JSON object, even after an error
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ParseArgs {
    #[command(flatten)]
    pub data: Data,
    /// The file to parse [default: standard input]
    #[arg(value_hint = ValueHint::FilePath)]
    pub input: Option<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value_t = Show::Tree)]
    pub show: Show,
    /// Go on after a syntax error, and show them all
    #[arg(long)]
    pub recover: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Show {
    Tree,
    Trace,
    Leftmost,
    Rightmost,
}

#[derive(Args)]
pub struct GenerateArgs {
    #[command(flatten)]
    pub data: Data,
    /// How many sentences [default: enough to use every alternative]
    #[arg(short)]
    pub n: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
}

/// Several are made in the order of these fields.
#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct Rewrites {
    /// Remove left recursion
    #[arg(long)]
    pub left_recursion: bool,
    /// Factor out what alternatives start with
    #[arg(long)]
    pub left_factor: bool,
    /// Write groups, options, repetitions and templates out as rules
    #[arg(long)]
    pub to_bnf: bool,
    /// Turn recursion and empty alternatives into repetitions and options
    #[arg(long, conflicts_with = "to_bnf")]
    pub to_ebnf: bool,
}

/// What `--class` can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Class(Class),
    /// `LR(1)` with `#[canonical]`.
    Canonical,
    Operator,
}

impl Method {
    /// The class to put in the grammar's header.
    pub fn class(self) -> Option<Class> {
        match self {
            Method::Class(class) => Some(class),
            Method::Canonical => Some(Class::Lr(LrClass::Lr1)),
            Method::Operator => None,
        }
    }
}

fn method(text: &str) -> Result<Method, String> {
    let plain = text.to_ascii_lowercase().replace(['(', ')', ' ', '-', '_'], "");
    let lr = |class| Ok(Method::Class(Class::Lr(class)));
    match plain.as_str() {
        "lr0" => lr(LrClass::Lr0),
        "slr" | "slr1" => lr(LrClass::Slr1),
        "lalr" | "lalr1" => lr(LrClass::Lalr1),
        "lr" | "lr1" | "ielr" | "ielr1" => lr(LrClass::Lr1),
        "glr" => lr(LrClass::Glr),
        "canonical" | "canonicallr" | "canonicallr1" | "clr" | "clr1" => Ok(Method::Canonical),
        "operator" | "operatorprecedence" => Ok(Method::Operator),
        "ll" => Ok(Method::Class(Class::Ll(1))),
        _ => match plain.strip_prefix("ll").and_then(|k| k.parse().ok()) {
            Some(k @ 1..=limits::LOOKAHEAD) => Ok(Method::Class(Class::Ll(k))),
            _ => Err(format!(
                "expected LL(1) to LL({}), LR(0), SLR(1), LALR(1), LR(1), GLR, canonical or operator",
                limits::LOOKAHEAD
            )),
        },
    }
}
