//! JSON and expressions, against every other way to write a parser.

use crate::table::{self, row, time};
use crate::{Settings, inputs};
use common::Json;
use std::hint::black_box;

type JsonFn = fn(&str) -> Result<Json<'_>, String>;
type ExprFn = fn(&str) -> Result<i64, String>;
pub type Peer = (&'static str, JsonFn, ExprFn);

/// The baseline comes first.
pub const HAND_AND_OURS: [Peer; 3] = [
    ("hand", peer_hand::json::parse, peer_hand::expr::parse),
    ("grammar! LL(1)", peer_grammar_ll::json::parse, peer_grammar_ll::expr::parse),
    ("grammar! LALR(1)", peer_grammar_lalr::json::parse, peer_grammar_lalr::expr::parse),
];

fn peers() -> Vec<Peer> {
    let mut peers = HAND_AND_OURS.to_vec();
    peers.push(("peg", peer_peg::json::parse, peer_peg::expr::parse));
    peers.push(("logos-rd", peer_logos_rd::json::parse, peer_logos_rd::expr::parse));
    #[cfg(feature = "all-peers")]
    peers.extend::<[Peer; 9]>([
        ("winnow", peer_winnow::json::parse, peer_winnow::expr::parse),
        ("lalrpop-ascent", peer_lalrpop_ascent::json::parse, peer_lalrpop_ascent::expr::parse),
        ("lalrpop-logos", peer_lalrpop_logos::json::parse, peer_lalrpop_logos::expr::parse),
        ("lalrpop", peer_lalrpop::json::parse, peer_lalrpop::expr::parse),
        ("pomelo", peer_pomelo::json::parse, peer_pomelo::expr::parse),
        ("chumsky-fast", peer_chumsky::json::parse_fast, peer_chumsky::expr::parse_fast),
        ("chumsky", peer_chumsky::json::parse, peer_chumsky::expr::parse),
        ("pest", peer_pest::json::parse, peer_pest::expr::parse),
        ("lrpar", peer_lrpar::json::parse, peer_lrpar::expr::parse),
    ]);
    peers
}

pub fn report(settings: &Settings) {
    let (peers, expression) = (peers(), inputs::expression(2_000_000));
    let documents = || settings.json.iter().map(|(_, text)| text.as_str());
    let (_, base_json, base_expr) = peers[0];
    for (name, json, expr) in &peers {
        for src in inputs::GOOD_JSON.iter().copied().chain(documents()) {
            assert!(json(src) == Ok(base_json(src).unwrap()), "{name} differs on {src:.40}");
        }
        assert_eq!(expr(&expression), Ok(base_expr(&expression).unwrap()), "{name}");
        for &(src, value) in inputs::GOOD_EXPR {
            assert_eq!(expr(src), Ok(value), "{name} on {src:?}");
        }
        inputs::BAD_JSON
            .iter()
            .for_each(|src| assert!(json(src).is_err(), "{name} accepts {src:?}"));
        inputs::BAD_EXPR
            .iter()
            .for_each(|src| assert!(expr(src).is_err(), "{name} accepts {src:?}"));
    }
    let mut columns = settings.json_columns();
    columns.push(("expr", expression.len()));
    let expression = &expression;
    let rows = peers.iter().map(|&(name, json, expr)| {
        row(name, move |column| match settings.json.get(column) {
            Some((_, text)) => time(|| json(black_box(text))),
            None => time(|| expr(black_box(expression))),
        })
    });
    table::print(&columns, &rows.collect::<Vec<_>>(), settings.rounds);
}
