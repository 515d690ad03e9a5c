pub fn parse(src: &str) -> Result<Vec<Vec<&str>>, String> {
    grammar::file(src).map_err(|e| e.to_string())
}

peg::parser!(grammar grammar() for str {
    pub rule file() -> Vec<Vec<&'input str>> = record()*
    rule record() -> Vec<&'input str> = fields:(field() ++ ",") "\r"? "\n" { fields }
    rule field() -> &'input str = quiet!{ $("\"" ([^ '"'] / "\"\"")* "\"" / [^ ',' | '"' | '\r' | '\n']*) }
});
