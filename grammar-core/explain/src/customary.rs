//! The order in which most languages let their operators bind.

use grammar_base::model::Associativity::{self, Left, Right};
use grammar_base::model::Token;

/// A row of [`ROWS`]. A higher one binds tighter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(usize);

/// Loosest first, with the names that such tokens often have. An empty row is for one of the kinds of operator in [`Rank`].
const ROWS: [(Associativity, &str); 20] = [
    (Left, ", ;"),
    (Right, ""),
    (Right, "= := += -= *= /= %= assign"),
    (Right, "? : -> =>"),
    (Left, "union except"),
    (Left, "intersect"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Right, "not"),
    (Left, "== != <> < > <= >= === !== in is like eq ne neq lt gt le ge"),
    (Left, "|"),
    (Left, "&"),
    (Left, "<< >>"),
    (Left, ""),
    (Left, "+ - plus minus add sub"),
    (Left, "* / % div mod times star mul slash divide"),
    (Right, ""),
    (Right, "^ ** pow power"),
    (Left, ""),
    (Left, ". ( ["),
];

impl Rank {
    /// A form such as `"let" ID "=" e "in" e`, which takes all that it can.
    pub const OPEN_FORM: Rank = Rank(1);
    pub const NOT: Rank = Rank(8);
    pub const COMPARISON: Rank = Rank(9);
    /// An operator that the table does not know.
    pub const INFIX: Rank = Rank(13);
    pub const PREFIX: Rank = Rank(16);
    pub const APPLICATION: Rank = Rank(18);
    pub const POSTFIX: Rank = Rank(19);

    /// The row of `token`, in whatever case it is written.
    pub fn of(token: &Token) -> Option<Rank> {
        let text = token.literal.as_deref().unwrap_or(&token.name);
        let holds = |row: &str| row.split(' ').any(|operator| operator.eq_ignore_ascii_case(text));
        ROWS.iter().position(|(_, row)| holds(row)).map(Rank)
    }

    pub fn associativity(self) -> Associativity {
        ROWS[self.0].0
    }

    /// A name for `#[prec]`, where no token can stand for the row.
    pub fn marker(self) -> &'static str {
        match self {
            Rank::OPEN_FORM => "LOOSEST",
            Rank::NOT => "NEGATION",
            Rank::PREFIX => "PREFIX",
            Rank::APPLICATION => "APPLY",
            _ => "INFIX",
        }
    }
}
