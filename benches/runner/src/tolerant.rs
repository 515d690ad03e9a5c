//! What recovery and trees cost on valid input.

use crate::Settings;
use crate::lua::{self, Lua};
use crate::table::{self, row, time};

macro_rules! json {
    ($class:literal, $peer:ident, $settings:expr) => {{
        use $peer::json::{JsonParser, Tolerant};
        let text = |column: usize| $settings.json[column].1.as_str();
        for (_, text) in &$settings.json {
            assert!(Tolerant::recover_value(text).value == JsonParser::parse_value(text).ok());
            assert!(Tolerant::tree_value(text).errors().is_empty());
        }
        let rows = [
            row(concat!($class, " parse"), |column| time(|| JsonParser::parse_value(text(column)))),
            row("parse, with #[recover] #[tree]", |column| {
                time(|| Tolerant::parse_value(text(column)))
            }),
            row("recover", |column| time(|| Tolerant::recover_value(text(column)))),
            row("tree", |column| time(|| Tolerant::tree_value(text(column)))),
            #[cfg(feature = "all-peers")]
            row("pest's pairs", |column| time(|| peer_pest::json::pairs(text(column)))),
        ];
        let columns: Vec<_> =
            $settings.json.iter().map(|(name, text)| (*name, text.len())).collect();
        table::print(&columns, &rows, $settings.rounds);
        println!();
    }};
}

pub fn report(settings: &Settings) {
    json!("LL(1)", peer_grammar_ll, settings);
    json!("LALR(1)", peer_grammar_lalr, settings);
    let text = lua::one_file().into_bytes();
    assert!(Lua::recover_chunk(&text).errors.is_empty());
    let rows = [
        row("LALR(1) parse", |_| time(|| Lua::parse_chunk(&text))),
        row("recover", |_| time(|| Lua::recover_chunk(&text))),
        row("tree", |_| time(|| Lua::tree_chunk(&text))),
    ];
    table::print(&[("Lua", text.len())], &rows, settings.rounds);
}
