//! What recovery and trees cost on valid input.

use crate::lua::{self, Lua};
use crate::table::{self, row, time};
use crate::{Settings, features};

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
        table::print(&$settings.json_columns(), &rows, $settings.rounds);
        println!();
    }};
}

pub fn report(settings: &Settings) {
    json!("LL(1)", peer_grammar_ll, settings);
    json!("LALR(1)", peer_grammar_lalr, settings);
    use peer_variants::{lalr, ll};
    for (name, [.., (_, parse)], recover) in [
        ("LL(1) parse, with an action that can fail", ll::FEATURES, ll::RECOVER),
        ("LALR(1) parse, with an action that can fail", lalr::FEATURES, lalr::RECOVER),
    ] {
        features::compare(settings, &[(name, parse), ("recover", recover)]);
        println!();
    }
    on_lua(settings);
}

fn on_lua(settings: &Settings) {
    let files = &lua::corpus();
    for file in files.iter().map(String::as_bytes) {
        assert!(Lua::recover_chunk(file).value == Lua::parse_chunk(file).ok());
        assert!(Lua::tree_chunk(file).errors().is_empty());
    }
    #[cfg(feature = "all-peers")]
    let tree_sitter = std::cell::RefCell::new(tree_sitter::Parser::new());
    #[cfg(feature = "all-peers")]
    tree_sitter.borrow_mut().set_language(&tree_sitter_lua::LANGUAGE.into()).unwrap();
    let rows = [
        row("LALR(1) parse", |_| lua::time_each(files, Lua::parse_chunk)),
        row("recover", |_| lua::time_each(files, Lua::recover_chunk)),
        row("tree", |_| lua::time_each(files, Lua::tree_chunk)),
        #[cfg(feature = "all-peers")]
        row("tree-sitter", |_| {
            lua::time_each(files, |file| tree_sitter.borrow_mut().parse(file, None).unwrap())
        }),
    ];
    table::print(&[("Lua", files.iter().map(String::len).sum())], &rows, settings.rounds);
}
