//! Reads JSON (RFC 8259) and prints it indented: `cargo run --example json -- FILE`.

mod support;

use grammar_runtime::grammar;
use std::fmt::{self, Display};

/// Strings keep their quotes and escapes, and numbers their digits.
enum Json<'input> {
    Null,
    Bool(bool),
    Num(&'input str),
    Str(&'input str),
    Array(Vec<Json<'input>>),
    Object(Vec<(&'input str, Json<'input>)>),
}

grammar! {
    grammar JsonParser: LL(1);

    #[label = "a string"]
    token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
    #[label = "a number"]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    skip r"[ \t\r\n]+";

    pub value -> Json<'input>
        ::= s:STRING => { Json::Str(s) }
          | n:NUMBER => { Json::Num(n) }
          | "[" items:value ** "," "]" => { Json::Array(items) }
          | "{" members:member ** "," "}" => { Json::Object(members) }
          | "true" => { Json::Bool(true) }
          | "false" => { Json::Bool(false) }
          | "null" => { Json::Null };

    member -> (&'input str, Json<'input>) ::= STRING ":" value;
}

/// The width of the format is the indentation.
impl Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outer = f.width().unwrap_or(0);
        let inner = outer + 2;
        let (open, entries, close): (_, Vec<_>, _) = match self {
            Json::Null => return f.write_str("null"),
            Json::Bool(value) => return write!(f, "{value}"),
            Json::Num(text) | Json::Str(text) => return f.write_str(text),
            Json::Array(items) => ('[', items.iter().map(|item| ("", "", item)).collect(), ']'),
            Json::Object(members) => {
                ('{', members.iter().map(|(k, v)| (*k, ": ", v)).collect(), '}')
            }
        };
        write!(f, "{open}")?;
        for (index, (key, colon, value)) in entries.iter().enumerate() {
            let comma = if index == 0 { "" } else { "," };
            write!(f, "{comma}\n{:inner$}{key}{colon}{value:inner$}", "")?;
        }
        if entries.is_empty() { write!(f, "{close}") } else { write!(f, "\n{:outer$}{close}", "") }
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text, name| match JsonParser::parse_value(text) {
        Ok(value) => Ok(value.to_string()),
        Err(error) => Err(error.render(text, name)),
    })
}
