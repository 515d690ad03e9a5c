//! FIRST_k, FOLLOW_k and the lookahead sets of alternatives, by their definitions.
//!
//! The LL(k) analysis never builds these sets, since they grow exponentially with k. For one token
//! they come from [`Sets`]; for more, from a fixed point here, within a limit of steps.

use super::room::{Medium, Room};
use super::{Grid, end_last, token_name};
use grammar_core::bnf::{Bnf, NonterminalId, Sets, Symbol};
use grammar_core::diagnostic::Diagnostic;
use grammar_core::ids::IdVec;
use grammar_core::lower;
use grammar_core::model::{AlternativeRef, Class, Grammar, TokenId, TokenSet};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// The most strings that may be made on the way to the sets.
const MAX_STEPS: usize = 5_000_000;

/// Strings of at most k tokens. One that is shorter is a whole match, or ends with the input.
type Strings = BTreeSet<Vec<TokenId>>;

pub struct RuleSets<'g> {
    grammar: &'g Grammar,
    k: usize,
    /// The first entries of these two are for the grammar's rules.
    first: IdVec<NonterminalId, Strings>,
    follow: IdVec<NonterminalId, Strings>,
    lookahead: BTreeMap<AlternativeRef, Strings>,
    steps: usize,
}

/// The lookahead that the grammar's class uses.
pub fn default_k(grammar: &Grammar) -> u8 {
    if let Class::Ll(k) = grammar.class { k } else { 1 }
}

impl<'g> RuleSets<'g> {
    pub fn of(grammar: &'g Grammar, k: u8) -> Result<Self, Diagnostic> {
        let bnf = lower::for_lr(grammar)?;
        let empty = IdVec::filled(Strings::new(), bnf.nonterminals.len());
        let (first, follow, lookahead) = (empty.clone(), empty, BTreeMap::new());
        let mut sets = RuleSets { grammar, k: k.into(), first, follow, lookahead, steps: 0 };
        let filled = if k == 1 { sets.fill_for_one(&bnf) } else { sets.fill(&bnf) };
        if filled.is_none() {
            let message = format!("the sets for k = {k} take more than {MAX_STEPS} steps to build");
            let help = match k {
                1 => "checking the grammar does not need them written out",
                _ => "use a smaller `-k`; checking LL(k) does not need these sets",
            };
            return Err(Diagnostic::error("too-large", grammar.place, message).help(help));
        }
        Ok(sets)
    }

    fn fill_for_one(&mut self, bnf: &Bnf) -> Option<()> {
        let sets = Sets::new(bnf);
        let follow = sets.follow(bnf);
        for id in bnf.nonterminals.ids().take(self.grammar.rules.len()) {
            self.first[id] = self.strings_of_one(&sets.first[id])?;
            self.first[id].extend(sets.nullable.contains(id).then(Vec::new));
            self.follow[id] = self.strings_of_one(&follow[id])?;
        }
        // An alternative can have many productions, which mostly start with the same tokens.
        let mut lookahead = BTreeMap::<_, TokenSet>::new();
        for (alternative, lhs, rhs) in self.alternatives(bnf) {
            let tokens = lookahead.entry(alternative).or_default();
            tokens.union_with(&sets.first_of(rhs));
            if sets.is_nullable(rhs) {
                tokens.union_with(&follow[lhs]);
            }
        }
        for (alternative, tokens) in lookahead {
            let strings = self.strings_of_one(&tokens)?;
            self.lookahead.insert(alternative, strings);
        }
        Some(())
    }

    fn strings_of_one(&mut self, tokens: &TokenSet) -> Option<Strings> {
        self.steps += tokens.len();
        (self.steps <= MAX_STEPS).then(|| tokens.iter().map(|token| vec![token]).collect())
    }

    fn fill(&mut self, bnf: &Bnf) -> Option<()> {
        let users = bnf.users();
        let mut work: BTreeSet<_> = bnf.productions.ids().collect();
        while let Some(id) = work.pop_last() {
            let production = &bnf.productions[id];
            let strings = self.first_of(&production.rhs, &Strings::from([Vec::new()]))?;
            if grow(&mut self.first[production.lhs], strings) {
                work.extend(&users[production.lhs]);
            }
        }
        for &start in &bnf.starts {
            self.follow[bnf.productions[start].lhs].insert(vec![TokenId::END]);
            work.insert(start);
        }
        while let Some(id) = work.pop_first() {
            let production = &bnf.productions[id];
            let after = self.follow[production.lhs].clone();
            for (index, symbol) in production.rhs.iter().enumerate() {
                let Symbol::Nonterminal(inner) = *symbol else { continue };
                let strings = self.first_of(&production.rhs[index + 1..], &after)?;
                if grow(&mut self.follow[inner], strings) {
                    work.extend(&bnf.nonterminals[inner].productions);
                }
            }
        }
        for (alternative, lhs, rhs) in self.alternatives(bnf) {
            let strings = self.first_of(rhs, &self.follow[lhs].clone())?;
            self.lookahead.entry(alternative).or_default().extend(strings);
        }
        Some(())
    }

