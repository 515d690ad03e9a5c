//! Every public item of the runtime.

use grammar_runtime::{
    BoxError, Error, ErrorKind, ExternItem, Node, Recovered, Repair, Span, Spanned, Token, Tokens,
    Tree, grammar,
};
use std::ops::Range;

grammar! {
    grammar List;
    token NUM = r"[0-9]+";
    #[recover]
    #[tree]
    pub list -> Vec<Spanned<u8>> ::= "[" number ** "," "]";
    number -> Spanned<u8> ::= n:NUM => |span| { Spanned { value: n.parse()?, span } };
}

grammar! {
    grammar Bits;
    extern bool { ONE => true, ZERO => false }
    pub ones -> usize ::= all:ONE* ZERO => { all.len() };
}

#[test]
fn errors() {
    let error: Error<BoxError> = List::parse_list("[1\n 2]").unwrap_err();
    assert_eq!(error.to_string(), "2:2: expected `,` or `]`, found `2`");
    assert_eq!((error.span(), error.line(), error.column()), (Span { start: 4, end: 5 }, 2, 2));
    assert_eq!(error.expected().collect::<Vec<&str>>(), ["`,`", "`]`"]);
    assert!(!error.is_incomplete() && error.render("[1\n 2]", "f").contains("f:2:2"));
    assert_eq!(error.located_in("[1  2]").line(), 1);
    let kind = |text| List::parse_list(text).unwrap_err().into_kind();
    assert!(matches!(
        [kind("]"), kind("["), kind("?"), kind("[300]")],
        [
            ErrorKind::UnexpectedToken,
            ErrorKind::UnexpectedEnd,
            ErrorKind::InvalidToken,
            ErrorKind::Action(_)
        ]
    ));
    assert!(!matches!(List::parse_list("").unwrap_err().kind(), ErrorKind::TooDeep));
}

#[test]
fn recovery() {
    let Recovered { value, errors } = List::recover_list("[7");
    let Spanned { value: number, span } = value.unwrap()[0];
    assert_eq!(
        (number, Range::from(span), span.range(), span.len(), span.is_empty()),
        (7, 1..2, 1..2, 1, false)
    );
    assert_eq!(errors[0].unclosed(), Some(Span::from(0..1)));
    let described = |repair: &Repair| match repair {
        Repair::Inserted { token, at, .. } => format!("{token} at {at}"),
        Repair::Deleted { span, .. } => format!("{span:?}"),
        Repair::Replaced { span, token, .. } => format!("{token} for {span:?}"),
        _ => String::new(),
    };
    assert_eq!(errors[0].repairs().iter().map(described).collect::<Vec<_>>(), ["`]` at 2"]);
}

#[test]
fn trees() {
    let tree: Tree<'_, ListKind> = List::tree_list("[1 ?");
    let leaf: Node<'_, '_, ListKind> = tree.node_at(1).unwrap();
    assert_eq!(
        (leaf.kind(), leaf.name(), leaf.text(), leaf.span().start, leaf.is_leaf()),
        (ListKind::NUM, "NUM", "1", 1, true)
    );
    assert_eq!(leaf.parent().unwrap().next_sibling().unwrap().kind(), ListKind::Skipped);
    let kinds: Vec<_> = tree.root().children().map(Node::kind).collect();
    assert_eq!(
        kinds,
        [ListKind::Token, ListKind::Number, ListKind::Skipped, ListKind::Error, ListKind::Missing]
    );
    assert_eq!(
        (tree.leaves().count(), tree.root().leaves().count(), tree.errors().len()),
        (5, 5, 1)
    );
    assert_eq!(tree.root().descendants().next(), Some(tree.root()));
}

#[test]
fn tokens() {
    let mut tokens: Tokens<'_> = List::tokens(" 12");
    let token: Token<'_> = tokens.next().unwrap();
    assert_eq!(
        (token.name(), token.text(), token.span().start, token.is_valid()),
        ("NUM", "12", 1, true)
    );

    fn count(items: impl IntoIterator<Item = impl ExternItem<bool>>) -> usize {
        Bits::parse_ones(items).unwrap()
    }
    assert_eq!(
        [count([true, false]), count([(false, 0..1)]), count([(Ok::<_, ()>(false), 0..1)])],
        [1, 0, 0]
    );
}
