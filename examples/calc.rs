//! Evaluates arithmetic: `echo 'r = 2; r ^ 2 * (1 + 2)' | cargo run --example calc`.

mod support;

use grammar_runtime::grammar;
use std::collections::HashMap;

grammar! {
    grammar Calc(variables: &mut HashMap<String, f64>): LALR(1);

    #[label = "a number"]
    token NUM = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[label = "a name"]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";

    left "+" "-";
    left "*" "/";
    right NEG;
    right "^";

    /// The values of the statements that are no assignments.
    pub program -> Vec<f64>
        ::= values:statement ++? ";" => { values.into_iter().flatten().collect() };

    statement -> Option<f64>
        ::= name:NAME "=" value:expr => { variables.insert(name.to_owned(), value); None }
          | value:expr => { Some(value) };

    expr -> f64
        ::= a:expr "+" b:expr => { a + b }
          | a:expr "-" b:expr => { a - b }
          | a:expr "*" b:expr => { a * b }
          | a:expr "/" b:expr => { if b == 0.0 { return Err("division by zero".into()); } a / b }
          | a:expr "^" b:expr => { a.powf(b) }
          | #[prec(NEG)] "-" a:expr => { -a }
          | "(" expr ")"
          | n:NUM => { n.parse()? }
          | name:NAME => { *variables.get(name).ok_or(format!("`{name}` has no value"))? };
}

fn main() -> std::process::ExitCode {
    support::run(|text, name| match Calc::parse_program(text, &mut HashMap::new()) {
        Ok(values) => Ok(values.iter().map(|value| format!("{value}\n")).collect()),
        Err(error) => Err(error.render(text, name)),
    })
}
