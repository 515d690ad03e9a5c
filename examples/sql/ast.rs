//! The syntax tree of a query.

use std::borrow::Cow;

/// Without its quotes, if it had any.
pub type Name<'a> = Cow<'a, str>;

#[derive(Debug, PartialEq)]
pub struct Query<'a> {
    pub first: Select<'a>,
    pub unions: Vec<Union<'a>>,
    pub order_by: Vec<Ordering<'a>>,
    pub limit: Option<u64>,
    pub offset: Option<u64>,
}

#[derive(Debug, PartialEq)]
pub struct Union<'a> {
    pub keeps_duplicates: bool,
    pub select: Select<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Select<'a> {
    pub distinct: bool,
    pub columns: Vec<Column<'a>>,
    pub from: Vec<Source<'a>>,
    pub filter: Option<Expr<'a>>,
    pub group_by: Vec<Expr<'a>>,
    pub having: Option<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Column<'a> {
    /// `*`, or `table.*`.
    All(Vec<Name<'a>>),
    Value {
        value: Expr<'a>,
        alias: Option<Name<'a>>,
    },
}

#[derive(Debug, PartialEq)]
pub struct Source<'a> {
    pub table: Table<'a>,
    pub joins: Vec<Join<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Table<'a> {
    Named { path: Vec<Name<'a>>, alias: Option<Name<'a>> },
    Derived { query: Box<Query<'a>>, alias: Name<'a> },
}

#[derive(Debug, PartialEq)]
pub struct Join<'a> {
    pub kind: JoinKind,
    pub table: Table<'a>,
    /// `None` for a cross join.
    pub on: Option<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
}

#[derive(Debug, PartialEq)]
pub struct Ordering<'a> {
    pub key: Expr<'a>,
    pub descending: bool,
    pub nulls_first: Option<bool>,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(Cow<'a, str>),
    Column(Vec<Name<'a>>),
    /// `count(*)` has no arguments.
    Call {
        function: Name<'a>,
        distinct: bool,
        arguments: Vec<Expr<'a>>,
    },
    Case {
        subject: Option<Box<Expr<'a>>>,
        arms: Vec<(Expr<'a>, Expr<'a>)>,
        otherwise: Option<Box<Expr<'a>>>,
    },
    Subquery(Box<Query<'a>>),
    /// An operator and its operands, in the order written.
    Apply(Operator, Vec<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Not,
    Exists,
    IsNull,
    Between,
    /// Among the operands after the first.
    In,
    /// Among the rows of the second operand.
    InQuery,
    Like,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Negate,
}
