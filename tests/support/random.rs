//! Random grammars, and random sentences of a grammar.

use super::cfg::{Cfg, Item, Rule, Separator, sequence_cost};
use fastrand::Rng;

/// Upper bounds for a random grammar.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub rules: usize,
    /// At most 26: they are the letters from `a` on.
    pub terminals: usize,
    pub alternatives: usize,
    pub items: usize,
    /// How deep EBNF items nest. With 0, the grammar is plain BNF.
    pub nesting: usize,
}

impl Shape {
    pub const BNF: Shape = Shape { rules: 4, terminals: 4, alternatives: 3, items: 3, nesting: 0 };
    pub const EBNF: Shape = Shape { rules: 3, terminals: 8, nesting: 2, ..Shape::BNF };
}

/// A grammar with the rules `r0`, `r1` and so on, that is [sound](Cfg::is_sound) and has a
/// terminal. It need not be in any class.
pub fn grammar(rng: &mut Rng, shape: Shape) -> Cfg {
    let shape =
        Shape { rules: rng.usize(1..=shape.rules).max(rng.usize(1..=shape.rules)), ..shape };
    loop {
        let rule =
            |index| Rule { name: format!("r{index}"), alternatives: alternatives(rng, shape) };
        let cfg = Cfg {
            terminals: ('a'..='z').take(shape.terminals).map(String::from).collect(),
            rules: (0..shape.rules).map(rule).collect(),
            levels: Vec::new(),
        };
        if cfg.is_sound() && !cfg.used_terminals().is_empty() {
            return cfg;
        }
    }
}

fn alternatives(rng: &mut Rng, shape: Shape) -> Vec<Vec<Item>> {
    let mut alternatives = Vec::new();
    for _ in 0..rng.usize(1..=shape.alternatives) {
        let count = if rng.u8(..8) == 0 { 0 } else { rng.usize(1..=shape.items) };
        let items = (0..count).map(|_| item(rng, shape)).collect();
        if !alternatives.contains(&items) {
            alternatives.push(items);
        }
    }
    alternatives
}

fn item(rng: &mut Rng, shape: Shape) -> Item {
    if shape.nesting == 0 || rng.u8(..3) > 0 {
        return match rng.u8(..5) {
            0 | 1 => Item::Rule(rng.usize(..shape.rules)),
            _ => Item::Terminal(rng.usize(..shape.terminals)),
        };
    }
    let inner = Shape { alternatives: 2, items: 2, nesting: shape.nesting - 1, ..shape };
    match rng.u8(..5) {
        0 => Item::Group(alternatives(rng, inner)),
        1 | 2 => Item::Optional(Box::new(item(rng, inner))),
        kind => {
            let terminal = rng.usize(..shape.terminals);
            let separator = (kind == 3).then_some(Separator { terminal, trailing: rng.bool() });
            Item::Repeat { item: Box::new(item(rng, inner)), at_least_one: rng.bool(), separator }
        }
    }
}

/// Puts most terminals on one of a few precedence lines.
pub fn add_precedence(rng: &mut Rng, cfg: &mut Cfg) {
    let keywords = ["left", "left", "right", "right", "nonassoc", "precedence"];
    cfg.levels = (0..3).map(|_| (keywords[rng.usize(..keywords.len())], Vec::new())).collect();
    for terminal in cfg.used_terminals() {
        if rng.u8(..8) > 0 {
            cfg.levels[rng.usize(..3)].1.push(terminal);
        }
    }
    cfg.levels.retain(|(_, terminals)| !terminals.is_empty());
}

/// Makes inputs for one grammar.
pub struct Sentences {
    bnf: Cfg,
    smallest: Vec<Option<usize>>,
    terminals: Vec<usize>,
}

impl Sentences {
    pub fn new(cfg: &Cfg) -> Self {
        let bnf = cfg.to_bnf();
        Sentences { smallest: bnf.smallest_trees(), terminals: bnf.used_terminals(), bnf }
    }

    /// A sentence that takes `choices` alternatives at random, and after them the smallest ones.
    pub fn valid(&self, rng: &mut Rng, mut choices: usize) -> Vec<usize> {
        let (mut sentence, mut pending) = (Vec::new(), vec![&Item::Rule(0)]);
        while let Some(item) = pending.pop() {
            let alternatives = match item {
                Item::Rule(rule) => self.bnf.rules[*rule].alternatives.iter(),
                Item::Terminal(terminal) => {
                    sentence.push(*terminal);
                    continue;
                }
                _ => unreachable!("the grammar is plain BNF"),
            };
            let finite: Vec<_> = alternatives
                .filter_map(|items| Some((sequence_cost(items, &self.smallest)?, items)))
                .collect();
            let chosen = match choices {
                0 => finite.iter().min_by_key(|(cost, _)| *cost),
                _ => rng.choice(&finite),
            };
            choices = choices.saturating_sub(usize::from(finite.len() > 1));
            pending.extend(chosen.expect("the start can finish").1.iter().rev());
        }
        sentence
    }

    /// `sentence` with a terminal added, dropped or replaced, or cut short. It may still be valid.
    pub fn mutate(&self, rng: &mut Rng, sentence: &[usize]) -> Vec<usize> {
        let (mut mutant, at) = (sentence.to_vec(), rng.usize(..=sentence.len()));
        let terminal = self.terminals[rng.usize(..self.terminals.len())];
        match rng.u8(..7) {
            _ if at == sentence.len() => mutant.push(terminal),
            0 | 1 => mutant.insert(at, terminal),
            2 | 3 => mutant[at] = terminal,
            4 | 5 => drop(mutant.remove(at)),
            _ => mutant.truncate(at),
        }
        mutant
    }
}
