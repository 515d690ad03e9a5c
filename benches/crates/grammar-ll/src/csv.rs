pub fn parse(src: &str) -> Result<Vec<Vec<&str>>, String> {
    Csv::parse_file(src).map_err(|e| e.to_string())
}

crate::with_class! {
    grammar Csv;

    token PLAIN = r#"[^,"\r\n]+"#;
    token QUOTED = r#""([^"]|"")*""#;
    token NEWLINE = r"\r?\n";
    skip;

    pub file -> Vec<Vec<&'input str>> ::= record*;
    record -> Vec<&'input str> ::= fields:field ++ "," NEWLINE;
    field -> &'input str ::= PLAIN | QUOTED | () => { "" };
}
