//! CSV and SQL: grammars unlike JSON and expressions.

#[allow(dead_code)]
#[path = "../../../examples/sql/grammar.rs"]
mod grammar;

use crate::Settings;
use crate::table::{self, row, time};
use fastrand::Rng;

const WORDS: [&str; 8] =
    ["id", "name", "first", "total", "created_at", "customer", "region_code", "größe"];

fn word(rng: &mut Rng) -> &'static str {
    WORDS[rng.usize(..WORDS.len())]
}

/// At least 2 MB of what `line` gives.
fn lines(line: impl Fn(&mut Rng) -> String) -> String {
    let (rng, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < 2_000_000 {
        text += &line(rng);
    }
    text
}

pub fn csv(settings: &Settings) {
    type Parse = fn(&str) -> Result<Vec<Vec<&str>>, String>;
    let field = |rng: &mut Rng| match rng.u8(..8) {
        0 => String::new(),
        1 => format!("\"{}, \"\"{}\"\" and a longer remark\"", word(rng), word(rng)),
        2..5 => rng.u32(..10_000_000).to_string(),
        _ => word(rng).to_owned(),
    };
    let text = &lines(|rng| (0..8).map(|_| field(rng)).collect::<Vec<_>>().join(",") + "\r\n");
    let parsers: [(_, Parse); 4] = [
        ("hand", peer_hand::csv::parse),
        ("grammar! LL(1)", peer_grammar_ll::csv::parse),
        ("grammar! LALR(1)", peer_grammar_lalr::csv::parse),
        ("peg", peer_peg::csv::parse),
    ];
    for (name, parse) in parsers {
        assert!(parse(text) == Ok(peer_hand::csv::parse(text).unwrap()), "{name} differs");
    }
    let rows = parsers.map(|(name, parse)| row(name, move |_| time(|| parse(text))));
    table::print(&[("CSV", text.len())], &rows, settings.rounds);
}

fn condition(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..if depth == 0 { 4 } else { 7 }) {
        0 => format!("t.{} >= {} * 2", word(rng), rng.u16(..)),
        1 => format!("{} LIKE '%{}%'", word(rng), word(rng)),
        2 => format!("{} not in (1, 2, {})", word(rng), rng.u8(..)),
        3 => format!("coalesce({}, 0) BETWEEN 1 AND {}", word(rng), rng.u16(..)),
        4 => format!("({} OR {})", condition(rng, depth - 1), condition(rng, depth - 1)),
        5 => format!("{} AND {}", condition(rng, depth - 1), condition(rng, depth - 1)),
        _ => format!("EXISTS (SELECT * FROM items WHERE {})", condition(rng, depth - 1)),
    }
}

pub fn sql(settings: &Settings) {
    let text = &lines(|rng| {
        let ([a, b, c, d], filter) = ([(); 4].map(|()| word(rng)), condition(rng, 3));
        format!(
            "SELECT t.{a}, sum({b}) AS amount\nFROM sales t LEFT JOIN people p ON p.id = t.{c}\n\
             WHERE {filter}\nGROUP BY t.{a} ORDER BY {d} DESC LIMIT 10; -- a report\n"
        )
    });
    let ours = || grammar::Sql::parse_script(text).unwrap();
    assert_eq!(ours().len(), text.matches(';').count());
    #[allow(unused_mut)]
    let mut rows = vec![row("grammar! LALR(1)", |_| time(ours))];
    #[cfg(feature = "all-peers")]
    {
        let theirs = || {
            sqlparser::parser::Parser::parse_sql(&sqlparser::dialect::GenericDialect, text).unwrap()
        };
        assert_eq!(theirs().len(), ours().len());
        rows.insert(0, row("sqlparser", move |_| time(theirs)));
    }
    table::print(&[("SQL", text.len())], &rows, settings.rounds);
}
