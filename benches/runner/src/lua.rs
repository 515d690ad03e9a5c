//! The Lua example on the Lua files of four Debian packages.

#[allow(dead_code)]
#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../examples/lua/grammar.rs"]
mod grammar;

use crate::Settings;
use crate::table::{self, row, time};
pub use grammar::Lua;
use std::collections::BTreeSet;
use std::process::Command;

/// The text of each file that parses.
pub fn corpus() -> Vec<String> {
    let packages = ["lua-penlight", "lua-ldoc", "lua-busted", "lua-luassert"];
    let listing = Command::new("dpkg").arg("-L").args(packages).output().expect("dpkg");
    assert!(listing.status.success(), "install {packages:?} and lua5.4");
    let listing = String::from_utf8(listing.stdout).unwrap();
    let paths = listing.lines().filter(|path| path.ends_with(".lua"));
    let paths: BTreeSet<_> = paths.flat_map(std::fs::canonicalize).collect();
    let texts = paths.iter().flat_map(std::fs::read_to_string);
    texts
        .filter(|text| !text.starts_with('#') && Lua::parse_chunk(text.as_bytes()).is_ok())
        .collect()
}

/// The corpus as one file of several megabytes, so that starting `luac` hardly counts.
pub fn one_file() -> String {
    corpus()
        .iter()
        .map(|text| format!("f = function(...)\n{text}\nend\n"))
        .collect::<String>()
        .repeat(4)
}

pub fn report(settings: &Settings) {
    let (text, path) =
        (&one_file(), std::env::temp_dir().join(format!("corpus-{}.lua", std::process::id())));
    std::fs::write(&path, text).unwrap();
    let luac = || assert!(Command::new("luac5.4").arg("-p").arg(&path).status().unwrap().success());
    let rows = [
        row("luac5.4 -p", |_| time(luac)),
        row("grammar! LALR(1)", |_| time(|| Lua::parse_chunk(text.as_bytes()).unwrap())),
        #[cfg(feature = "all-peers")]
        row("full_moon", |_| time(|| full_moon::parse(text).unwrap())),
    ];
    table::print(&[("Lua", text.len())], &rows, settings.rounds);
    std::fs::remove_file(&path).unwrap();
}
