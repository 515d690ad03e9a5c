//! SQL's expressions. The grammar that uses them says what a `subquery` is.

grammar_runtime::grammar! {
    pub(super) rules Expressions;
    use super::tokens::Tokens;

    left "or";
    left "and";
    right "not";
    left "||";
    left "+" "-";
    left "*" "/" "%";
    right NEGATE;

    #[derive(Debug, PartialEq)]
    expr -> enum Expr
        ::= a:expr op:logic b:expr => { Expr::Apply(op, vec![a, b]) }
          | op:not a:expr => { Expr::Apply(op, vec![a]) }
          | a:value op:comparison b:value => { Expr::Apply(op, vec![a, b]) }
          | a:value "is" not:has!("not") op:null => { test(not, op, vec![a]) }
          | a:value not:has!("not") op:like b:value => { test(not, op, vec![a, b]) }
          | a:value not:has!("not") op:between b:value "and" c:value => { test(not, op, vec![a, b, c]) }
          | a:value not:has!("not") op:in_query b:subquery => { test(not, op, vec![a, Expr::Subquery(b)]) }
          | a:value not:has!("not") op:in_list "(" mut list:expr ++ "," ")" => {
                list.insert(0, a);
                test(not, op, list)
            }
          | value;

    value -> enum Expr
        ::= a:value op:arithmetic b:value => { Expr::Apply(op, vec![a, b]) }
          | #[prec(NEGATE)] minus single!(value) => Apply
          | op:exists a:subquery => { Expr::Apply(op, vec![Expr::Subquery(a)]) }
          | "null" => Null
          | truth => Bool
          | NUMBER => Number
          | string => String
          | path => Column
          | function:name "(" distinct:has!("distinct") arguments:expr ++ "," ")" => Call
          | function:name "(" "*"? ")" => { Expr::Call { function, distinct: false, arguments: vec![] } }
          | "case" subject:expr? arms:("when" expr "then" expr)+ otherwise:["else" expr] "end" => Case
          | subquery => Subquery
          | "(" expr ")";

    truth -> bool ::= "true" => { true } | "false" => { false };

    #[derive(Debug, PartialEq)]
    comparison -> enum Operator
        ::= "=" => Equal | "<>" => NotEqual | "!=" => NotEqual
          | "<" => Less | "<=" => LessOrEqual | ">" => Greater | ">=" => GreaterOrEqual;

    // Inline rules pass the precedence of their tokens on to the alternatives that use them.
    #[inline] arithmetic -> enum Operator
        ::= "||" => Concat | "+" => Add | "-" => Subtract | "*" => Multiply | "/" => Divide | "%" => Modulo;
    #[inline] logic -> enum Operator ::= "or" => Or | "and" => And;
    #[inline] not -> enum Operator ::= "not" => Not;
    #[inline] minus -> enum Operator ::= "-" => Negate;
    #[inline] exists -> enum Operator ::= "exists" => Exists;
    #[inline] null -> enum Operator ::= "null" => IsNull;
    #[inline] like -> enum Operator ::= "like" => Like;
    #[inline] between -> enum Operator ::= "between" => Between;
    #[inline] in_list -> enum Operator ::= "in" => In;
    #[inline] in_query -> enum Operator ::= "in" => InQuery;
}
