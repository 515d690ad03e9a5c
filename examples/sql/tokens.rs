//! SQL's tokens, and the small rules that queries and expressions share.

grammar_runtime::grammar! {
    pub(super) rules Tokens;

    #[label = "a name"]
    token NAME = r"(?-i)[_\p{XID_Start}]\p{XID_Continue}*";
    #[label = "a quoted name"]
    token QUOTED_NAME = r#""([^"]|"")+""#;
    #[label = "a string"]
    token STRING = r"'([^']|'')*'";
    #[label = "a number"]
    token NUMBER = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?";

    skip r"\s+";
    skip r"--.*";
    skip nested("/*", "*/");

    name -> Cow<'input, str> ::= text:NAME => { text.into() } | text:QUOTED_NAME => { unquote(text) };
    string -> Cow<'input, str> ::= text:STRING => { unquote(text) };
    path -> Vec<Cow<'input, str>> ::= name ++ ".";

    #[inline] has!(x) -> bool ::= x => { true } | () => { false };
    #[inline] some!(x) -> Option<x> ::= value:x => { Some(value) };
    #[inline] single!(x) -> Vec<x> ::= value:x => { vec![value] };
    or_empty!(list) -> list ::= list | () => { Vec::new() };
}
