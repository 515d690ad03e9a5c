//! A fix with no warning loses no sentence that had one parse, and a warning tells the truth. Parses
//! are counted by brute force, and the mended grammar is run by the runtime.

use crate::support::cfg::{Cfg, Item};
use crate::support::random::Sentences;
use crate::{explained, random_grammars};
use grammar_core::model::Grammar;
use grammar_core::pack;
use grammar_core::parser::Parser;
use grammar_runtime::__private::{External, Strategy, Tables, recover};
use std::collections::{BTreeSet, HashMap};

/// Counts the parses of one sentence by a grammar in plain BNF, up to two.
struct Counter<'c> {
    bnf: &'c Cfg,
    sentence: &'c [usize],
    /// For a rule and a stretch of the sentence. It grows until nothing changes.
    counts: HashMap<(usize, usize, usize), usize>,
}

impl Counter<'_> {
    fn count(bnf: &Cfg, sentence: &[usize]) -> usize {
        let mut counter = Counter { bnf, sentence, counts: HashMap::new() };
        for length in 0..=sentence.len() {
            for start in 0..=sentence.len() - length {
                while counter.update(start, start + length) {}
            }
        }
        counter.counts[&(0, 0, sentence.len())]
    }

    fn update(&mut self, start: usize, end: usize) -> bool {
        let mut has_grown = false;
        for (index, rule) in self.bnf.rules.iter().enumerate() {
            let count: usize =
                rule.alternatives.iter().map(|items| self.of(items, start, end)).sum();
            has_grown |=
                self.counts.insert((index, start, end), count.min(2)).unwrap_or(0) != count.min(2);
        }
        has_grown
    }

    fn of(&self, items: &[Item], start: usize, end: usize) -> usize {
        match items {
            [] => usize::from(start == end),
            [Item::Terminal(terminal), rest @ ..]
                if start < end && self.sentence[start] == *terminal =>
            {
                self.of(rest, start + 1, end)
            }
            [Item::Rule(rule), rest @ ..] => {
                let ways = |middle| match self.counts.get(&(*rule, start, middle)) {
                    Some(&count @ 1..) => count * self.of(rest, middle, end),
                    _ => 0,
                };
                (start..=end).map(ways).sum()
            }
            _ => 0,
        }
    }
}

struct Runner<'g> {
    grammar: &'g Grammar,
    is_lr: bool,
    packed: Vec<u8>,
}

impl<'g> Runner<'g> {
    /// `None` while conflicts are left.
    fn new(grammar: &'g Grammar) -> Option<Self> {
        let parser = Parser::build(grammar).ok().filter(|parser| !parser.has_conflicts())?;
        let is_lr = matches!(parser, Parser::Lr { .. });
        Some(Runner { grammar, is_lr, packed: pack::parser(grammar, &parser)? })
    }

    fn accepts(&self, cfg: &Cfg, sentence: &[usize]) -> bool {
        let kind = |&terminal: &usize| {
            let mut tokens = self.grammar.tokens.iter();
            tokens.position(|it| it.literal.as_ref() == Some(&cfg.terminals[terminal])).unwrap()
                as u16
        };
        let mut source = External::new(sentence.iter().map(kind), |kind: u16| (kind, kind));
        let tables = if self.is_lr { Tables::lr(&self.packed) } else { Tables::ll(&self.packed) };
        recover(&tables, 0, &mut source, &mut (), Strategy::Stop)
    }
}

#[test]
fn no_fix_silently_loses_a_sentence_that_had_one_parse() {
    let (rng, mut silent, mut warned) = (&mut fastrand::Rng::with_seed(5), 0, 0);
    for (index, cfg) in random_grammars(4, 400).enumerate() {
        let before = explained(&cfg.notation(["LALR(1)", "LALR(1)", "LL(1)"][index % 3]));
        let (bnf, generator) = (cfg.to_bnf(), Sentences::new(&cfg));
        let sentences: BTreeSet<_> =
            (0..150).map(|round| generator.valid(rng, round % 12)).collect();
        for fix in before.causes.iter().flat_map(|cause| &cause.fixes) {
            let Some(runner) = Runner::new(&fix.grammar) else { continue };
            let context = format!("{}{}\n{}", before.text, fix.advice, fix.code);
            if let Some(refused) = &fix.refused {
                let terminal = |&token| {
                    cfg.terminals
                        .iter()
                        .position(|it| Some(it) == fix.grammar.tokens[token].literal.as_ref())
                };
                let sentence: Vec<_> = refused.iter().filter_map(terminal).collect();
                assert!(
                    Counter::count(&bnf, &sentence) > 0 && !runner.accepts(&cfg, &sentence),
                    "{context}"
                );
                warned += 1;
                continue;
            }
            for sentence in sentences.iter().filter(|it| it.len() < 14 && !runner.accepts(&cfg, it))
            {
                assert!(
                    Counter::count(&bnf, sentence) > 1,
                    "`{}` is lost by\n{context}",
                    cfg.text(sentence)
                );
            }
            silent += 1;
        }
    }
    assert!(silent > 50 && warned > 10, "{silent} fixes with no warning, and {warned} with one");
}
