//! `runner JSON_DIR [ROUNDS] [TABLE…]`: checks that the contestants agree, then times them.

mod features;
mod forks;
mod inputs;
mod lua;
mod mistakes;
mod peers;
mod scaling;
mod table;
mod tolerant;
mod toml;
mod workloads;

use std::path::Path;
use std::process::ExitCode;

pub struct Settings {
    /// Each file's name and text.
    pub json: Vec<(&'static str, String)>,
    pub rounds: usize,
}

impl Settings {
    pub fn json_columns(&self) -> Vec<(&'static str, usize)> {
        self.json.iter().map(|(name, text)| (*name, text.len())).collect()
    }
}

type Report = fn(&Settings);

const TABLES: [(&str, Report); 10] = [
    ("peers", peers::report),
    ("features", features::report),
    ("csv", workloads::csv),
    ("sql", workloads::sql),
    ("lua", lua::report),
    ("toml", toml::report),
    ("forks", forks::report),
    ("tolerant", tolerant::report),
    ("scaling", scaling::report),
    ("mistakes", mistakes::report),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let rounds =
        arguments.get(1).and_then(|rounds| rounds.parse().ok()).filter(|&rounds| rounds > 0);
    let wanted = arguments.get(1 + usize::from(rounds.is_some())..).unwrap_or_default();
    if arguments.is_empty() || wanted.iter().any(|name| TABLES.iter().all(|table| table.0 != name))
    {
        eprintln!("usage: runner JSON_DIR [ROUNDS] [{}]...", TABLES.map(|table| table.0).join("|"));
        return ExitCode::from(2);
    }
    let read = |name| {
        let path = Path::new(&arguments[0]).join(format!("{name}.json"));
        (
            name,
            std::fs::read_to_string(&path)
                .unwrap_or_else(|error| panic!("{}: {error}", path.display())),
        )
    };
    let settings = Settings {
        json: ["canada", "citm_catalog", "twitter"].map(read).into(),
        rounds: rounds.unwrap_or(21),
    };
    for (_, report) in
        TABLES.iter().filter(|table| wanted.is_empty() || wanted.iter().any(|name| name == table.0))
    {
        report(&settings);
        println!();
    }
    ExitCode::SUCCESS
}
