//! Runs a small language of strings with interpolation, which the lexer's modes make possible:
//! `cargo run --example template -- examples/data/sample.template`.

mod support;

use grammar_runtime::grammar;
use std::collections::HashMap;

grammar! {
    grammar Template(variables: &mut HashMap<&'input str, String>): LL(1);

    #[label = "a name"]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    skip r"\s+|#.*";

    token "\"" => push(string);
    // A block opens a mode too, so that its `}` does not end an interpolation around it.
    token "{" => push(main);
    token "}" => pop;

    // Nothing is skipped in here, and `let` is only text.
    mode string {
        #[label = "text"]
        token TEXT = r#"[^"\\$]+|\$"#;
        #[label = "an escape"]
        token ESCAPE = r#"\\["\\$n]"#;
        token "${" => push(main);
        token "\"" => pop;
    }

    /// Any number of definitions, and then the value.
    pub block -> String ::= definition* value:value;

    definition ::= "let" name:NAME "=" value:value ";" => { variables.insert(name, value); };

    value -> String
        ::= text:term filters:("|" filter)* => {
                filters.into_iter().fold(text, |text, filter| filter(&text))
            };

    term -> String
        ::= "\"" parts:part* "\"" => { parts.concat() }
          | "{" block "}"
          | name:NAME => { variables.get(name).ok_or(format!("`{name}` is not defined"))?.clone() };

    part -> String
        ::= text:TEXT => { text.to_owned() }
          | escape:ESCAPE => { escape[1..].replace('n', "\n") }
          | "${" value "}";

    filter -> fn(&str) -> String
        ::= name:NAME => {
                match name {
                    "upper" => str::to_uppercase,
                    "lower" => str::to_lowercase,
                    "trim" => |text| text.trim().to_owned(),
                    _ => return Err(format!("there is no filter `{name}`").into()),
                }
            };
}

pub fn expand(text: &str) -> Result<String, grammar_runtime::Error> {
    Template::parse_block(text, &mut HashMap::new())
}

fn main() -> std::process::ExitCode {
    support::run(|text, name| expand(text).map_err(|error| error.render(text, name)))
}
