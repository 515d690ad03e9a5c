use common::Json;

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    JsonParser::parse_value(src).map_err(|e| e.to_string())
}

macro_rules! json {
    ($name:ident $($attributes:tt)*) => {
        crate::with_class! {
            grammar $name;

            token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
            token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            skip r"[ \t\r\n]+";

            $($attributes)*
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
    };
}

json!(JsonParser);
#[cfg(feature = "full")]
json!(Tolerant #[recover] #[tree]);
