//! SQL's `SELECT`, with joins, grouping, unions and subqueries. The rules declare its syntax tree.

#[path = "expressions.rs"]
mod expressions;
#[path = "tokens.rs"]
mod tokens;

use std::borrow::Cow;

grammar_runtime::grammar! {
    #[ignore_case]
    pub grammar Sql: LALR(1);
    use tokens::Tokens;
    use expressions::Expressions;

    // These are keywords only where one fits: `SELECT first FROM t ORDER BY last NULLS LAST`.
    soft "by" "asc" "desc" "nulls" "first" "last" "outer" "offset";

    pub script -> Vec<Query<'input>> ::= query **? ";";

    #[derive(Debug, PartialEq)]
    query -> struct Query
        ::= first:select unions:union* order_by:order_by "limit" limit:some!(count) offset:["offset" count]
          | first:select unions:union* order_by:order_by => {
                Query { first, unions, order_by, limit: None, offset: None }
            };

    #[derive(Debug, PartialEq)]
    union -> struct Union ::= "union" keeps_duplicates:has!("all") select:select;

    #[derive(Debug, PartialEq)]
    select -> struct Select
        ::= "select" distinct:has!("distinct") columns:column ++ ","
            from:or_empty!("from" source ++ ",")
            filter:["where" expr]
            group_by:or_empty!("group" "by" expr ++ ",")
            having:["having" expr];

    #[derive(Debug, PartialEq)]
    column -> enum Column
        ::= "*" => { Column::All(Vec::new()) }
          | name ++ "." "." "*" => All
          | value:expr alias:alias? => Value;

    #[derive(Debug, PartialEq)]
    source -> struct Source ::= table:table joins:join*;

    #[derive(Debug, PartialEq)]
    table -> enum Table ::= path:path alias:alias? => Named | query:subquery alias:alias => Derived;

    #[derive(Debug, PartialEq)]
    join -> struct Join
        ::= kind:join_kind "join" table:table "on" on:some!(expr)
          | "cross" "join" table:table => { Join { kind: JoinKind::Inner, table, on: None } };

    #[derive(Debug, PartialEq)]
    join_kind -> enum JoinKind
        ::= _:"inner"? => Inner | "left" outer => Left | "right" outer => Right | "full" outer => Full;
    outer ::= "outer"?;

    order_by -> Vec<Ordering<'input>> ::= or_empty!("order" "by" ordering ++ ",");

    #[derive(Debug, PartialEq)]
    ordering -> struct Ordering ::= key:expr descending:descending nulls_first:nulls_first?;
    descending -> bool ::= "asc"? => { false } | "desc" => { true };
    nulls_first -> bool ::= "nulls" "first" => { true } | "nulls" "last" => { false };

    subquery -> Box<Query<'input>> ::= "(" query:query ")" => { Box::new(query) };
    alias -> Cow<'input, str> ::= "as"? name:name;
    count -> u64 ::= digits:NUMBER => { digits.parse()? };
}

/// A test such as `IN`, turned round if `NOT` was written with it.
fn test<'a>(not: bool, operator: Operator, operands: Vec<Expr<'a>>) -> Expr<'a> {
    let test = Expr::Apply(operator, operands);
    if not { Expr::Apply(Operator::Not, vec![test]) } else { test }
}

/// The text between the quotes, in which a doubled quote stands for one.
fn unquote(text: &str) -> Cow<'_, str> {
    let (quote, inner) = (&text[..1], &text[1..text.len() - 1]);
    if inner.contains(quote) { inner.replace(&quote.repeat(2), quote).into() } else { inner.into() }
}
