use grammar_runtime::grammar;

grammar! {
    grammar Text;
    token CLASS = r"[a-z0-9+";
    token RANGE = r"0x[f-a]+";
    token PROPERTY = r"\p{Leter}+";
    token BYTE = r"(?-u:\xFF)";
    token LINES = r"(?x)
        [0-9]+
        ( \. [0-9]{3,1} )?";
    s ::= CLASS RANGE PROPERTY BYTE LINES;
}

grammar! {
    #[bytes]
    grammar Bytes;
    s ::= r"\p{L}+";
}

fn main() {}
