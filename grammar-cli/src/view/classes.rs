//! The classes that a grammar is in: those in which it has no conflict left after precedence.

use super::Grid;
use grammar_core::diagnostic::Diagnostic;
use grammar_core::model::{Grammar, LrClass};
use grammar_core::{ll, lower, lr};
use serde_json::{Value, json};

const MAX_K: u8 = 4;

/// A fact is `None` if finding it ran into a limit.
pub struct Classes {
    /// The least k.
    ll: Option<Option<u8>>,
    strong_ll: Option<Option<u8>>,
    /// LR(0), SLR(1), LALR(1) and LR(1).
    lr: [Option<bool>; 4],
    lr0_states: Option<usize>,
    canonical_states: Option<usize>,
}

impl Classes {
    pub fn of(grammar: &Grammar) -> Result<Classes, Diagnostic> {
        let (top_down, bottom_up) = (lower::for_ll(grammar)?, lower::for_lr(grammar)?);
        let least = |fits: &dyn Fn(u8) -> Result<bool, ll::Refusal>| {
            for k in 1..=MAX_K {
                match fits(k) {
                    Ok(true) => return Some(Some(k)),
                    Ok(false) => {}
                    Err(ll::Refusal::LeftRecursion(_)) => break,
                    Err(ll::Refusal::TooLarge { .. }) => return None,
                }
            }
            Some(None)
        };
        let ll = least(&|k| Ok(ll::build(&top_down, k)?.conflicts.is_empty()));
        let strong_ll = if ll == Some(None) { ll } else { least(&|k| ll::is_strong(&top_down, k)) };
        let build = |class, canonical| {
            let table = lr::build(grammar, &bottom_up, class, canonical).ok()?;
            Some((table.conflicts.is_empty(), table.states.len()))
        };
        let tables = [LrClass::Lr0, LrClass::Slr1, LrClass::Lalr1, LrClass::Lr1];
        let tables = tables.map(|class| build(class, false));
        Ok(Classes {
            ll,
            strong_ll,
            lr: tables.map(|table| table.map(|(fits, _)| fits)),
            lr0_states: tables.iter().take(3).find_map(|table| table.map(|(_, states)| states)),
            canonical_states: build(LrClass::Lr1, true).map(|(_, states)| states),
        })
    }

    /// Each fact's key, title and value.
    fn facts(&self) -> [(&'static str, &'static str, Option<Value>); 8] {
        let [lr0, slr1, lalr1, lr1] = self.lr.map(|fits| fits.map(Value::from));
        [
            ("ll", "LL(k)", self.ll.map(Value::from)),
            ("strong_ll", "strong LL(k)", self.strong_ll.map(Value::from)),
            ("lr0", "LR(0)", lr0),
            ("slr1", "SLR(1)", slr1),
            ("lalr1", "LALR(1)", lalr1),
            ("lr1", "LR(1)", lr1),
            ("lr0_states", "LR(0) states", self.lr0_states.map(Value::from)),
            ("canonical_states", "canonical LR(1) states", self.canonical_states.map(Value::from)),
        ]
    }

    pub fn grid(&self) -> Grid {
        let row = |(key, title, value): (&str, &str, Option<Value>)| {
            let answer = match value {
                None if key.ends_with("states") => "too many to build".to_owned(),
                None => "unknown: too large to decide".to_owned(),
                Some(Value::Null) => format!("no, for k up to {MAX_K}"),
                Some(Value::Bool(fits)) => (if fits { "yes" } else { "no" }).to_owned(),
                Some(k) if key.ends_with("ll") => format!("yes, with k = {k}"),
                Some(states) => states.to_string(),
            };
            vec![title.into(), answer.into()]
        };
        Grid { rows: self.facts().into_iter().map(row).collect(), ..Grid::default() }
    }

    pub fn json(&self) -> Value {
        let facts = self.facts();
        let mut object: Value = facts.iter().map(|(key, _, value)| (*key, value.clone())).collect();
        let unknown = facts.iter().filter(|(_, _, value)| value.is_none());
        object["unknown"] = json!(unknown.map(|(key, ..)| key).collect::<Vec<_>>());
        object
    }
}
