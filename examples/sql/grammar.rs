//! SQL's `SELECT`, with joins, grouping, unions and subqueries.

use super::ast::{
    Column, Expr, Join, JoinKind, Name, Operator, Ordering, Query, Select, Source, Table, Union,
};
use grammar_runtime::grammar;
use std::borrow::Cow;

grammar! {
    #[ignore_case]
    pub grammar Sql: LALR(1);

    #[label = "a name"]
    token NAME = r"(?-i)[_\p{XID_Start}]\p{XID_Continue}*";
    #[label = "a quoted name"]
    token QUOTED_NAME = r#""([^"]|"")+""#;
    #[label = "a string"]
    token STRING = r"'([^']|'')*'";
    #[label = "a number"]
    token NUMBER = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?";

    skip r"\s+";
    skip r"--.*";
    skip nested("/*", "*/");

    // These are keywords only where one fits: `SELECT first FROM t ORDER BY last NULLS LAST`.
    soft "by" "asc" "desc" "nulls" "first" "last" "outer" "offset";

    left "or";
    left "and";
    right "not";
    left "||";
    left "+" "-";
    left "*" "/" "%";
    right NEGATE;

    pub script -> Vec<Query<'input>> ::= query **? ";";

    query -> Query<'input>
        ::= first:select unions:union*
            order_by:["order" "by" ordering ++ ","]
            limits:["limit" count ["offset" count]] => {
                let (limit, offset) = limits.unzip();
                let order_by = order_by.unwrap_or_default();
                Query { first, unions, order_by, limit, offset: offset.flatten() }
            };

    union -> Union<'input>
        ::= "union" all:"all"? select:select => { Union { keeps_duplicates: all.is_some(), select } };

    select -> Select<'input>
        ::= "select" distinct:"distinct"? columns:column ++ ","
            from:["from" source ++ ","]
            filter:["where" expr]
            group_by:["group" "by" expr ++ ","]
            having:["having" expr] => {
                let (from, group_by) = (from.unwrap_or_default(), group_by.unwrap_or_default());
                Select { distinct: distinct.is_some(), columns, from, filter, group_by, having }
            };

    column -> Column<'input>
        ::= "*" => { Column::All(Vec::new()) }
          | table:name ++ "." "." "*" => { Column::All(table) }
          | value:expr alias:alias? => { Column::Value { value, alias } };

    source -> Source<'input> ::= table:table joins:join* => { Source { table, joins } };

    table -> Table<'input>
        ::= path:path alias:alias? => { Table::Named { path, alias } }
          | query:subquery alias:alias => { Table::Derived { query, alias } };

    join -> Join<'input>
        ::= kind:join_kind "join" table:table "on" on:expr => { Join { kind, table, on: Some(on) } }
          | "cross" "join" table:table => { Join { kind: JoinKind::Inner, table, on: None } };

    join_kind -> JoinKind
        ::= "inner"? => { JoinKind::Inner }
          | "left" "outer"? => { JoinKind::Left }
          | "right" "outer"? => { JoinKind::Right }
          | "full" "outer"? => { JoinKind::Full };

    ordering -> Ordering<'input>
        ::= key:expr descending:descending nulls_first:nulls_first? => {
                Ordering { key, descending, nulls_first }
            };

    descending -> bool ::= "asc"? => { false } | "desc" => { true };

    nulls_first -> bool ::= "nulls" "first" => { true } | "nulls" "last" => { false };

    expr -> Expr<'input>
        ::= a:expr "or" b:expr => { Expr::Apply(Operator::Or, vec![a, b]) }
          | a:expr "and" b:expr => { Expr::Apply(Operator::And, vec![a, b]) }
          | "not" a:expr => { Expr::Apply(Operator::Not, vec![a]) }
          | a:value op:comparison b:value => { Expr::Apply(op, vec![a, b]) }
          | a:value "is" not:"not"? "null" => { test(not, Operator::IsNull, vec![a]) }
          | a:value not:"not"? "like" b:value => { test(not, Operator::Like, vec![a, b]) }
          | a:value not:"not"? "between" low:value "and" high:value => {
                test(not, Operator::Between, vec![a, low, high])
            }
          | a:value not:"not"? "in" query:subquery => {
                test(not, Operator::InQuery, vec![a, Expr::Subquery(query)])
            }
          | a:value not:"not"? "in" "(" mut list:expr ++ "," ")" => {
                list.insert(0, a);
                test(not, Operator::In, list)
            }
          | value;

    comparison -> Operator
        ::= "=" => { Operator::Equal }
          | ("<>" | "!=") => { Operator::NotEqual }
          | "<" => { Operator::Less }
          | "<=" => { Operator::LessOrEqual }
          | ">" => { Operator::Greater }
          | ">=" => { Operator::GreaterOrEqual };

    value -> Expr<'input>
        ::= a:value "||" b:value => { Expr::Apply(Operator::Concat, vec![a, b]) }
          | a:value "+" b:value => { Expr::Apply(Operator::Add, vec![a, b]) }
          | a:value "-" b:value => { Expr::Apply(Operator::Subtract, vec![a, b]) }
          | a:value "*" b:value => { Expr::Apply(Operator::Multiply, vec![a, b]) }
          | a:value "/" b:value => { Expr::Apply(Operator::Divide, vec![a, b]) }
          | a:value "%" b:value => { Expr::Apply(Operator::Modulo, vec![a, b]) }
          | #[prec(NEGATE)] "-" a:value => { Expr::Apply(Operator::Negate, vec![a]) }
          | "null" => { Expr::Null }
          | "true" => { Expr::Bool(true) }
          | "false" => { Expr::Bool(false) }
          | text:NUMBER => { Expr::Number(text) }
          | text:STRING => { Expr::String(unquote(text)) }
          | path:path => { Expr::Column(path) }
          | function:name "(" "*"? ")" => { Expr::Call { function, distinct: false, arguments: Vec::new() } }
          | function:name "(" distinct:"distinct"? arguments:expr ++ "," ")" => {
                Expr::Call { function, distinct: distinct.is_some(), arguments }
            }
          | "case" subject:expr? arms:("when" expr "then" expr)+ otherwise:["else" expr] "end" => {
                Expr::Case { subject: subject.map(Box::new), arms, otherwise: otherwise.map(Box::new) }
            }
          | "exists" query:subquery => { Expr::Apply(Operator::Exists, vec![Expr::Subquery(query)]) }
          | query:subquery => { Expr::Subquery(query) }
          | "(" expr ")";

    subquery -> Box<Query<'input>> ::= "(" query:query ")" => { Box::new(query) };

    alias -> Name<'input> ::= "as"? name:name;

    path -> Vec<Name<'input>> ::= name ++ ".";

    name -> Name<'input>
        ::= text:NAME => { Cow::Borrowed(text) }
          | text:QUOTED_NAME => { unquote(text) };

    count -> u64 ::= digits:NUMBER => { digits.parse()? };
}

/// A test such as `IN`, turned round if `NOT` was written with it.
fn test<'a>(not: Option<&str>, operator: Operator, operands: Vec<Expr<'a>>) -> Expr<'a> {
    let test = Expr::Apply(operator, operands);
    if not.is_some() { Expr::Apply(Operator::Not, vec![test]) } else { test }
}

/// The text between the quotes, in which a doubled quote stands for one.
fn unquote(text: &str) -> Cow<'_, str> {
    let (quote, inner) = (&text[..1], &text[1..text.len() - 1]);
    if inner.contains(quote) { inner.replace(&quote.repeat(2), quote).into() } else { inner.into() }
}
