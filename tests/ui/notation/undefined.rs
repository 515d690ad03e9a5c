// Names that nothing defines. Each is reported once.

use grammar_runtime::grammar;

grammar! {
    grammar Undefined;

    token NUM = r"[0-9]+";
    token "'" => push(strng);
    mode string {
        token "'" => pop;
        token "${" => push(code);
    }
    right NEGATE;

    program ::= statment* EOF;
    statement ::= print expr NEWLINE | ID "=" expr | empty;
    expr ::= Num | #[prec(NEGTAE)] "-" expr | #[prec(NOT)] "!" expr | "(" statment ")";
}

fn main() {}
