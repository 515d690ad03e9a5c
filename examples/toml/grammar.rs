//! TOML 1.0. The tokens and rules follow the ABNF of its specification.

use super::document::{Document, Key, Origin, Table, Value};
use super::scalars::{self, Datetime};
use grammar_runtime::{Error, grammar};
use std::borrow::Cow;

pub fn parse(text: &str) -> Result<Table<'_>, Error> {
    let mut document = Document::default();
    Toml::parse_lines(text, &mut document)?;
    Ok(document.finish())
}

grammar! {
    #[max_depth = 64]
    grammar Toml(document: &mut Document<'input>): LL(1);

    skip r"[ \t]+";
    skip r"#[^\x00-\x08\x0a-\x1f\x7f]*";
    #[label = "a line break"]
    token NEWLINE = r"\r?\n";

    pattern ESCAPE = r#"\\([btnfr"\\]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})"#;
    pattern BASIC_CHAR = r#"[^"\\\x00-\x08\x0a-\x1f\x7f]|(?&ESCAPE)"#;
    pattern LITERAL_CHAR = r"[^'\x00-\x08\x0a-\x1f\x7f]";
    #[label = "a string"]
    token BASIC = r#""(?&BASIC_CHAR)*""#;
    #[label = "a string"]
    token LITERAL = r"'(?&LITERAL_CHAR)*'";
    #[label = "a string"]
    token LONG_BASIC = r#""""("{0,2}((?&BASIC_CHAR)|(\\[ \t]*)?\r?\n))*"{3,5}"#;
    #[label = "a string"]
    token LONG_LITERAL = r"'''('{0,2}((?&LITERAL_CHAR)|\r?\n))*'{3,5}";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern WHOLE = r"[+-]?(0|[1-9](_?[0-9])*)";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    #[label = "a number"]
    token INTEGER = r"(?&WHOLE)|0x[0-9A-Fa-f](_?[0-9A-Fa-f])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    #[label = "a number"]
    token FLOAT = r"(?&WHOLE)((?&EXPONENT)|\.(?&DIGITS)(?&EXPONENT)?)|[+-]?(inf|nan)";

    pattern DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
    pattern TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    #[label = "a date or time"]
    token DATETIME = r"(?&DATE)([Tt ](?&TIME)([Zz]|[+-][0-9]{2}:[0-9]{2})?)?|(?&TIME)";

    // `1`, `true` and `1.5` are keys too, and the parser knows which it wants.
    #[label = "a key"]
    token BARE_KEY = r"[A-Za-z0-9_-]+";
    soft "true" "false";
    split FLOAT "[[" "]]";

    lines ::= line? ++ NEWLINE;
    line
        ::= pair:pair => { document.current.insert(pair.0, pair.1)? }
          | "[" key:key "]" => { document.open_table(key)? }
          | "[[" key:key "]]" => { document.open_element(key)? };

    pair -> (Key<'input>, Value<'input>) ::= key "=" value;
    key -> Key<'input> ::= first:name rest:("." name)* => { Key::new(first, rest)? };
    #[label = "a key"]
    name -> Cow<'input, str> ::= text:BARE_KEY => { Cow::Borrowed(text) } | string;

    string -> Cow<'input, str>
        ::= text:BASIC => { scalars::unescape(scalars::unquote(text))? }
          | text:LITERAL => { Cow::Borrowed(scalars::unquote(text)) };

    #[label = "a value"]
    value -> Value<'input>
        ::= text:string => { Value::String(text) }
          | text:LONG_BASIC => { Value::String(scalars::unescape(scalars::unquote_long(text))?) }
          | text:LONG_LITERAL => { Value::String(Cow::Borrowed(scalars::unquote_long(text))) }
          | text:INTEGER => { Value::Integer(scalars::integer(text)?) }
          | text:FLOAT => { Value::Float(scalars::float(text)?) }
          | text:DATETIME => { Value::Datetime(Datetime::read(text)?) }
          | "true" => { Value::Boolean(true) }
          | "false" => { Value::Boolean(false) }
          | "[" gap items:(value gap) **? ("," gap) "]" => { Value::Array(items) }
          | "{" pairs:pair ** "," "}" => {
                let mut table = Table::new(Origin::Inline);
                for (key, value) in pairs {
                    table.insert(key, value)?;
                }
                Value::Table(table)
            };
    gap ::= NEWLINE*;
}
