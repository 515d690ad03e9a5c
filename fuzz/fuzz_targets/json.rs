#![no_main]

#[derive(PartialEq)]
enum Json<'input> {
    Atom(&'input str),
    Array(Vec<Json<'input>>),
    Object(Vec<(&'input str, Json<'input>)>),
}

macro_rules! check {
    ($text:ident, $class:ident) => {{
        grammar_runtime::grammar! {
            grammar G: $class(1);
            token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
            token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            skip r"[ \t\r\n]+";
            #[recover]
            #[tree]
            pub value -> Json<'input>
                ::= text:(STRING | NUMBER | "true" | "false" | "null") => { Json::Atom(text) }
                  | "[" items:value ** "," "]" => { Json::Array(items) }
                  | "{" members:member ** "," "}" => { Json::Object(members) };
            member -> (&'input str, Json<'input>) ::= STRING ":" value | text:error "}" => { (text, Json::Atom("")) };
        }
        grammar_fuzz::compare($text, G::parse_value($text), G::recover_value($text), G::tree_value($text));
        G::parse_value($text).map_err(|error| error.to_string())
    }};
}

libfuzzer_sys::fuzz_target!(|text: &str| assert!(check!(text, LL) == check!(text, LALR)));
