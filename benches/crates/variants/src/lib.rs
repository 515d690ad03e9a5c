//! The JSON grammar with one more feature each. JSON documents meet none of them but `indent`.

use common::Json;

#[path = "../../../common/tokens/json.rs"]
mod tokens;

pub type Parse = fn(&str) -> Option<Json<'_>>;

/// Defines the grammar `G`: JSON on the given tokens, with more declarations and alternatives.
macro_rules! json {
    ($class:ident { $($declarations:tt)* } { $($alternatives:tt)* }) => {
        grammar_runtime::grammar! {
            pub grammar G: $class(1);
            $($declarations)*
            value -> Json<'input>
                ::= s:STRING => { Json::Str(s) }
                  | "[" items:value ** "," "]" => { Json::Array(items) }
                  | "{" members:member ** "," "}" => { Json::Object(members) }
                  | "true" => { Json::Bool(true) }
                  | "false" => { Json::Bool(false) }
                  | "null" => { Json::Null }
                  $($alternatives)*;
            member -> (&'input str, Json<'input>) ::= STRING ":" value;
        }
    };
}

/// A module with [`json!`] on text. The declarations define the rule `file`.
macro_rules! on_text {
    ($module:ident $class:ident { $($declarations:tt)* } $alternatives:tt) => {
        pub mod $module {
            use common::Json;
            json! { $class {
                token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
                token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
                skip r"[ \t\r\n]+";
                $($declarations)*
            } $alternatives }
        }
    };
}

/// [`on_text!`] for a feature that needs nothing of the rule `file`.
macro_rules! with_feature {
    ($module:ident $class:ident { $($declarations:tt)* } $($alternatives:tt)*) => {
        on_text! { $module $class { pub file -> Json<'input> ::= value; $($declarations)* } {
            | n:NUMBER => { Json::Num(n) } $($alternatives)*
        } }
    };
}

/// Each keyword adds an alternative of ten symbols, and so ten LR states.
macro_rules! with_commands {
    ($module:ident $class:ident $($keyword:literal)*) => {
        with_feature! { $module $class {
            command -> Json<'input> ::= $(
                $keyword a:STRING "=" NUMBER "," b:STRING "=" NUMBER ":" v:value => {
                    Json::Object(vec![(a, Json::Str(b)), ($keyword, v)])
                }
            )|*;
        } | "@" command }
    };
}

macro_rules! variants {
    ($module:ident $class:ident) => {
        pub mod $module {
            with_feature! { plain $class {} }
            with_feature! { soft $class { token NAME = r"[a-z]+"; soft "get"; } | "get" n:NAME => { Json::Str(n) } }
            with_feature! { split $class { split ">>"; } | "<" ">" => { Json::Null } | "<<" ">>" => { Json::Null } }
            with_feature! { mode $class {
                token "<" => push(tag);
                mode tag { token TEXT = r"[^>]+"; token ">" => pop; }
            } | "<" text:TEXT ">" => { Json::Str(text) } }
            with_feature! { comments $class { skip r"//.*"; skip nested("/*", "*/"); } }
            with_commands! { larger $class
                "add" "alter" "begin" "bind" "call" "cast" "check" "close" "copy" "create" "declare" "delete"
                "drop" "else" "emit" "end" "erase" "exit" "fetch" "find" "for" "get" "grant" "halt" "if"
                "index" "insert" "join" "keep" "let" "load" "lock" "merge" "move" "new" "open" "print" "read"
                "reset" "save" "set" "show" "test" "update" "write"
            }
            on_text! { indent $class {
                indent;
                pub file -> Json<'input> ::= body:value NEWLINE | "of" NEWLINE INDENT body:file DEDENT;
            } { | n:NUMBER => { Json::Num(n) } } }
            on_text! { fallible $class { #[recover] pub file -> Json<'input> ::= value; } {
                | n:NUMBER => { if n.len() > 100 { return Err("too long".into()); } Json::Num(n) }
            } }

            pub mod logos {
                use crate::tokens::Tok;
                use common::Json;
                json! { $class {
                    extern Tok<'input> {
                        "{" => Tok::LBrace, "}" => Tok::RBrace, "[" => Tok::LBracket, "]" => Tok::RBracket,
                        ":" => Tok::Colon, "," => Tok::Comma,
                        "null" => Tok::Null, "true" => Tok::True, "false" => Tok::False,
                        NUMBER(text: &'input str) => Tok::Num(text),
                        STRING(text: &'input str) => Tok::Str(text),
                    }
                    pub file -> Json<'input> ::= value;
                } { | n:NUMBER => { Json::Num(n) } } }
            }

            pub const FEATURES: [(&str, crate::Parse); 8] = [
                ("plain", |text| plain::G::parse_file(text).ok()),
                ("`soft`", |text| soft::G::parse_file(text).ok()),
                ("`split`", |text| split::G::parse_file(text).ok()),
                ("a mode", |text| mode::G::parse_file(text).ok()),
                ("comments", |text| comments::G::parse_file(text).ok()),
                ("`indent`", |text| indent::G::parse_file(text).ok()),
                ("450 more states", |text| larger::G::parse_file(text).ok()),
                ("an action that can fail", |text| fallible::G::parse_file(text).ok()),
            ];
            pub const RECOVER: crate::Parse = |text| fallible::G::recover_file(text).value;
            pub const LOGOS: crate::Parse =
                |text| logos::G::parse_file(<crate::tokens::Tok as ::logos::Logos>::lexer(text).spanned()).ok();
        }
    };
}

variants!(ll LL);
variants!(lalr LALR);

// The same alternatives with and without the need for a fork. No JSON document meets it.
with_feature! { unforked LALR { key ::= "k"; item ::= "i"; } | "@" key "," "a" => { Json::Null } | "@" item "," "b" => { Json::Null } }
with_feature! { forked LALR { key ::= "k"; item ::= "k"; } | "@" key "," "a" => { Json::Null } | #[fork] "@" item "," "b" => { Json::Null } }
