//! The examples that show off the lexer, on their samples and on bad input.
#![allow(dead_code, clippy::duplicate_mod, reason = "each example is a program of its own")]

#[path = "../../examples/logos.rs"]
mod logos;
#[path = "../../examples/outline.rs"]
mod outline;
#[path = "../../examples/sql/grammar.rs"]
mod sql;
#[path = "../../examples/template.rs"]
mod template;

use sql::{Column, Expr, JoinKind, Operator, Ordering, Sql};

#[test]
fn sql_has_soft_keywords_in_any_case() {
    let queries = Sql::parse_script(include_str!("../../examples/data/sample.sql")).unwrap();
    let [query] = &queries[..] else { panic!("{queries:?}") };
    let key = Expr::Column(vec!["last".into()]);
    assert_eq!(query.order_by, [Ordering { key, descending: true, nulls_first: Some(false) }]);
    assert_eq!((query.limit, query.offset), (Some(10), Some(20)));
    assert_eq!(query.first.from[0].joins[0].kind, JoinKind::Left);
    let Column::Value { alias, .. } = &query.first.columns[0] else { panic!("{query:?}") };
    assert_eq!(alias.as_deref(), Some("full name"));
    assert!(format!("{:?}", query.first.filter).contains(r#"String("O'Neil")"#));
}

#[test]
fn sql_operators_bind_as_in_the_standard() {
    let filter = |text: &str| {
        let text = format!("select t.* from t where {text}");
        let filter = Sql::parse_script(&text).unwrap().remove(0).first.filter.unwrap();
        assert!(matches!(filter, Expr::Apply(Operator::Or, _)));
        format!("{filter:?}")
    };
    assert_eq!(
        filter("not a between 1 and 2 + -3 * 4 and b is null or exists (select 1)"),
        filter("((not (a between 1 and (2 + ((-3) * 4)))) and (b is null)) or exists (select 1)"),
    );
}

#[test]
fn sql_errors_name_their_cause() {
    let error = |text| Sql::parse_script(text).unwrap_err().to_string();
    assert!(error("SELECT a FROM Order").contains("keyword"));
    assert!(error("SELECT 'it''s").contains("unclosed string"));
    assert!(error("SELECT 1 /* a /* b */").starts_with("1:10: unclosed comment"));
}

#[test]
fn template_interpolates() {
    let text = template::expand(include_str!("../../examples/data/sample.template")).unwrap();
    assert_eq!(text, "Hello, World!\n{nested TWICE} costs $5, not ${x}.");
    let error = template::expand(r#""a ${ b } c""#).unwrap_err();
    assert_eq!(error.to_string(), "1:7: `b` is not defined");
}

#[test]
fn outline_numbers_its_entries() {
    let sample = include_str!("../../examples/data/sample.outline");
    let expected = "1. Plan the trip (2/3)\n1.1. ☑ Pick the dates\n1.2. Book (1/2)\n\
        1.2.1. ☑ Train (with a bicycle)\n1.2.2. ☐ Room #12\n2. Pack (0/1)\n2.1. ☐ Maps";
    assert_eq!(outline::number(sample).unwrap(), expected);
    assert_eq!(outline::number(&sample.replace('\n', " \r\n")).unwrap(), expected);
    assert_eq!(outline::number("a\n    b\n  c\n").unwrap_err().line(), 3);
}

#[test]
fn logos_supplies_payloads_and_errors() {
    assert_eq!(logos::evaluate("let side = 0x10; side * (side - 1)").unwrap(), 240);
    let error = logos::evaluate("1 + 99999999999999999999").unwrap_err();
    assert_eq!(error.span().range(), 4..24);
    assert!(error.to_string().contains("NumberTooLarge"), "{error}");
}