    /// The productions that alternatives were written out to.
    fn alternatives<'b>(&self, bnf: &'b Bnf) -> Vec<(AlternativeRef, NonterminalId, &'b [Symbol])> {
        let own = bnf.productions.iter().filter(|p| (p.lhs.0 as usize) < self.grammar.rules.len());
        own.filter_map(|p| Some((p.alternative?, p.lhs, p.rhs.as_slice()))).collect()
    }

    /// FIRST_k of `symbols` followed by one of `after`.
    fn first_of(&mut self, symbols: &[Symbol], after: &Strings) -> Option<Strings> {
        let (mut full, mut short) = (Strings::new(), Strings::from([Vec::new()]));
        for symbol in symbols.iter().map(Some).chain([None]) {
            let more = match symbol {
                Some(&Symbol::Token(token)) => &Strings::from([vec![token]]),
                Some(&Symbol::Nonterminal(inner)) => &self.first[inner],
                None => after,
            };
            self.steps += short.len() * more.len();
            if self.steps > MAX_STEPS {
                return None;
            }
            for head in std::mem::take(&mut short) {
                for tail in more {
                    let joined: Vec<_> = head.iter().chain(tail).copied().take(self.k).collect();
                    if joined.len() == self.k { &mut full } else { &mut short }.insert(joined);
                }
            }
        }
        full.append(&mut short);
        Some(full)
    }

    fn names(&self, strings: Option<&Strings>) -> Vec<Vec<&str>> {
        let mut strings: Vec<_> = strings.into_iter().flatten().collect();
        strings.sort_by(|a, b| a.iter().map(end_last).cmp(b.iter().map(end_last)));
        let names = |s: &Vec<TokenId>| s.iter().map(|&t| token_name(self.grammar, t)).collect();
        strings.into_iter().map(names).collect()
    }

    /// Whether there is room for `limit` members of each set.
    pub fn fits(&self, medium: Medium, limit: usize) -> bool {
        let rules = self.first.iter().zip(self.follow.iter()).take(self.grammar.rules.len());
        let sets = rules.flat_map(|(first, follow)| [first, follow]).chain(self.lookahead.values());
        let tokens = sets.flat_map(|set| set.iter().take(limit)).flatten();
        Room::new(medium).take(tokens.map(|&token| token_name(self.grammar, token))).is_some()
    }

    /// Shows at most `limit` members of each set.
    pub fn grids(&self, limit: usize) -> Vec<Grid> {
        let show = |strings: Option<&Strings>| {
            let strings = self.names(strings);
            let word = |s: &Vec<&str>| if s.is_empty() { "ε".to_owned() } else { s.join(" ") };
            let mut words: Vec<_> = strings.iter().take(limit).map(word).collect();
            words.extend((strings.len() > limit).then(|| format!("… {} in all", strings.len())));
            format!("{{{}}}", words.join(", "))
        };
        let k = if self.k == 1 { String::new() } else { self.k.to_string() };
        let header = ["rule", "nullable", &format!("FIRST{k}"), &format!("FOLLOW{k}")];
        let mut rules = Grid::new("Rules", &header);
        let mut alternatives = Grid::new("Alternatives", &["alternative", "lookahead"]);
        for (id, rule) in self.grammar.rules.entries() {
            let (first, follow) =
                (&self.first[NonterminalId(id.0)], &self.follow[NonterminalId(id.0)]);
            let nullable = if first.contains(&[][..]) { "yes" } else { "no" };
            let row = [&rule.name, nullable, &show(Some(first)), &show(Some(follow))];
            rules.rows.push(row.map(Into::into).into());
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let text =
                    format!("{} ::= {}", rule.name, self.grammar.show_alternative(alternative));
                let lookahead = show(self.lookahead.get(&AlternativeRef { rule: id, index }));
                alternatives.rows.push(vec![text.into(), lookahead.into()]);
            }
        }
        vec![rules, alternatives]
    }

    pub fn json(&self) -> Value {
        let rules = self.grammar.rules.entries().map(|(id, rule)| {
            let alternatives = rule.alternatives.iter().enumerate().map(|(index, alternative)| {
                json!({
                    "text": self.grammar.show_alternative(alternative),
                    "lookahead": self.names(self.lookahead.get(&AlternativeRef { rule: id, index })),
                })
            });
            let id = NonterminalId(id.0);
            json!({
                "name": rule.name,
                "nullable": self.first[id].contains(&[][..]),
                "first": self.names(Some(&self.first[id])),
                "follow": self.names(Some(&self.follow[id])),
                "alternatives": alternatives.collect::<Vec<_>>(),
            })
        });
        // `json!` would copy the rules, and so double the memory.
        Value::from_iter([("k", self.k.into()), ("rules", rules.collect::<Value>())])
    }
}

/// Returns whether `set` grew.
fn grow(set: &mut Strings, more: Strings) -> bool {
    let before = set.len();
    set.extend(more);
    set.len() > before
}
