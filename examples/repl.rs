//! A prompt that asks for another line while more input could mend an error:
//! `cargo run --example repl`, then `(+ 1`, Enter, `(* 2 3))`.

use grammar_runtime::grammar;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

grammar! {
    grammar Lisp: LL(1);

    #[label = "a number"]
    token NUM = r"-?[0-9]+";
    skip nested("#|", "|#");

    pub values -> Vec<i64> ::= value*;
    value -> i64
        ::= n:NUM => { n.parse()? }
          | "(" operator:("+" | "*") values:values ")" => {
                let result = match operator {
                    "+" => values.into_iter().try_fold(0, i64::checked_add),
                    _ => values.into_iter().try_fold(1, i64::checked_mul),
                };
                result.ok_or("the result is too large")?
            };
}

fn main() -> io::Result<ExitCode> {
    let (mut pending, mut status) = (String::new(), ExitCode::SUCCESS);
    loop {
        if io::stdin().is_terminal() {
            eprint!("{}", if pending.is_empty() { "> " } else { ". " });
        }
        let has_more = io::stdin().read_line(&mut pending)? > 0;
        match Lisp::parse_values(&pending) {
            Ok(values) => values.iter().for_each(|value| println!("{value}")),
            Err(error) if error.is_incomplete() && has_more => continue,
            Err(error) => {
                eprint!("{}", error.render(&pending, "<stdin>"));
                status = ExitCode::FAILURE;
            }
        }
        if !has_more {
            return Ok(status);
        }
        pending.clear();
    }
}
