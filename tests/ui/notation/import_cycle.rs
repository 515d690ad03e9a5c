use grammar_runtime::grammar;

grammar! {
    rules Statements;
    use Expressions;
    statement ::= expr ";";
}

grammar! {
    rules Expressions;
    use Statements;
    expr ::= "{" statement "}" | "x";
}

fn main() {}
