use grammar_runtime::grammar;

type Parse = fn(&str) -> Option<grammar_runtime::Error>;

/// The name of each grammar, and the first error that its compiled parser finds.
pub const PARSERS: [(&str, Parse); 3] = [
    ("Predictive", |text| Predictive::parse_program(text).err()),
    ("ShiftReduce", |text| ShiftReduce::parse_program(text).err()),
    ("TwoAhead", |text| TwoAhead::parse_program(text).err()),
];

grammar! {
    /// A small language with modes, soft keywords and operators.
    pub grammar Predictive: LL(1);

    token NAME = r"[a-z_][a-z0-9_]*";
    #[label = "a number"]
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token "'" => push(string);
    token "{" => push(main);
    token "}" => pop;
    mode string {
        token TEXT = r"[^'$]+";
        token "${" => push(main);
        token CLOSE = "'" => pop;
    }
    skip r"[ \t\r\n]+";
    skip nested("/*", "*/");
    soft "as";

    nonassoc "<";
    left "+" "-";
    right "^";
    right NEG;

    #[recover]
    pub program ::= statement*;
    statement ::= "let" NAME ["as" NAME] "=" expr ";"
                | "if" expr "then" statement #[greedy] ["else" statement]
                | "{" statement* "}";
    #[operators]
    expr ::= expr ("+" | "-") expr
           | expr "^" expr
           | expr "<" expr
           | #[prec(NEG)] "-" expr
           | "[" expr **? "," "]"
           | "'" (TEXT | "${" expr "}")* CLOSE
           | NAME
           | NUMBER;
}

grammar! {
    pub grammar ShiftReduce: LALR(1);

    token NAME = r"\p{Greek}+|[A-Z]\w*";
    token NUMBER = r"0x[0-9a-f]{2}";
    split ">>";

    nonassoc "==";
    left ">>";
    left "*";

    pub program ::= item ++? ";";
    item ::= "pub"? NAME ":" ty | NAME "=" expr | "skip" error;
    ty ::= NAME ["<" ty ++ "," ">"];
    expr ::= expr "==" expr | expr ">>" expr | expr "*" expr | "(" expr ")" | NUMBER;
}

grammar! {
    pub grammar TwoAhead: LL(2);

    token NAME = r"[a-z]+";
    indent;

    pub program ::= line+;
    line ::= NAME "=" NAME NEWLINE | NAME ":" NEWLINE INDENT line+ DEDENT | NAME NEWLINE;
}
