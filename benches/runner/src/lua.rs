//! The Lua example on the Lua files of four Debian packages.

#[path = "../../../examples/lua/grammar.rs"]
mod grammar;

use crate::Settings;
use crate::table::{self, row, time};
pub use grammar::Lua;
use peer_lua::ast;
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

/// Seconds that `parse` takes on all `files`. Each result is dropped before the next file is parsed.
pub fn time_each<'f, T>(files: &'f [String], parse: impl Fn(&'f [u8]) -> T) -> f64 {
    files.iter().map(|file| time(|| parse(file.as_bytes()))).sum()
}

pub fn report(settings: &Settings) {
    same_tree(settings);
    println!();
    other_work(settings);
}

/// Parsers that build the example's tree.
fn same_tree(settings: &Settings) {
    // lalrpop cannot prefer a shift, so its grammar refuses a statement that starts with `(`.
    let mut files = corpus();
    files.retain(|file| peer_lua::lalrpop::parse(file.as_bytes()).is_ok());
    let files = &files;
    for file in files {
        let ours = Lua::parse_chunk(file.as_bytes()).unwrap();
        assert!(peer_lua::hand::parse(file.as_bytes()).as_ref() == Ok(&ours), "hand differs");
        assert!(peer_lua::lalrpop::parse(file.as_bytes()).as_ref() == Ok(&ours), "lalrpop differs");
    }
    let rows = [
        row("hand", |_| time_each(files, peer_lua::hand::parse)),
        row("grammar! LALR(1)", |_| time_each(files, Lua::parse_chunk)),
        row("lalrpop-logos", |_| time_each(files, peer_lua::lalrpop::parse)),
    ];
    let name = format!("{} Lua files", files.len());
    table::print(&[(&name, files.iter().map(String::len).sum())], &rows, settings.rounds);
}

fn other_work(settings: &Settings) {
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
    table::print(&[("Lua as one file", text.len())], &rows, settings.rounds);
    std::fs::remove_file(&path).unwrap();
}
