//! Evaluates integer arithmetic, with tokens from a `logos` lexer:
//! `echo 'let side = 0x10; side * (side - 1)' | cargo run --example logos`.

mod support;

use grammar_runtime::grammar;
use logos::Logos;
use std::collections::HashMap;

#[derive(Clone, Debug, Default, PartialEq)]
enum LexError {
    #[default]
    UnknownCharacter,
    NumberTooLarge,
}

#[derive(Logos)]
#[logos(error = LexError, skip r"\s+")]
enum Token<'input> {
    #[token("let")]
    Let,
    #[regex("[a-z_][a-z0-9_]*")]
    Name(&'input str),
    #[regex("[0-9]+", |lexer| number(lexer.slice(), 10))]
    #[regex("0x[0-9a-fA-F]+", |lexer| number(&lexer.slice()[2..], 16))]
    Number(i64),
    #[regex("[-+*/()=;]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

fn number(digits: &str, radix: u32) -> Result<i64, LexError> {
    i64::from_str_radix(digits, radix).map_err(|_| LexError::NumberTooLarge)
}

grammar! {
    grammar Calc(variables: &mut HashMap<&'input str, i64>): LALR(1);

    // Each arm is a Rust pattern. What it binds is the token's value in the rules.
    extern Token<'input> {
        "let" => Token::Let,
        #[label = "a name"]
        NAME(name: &'input str) => Token::Name(name),
        #[label = "a number"]
        NUMBER(n: i64) => Token::Number(n),
        "+" => Token::Sign('+'),
        "-" => Token::Sign('-'),
        "*" => Token::Sign('*'),
        "/" => Token::Sign('/'),
        "(" => Token::Sign('('),
        ")" => Token::Sign(')'),
        "=" => Token::Sign('='),
        ";" => Token::Sign(';'),
    }

    left "+" "-";
    left "*" "/";
    right NEGATE;

    pub program -> i64 ::= definition* value:expr;

    definition ::= "let" name:NAME "=" value:expr ";" => { variables.insert(name, value); };

    expr -> i64
        ::= a:expr "+" b:expr => { a.checked_add(b).ok_or("overflow")? }
          | a:expr "-" b:expr => { a.checked_sub(b).ok_or("overflow")? }
          | a:expr "*" b:expr => { a.checked_mul(b).ok_or("overflow")? }
          | a:expr "/" b:expr => { a.checked_div(b).ok_or("division by zero, or overflow")? }
          | #[prec(NEGATE)] "-" a:expr => { a.checked_neg().ok_or("overflow")? }
          | "(" expr ")"
          | NUMBER
          | name:NAME => { *variables.get(name).ok_or(format!("`{name}` is not defined"))? };
}

pub fn evaluate(text: &str) -> Result<i64, grammar_runtime::Error> {
    Calc::parse_program(Token::lexer(text).spanned(), &mut HashMap::new())
}

fn main() -> std::process::ExitCode {
    support::run(|text, name| match evaluate(text) {
        Ok(value) => Ok(value.to_string()),
        Err(error) => Err(error.render(text, name)),
    })
}
