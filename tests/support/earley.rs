//! A recogniser for any sound grammar (Earley, 1970). It ignores precedence.

use super::cfg::{Cfg, Item};
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The length of the longest prefix that some sentence starts with.
    pub position: usize,
    /// The terminals that can follow that prefix; `None` is the end of the input.
    pub expected: BTreeSet<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Progress {
    rule: usize,
    alternative: usize,
    dot: usize,
    origin: usize,
}

pub struct Recogniser {
    bnf: Cfg,
    nullable: Vec<bool>,
}

impl Recogniser {
    pub fn new(cfg: &Cfg) -> Self {
        let bnf = cfg.to_bnf();
        Recogniser { nullable: bnf.nullable(), bnf }
    }

    pub fn recognise(&self, input: &[usize]) -> Result<(), Rejection> {
        let mut chart = vec![self.predict(0, 0)];
        loop {
            self.close(&mut chart);
            let position = chart.len() - 1;
            let mut expected = BTreeSet::new();
            for progress in &chart[position] {
                match self.next(progress) {
                    Some(Item::Terminal(terminal)) => expected.insert(Some(*terminal)),
                    None if progress.rule == 0 && progress.origin == 0 => expected.insert(None),
                    _ => false,
                };
            }
            match input.get(position).copied() {
                next if !expected.contains(&next) => return Err(Rejection { position, expected }),
                Some(next) => chart.push(self.advance(&chart[position], &Item::Terminal(next))),
                None => return Ok(()),
            }
        }
    }

    fn close(&self, chart: &mut [Vec<Progress>]) {
        let (position, mut index) = (chart.len() - 1, 0);
        while let Some(&progress) = chart[position].get(index) {
            let found = match self.next(&progress) {
                None => self.advance(&chart[progress.origin], &Item::Rule(progress.rule)),
                Some(&Item::Rule(rule)) => {
                    let skipped = Progress { dot: progress.dot + 1, ..progress };
                    let mut found = self.predict(rule, position);
                    found.extend(self.nullable[rule].then_some(skipped));
                    found
                }
                Some(_) => Vec::new(),
            };
            for progress in found {
                if !chart[position].contains(&progress) {
                    chart[position].push(progress);
                }
            }
            index += 1;
        }
    }

    fn next(&self, progress: &Progress) -> Option<&Item> {
        self.bnf.rules[progress.rule].alternatives[progress.alternative].get(progress.dot)
    }

    fn predict(&self, rule: usize, origin: usize) -> Vec<Progress> {
        let alternatives = 0..self.bnf.rules[rule].alternatives.len();
        alternatives.map(|alternative| Progress { rule, alternative, dot: 0, origin }).collect()
    }

    fn advance(&self, set: &[Progress], over: &Item) -> Vec<Progress> {
        let waiting = set.iter().filter(|progress| self.next(progress) == Some(over));
        waiting.map(|&progress| Progress { dot: progress.dot + 1, ..progress }).collect()
    }
}
