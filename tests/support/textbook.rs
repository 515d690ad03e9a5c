//! The classic grammars of `tests/data/textbook.tsv`, with their classes.

use super::cfg::{Cfg, Item, Rule};

#[derive(Clone, Debug)]
pub struct Textbook {
    pub name: &'static str,
    /// The least k up to 4, if there is one.
    pub ll: Option<u8>,
    pub strong_ll: Option<u8>,
    pub lr0: bool,
    pub slr1: bool,
    pub lalr1: bool,
    pub lr1: bool,
    pub lr0_states: usize,
    pub canonical_states: usize,
    pub cfg: Cfg,
}

pub fn all() -> Vec<Textbook> {
    include_str!("../data/textbook.tsv").lines().skip(1).map(row).collect()
}

pub fn named(name: &str) -> Textbook {
    all().into_iter().find(|row| row.name == name).expect("a grammar of that name")
}

fn row(line: &'static str) -> Textbook {
    let cells: Vec<_> = line.split('\t').collect();
    Textbook {
        name: cells[0],
        ll: cells[1].parse().ok(),
        strong_ll: cells[2].parse().ok(),
        lr0: cells[3] == "yes",
        slr1: cells[4] == "yes",
        lalr1: cells[5] == "yes",
        lr1: cells[6] == "yes",
        lr0_states: cells[7].parse().unwrap(),
        canonical_states: cells[8].parse().unwrap(),
        cfg: parse(cells[9]),
    }
}

/// Reads `S = a S | ε ; …`, where names on a left side are rules and other words are terminals.
pub fn parse(text: &str) -> Cfg {
    let rules: Vec<_> = text.split(" ; ").map(|rule| rule.split_once(" = ").unwrap()).collect();
    let mut terminals: Vec<String> = Vec::new();
    let mut item = |word: &str| {
        if let Some(rule) = rules.iter().position(|(name, _)| *name == word) {
            return Item::Rule(rule);
        }
        Item::Terminal(terminals.iter().position(|known| known == word).unwrap_or_else(|| {
            terminals.push(word.to_owned());
            terminals.len() - 1
        }))
    };
    let mut sequence =
        |words: &str| words.split(' ').filter(|&word| word != "ε").map(&mut item).collect();
    let rule = |&(name, body): &(&str, &str)| Rule {
        name: name.to_owned(),
        alternatives: body.split(" | ").map(&mut sequence).collect(),
    };
    let rules = rules.iter().map(rule).collect();
    Cfg { terminals, rules, levels: Vec::new() }
}
