//! The textbook table of stack, input and action. It retells a parse that has already been made.

use super::{Outcome, Step};
use crate::operator::{Move, Parse, Relation};
use crate::view::{Grid, Names};
use grammar_core::bnf::{ProductionId, Symbol};
use grammar_core::ll::{self, Decision};
use grammar_core::lr;
use grammar_core::model::TokenId;
use serde_json::{Value, json};
use std::ops::Range;

/// A row shows the top of the stack and the start of the input, so its size is bounded.
const STACK_SHOWN: usize = 12;
const INPUT_SHOWN: usize = 36;

pub struct Trace<'a> {
    names: Names<'a>,
    text: &'a str,
    rows: Vec<[String; 3]>,
    /// Where the input that has not been taken starts.
    offset: usize,
}

impl<'a> Trace<'a> {
    pub fn new(names: Names<'a>, text: &'a str) -> Self {
        Trace { names, text, rows: Vec::new(), offset: 0 }
    }

    pub fn lr(&mut self, table: &lr::Table, outcome: &Outcome) {
        let mut states = vec![table.starts[0]];
        let mut stack = vec![states[0].0.to_string()];
        for step in &outcome.steps {
            let (symbol, taken) = match *step {
                Step::Token(token, _) => (Symbol::Token(token), 0),
                Step::Reduce(id) => {
                    let production = &self.names.bnf.productions[ProductionId(id.0)];
                    (Symbol::Nonterminal(production.lhs), production.rhs.len())
                }
                Step::Discard => continue,
            };
            states.truncate(states.len() - taken);
            let mut transitions = table.states[states[states.len() - 1]].transitions.iter();
            let Some(&(_, next)) = transitions.find(|(on, _)| *on == symbol) else { break };
            match step {
                Step::Reduce(id) => self.reduce(&stack, ProductionId(id.0)),
                _ => self.row(&stack, format!("shift {}", next.0)),
            }
            if let Step::Token(_, Some(range)) = step {
                self.offset = range.end;
            }
            stack.truncate(states.len());
            states.push(next);
            stack.push(format!("{} {}", self.names.symbol(symbol), next.0));
        }
        self.end(&stack, outcome.finished);
    }

    pub fn ll(&mut self, table: &ll::Table, outcome: &Outcome) {
        let taken = outcome.steps.iter().filter_map(|step| match step {
            Step::Token(token, range) => Some((*token, range.as_ref()?.end)),
            _ => None,
        });
        let input: Vec<_> = taken.chain(outcome.finished.then_some((TokenId::END, 0))).collect();
        let (bnf, mut input) = (&table.bnf, input.as_slice());
        let mut symbols = vec![Symbol::Token(TokenId::END), bnf.productions[bnf.starts[0]].rhs[0]];
        let mut stack: Vec<_> = symbols.iter().map(|&s| self.names.symbol(s).to_owned()).collect();
        while let Some(top) = symbols.pop() {
            let pushed: &[Symbol] = match (top, input) {
                (Symbol::Token(token), [(next, end), rest @ ..])
                    if token == *next && !symbols.is_empty() =>
                {
                    self.row(&stack, format!("match {}", self.names.token(token)));
                    (self.offset, input) = (*end, rest);
                    &[]
                }
                (Symbol::Nonterminal(id), _)
                    if let Some(chosen) = choose(&table.decisions[id], input) =>
                {
                    self.row(&stack, format!("predict {}", self.names.production(chosen)));
                    &bnf.productions[chosen].rhs
                }
                _ => break,
            };
            stack.pop();
            symbols.extend(pushed.iter().rev());
            stack.extend(pushed.iter().rev().map(|&s| self.names.symbol(s).to_owned()));
        }
        self.end(&stack, outcome.finished);
    }

    pub fn operator(&mut self, parse: &Parse, tokens: &[(TokenId, Range<usize>)]) {
        let (mut stack, mut tokens) = (vec!["$".to_owned()], tokens.iter());
        for &step in &parse.moves {
            match step {
                Move::Shift(relation) => {
                    let Some((token, range)) = tokens.next() else { break };
                    self.row(&stack, format!("shift ({})", relation.sign()));
                    stack.push(self.names.token(*token).to_owned());
                    self.offset = range.end;
                }
                Move::Reduce(id) => {
                    let (sign, handle) = (Relation::Takes.sign(), self.names.production(id));
                    self.row(&stack, format!("reduce ({sign}) {handle}"));
                    let production = &self.names.bnf.productions[id];
                    stack.truncate(stack.len() - production.rhs.len());
                    stack.push(self.names.nonterminal(production.lhs).to_owned());
                }
            }
        }
        self.end(&stack, parse.outcome.is_ok());
    }

    fn reduce(&mut self, stack: &[String], production: ProductionId) {
        self.row(stack, format!("reduce {}", self.names.production(production)));
    }

    fn end(&mut self, stack: &[String], accepted: bool) {
        self.row(stack, (if accepted { "accept" } else { "error" }).to_owned());
    }

    fn row(&mut self, stack: &[String], action: String) {
        let hidden = stack.len().saturating_sub(STACK_SHOWN);
        let stack = format!("{}{}", if hidden > 0 { "… " } else { "" }, stack[hidden..].join(" "));
        let rest = &self.text[self.text.floor_char_boundary(self.offset)..];
        let rest = rest.trim_start_matches('\u{FEFF}').trim_start();
        let (near, far) = rest.split_at(rest.floor_char_boundary(INPUT_SHOWN));
        let near = near.replace(|c: char| c.is_control() && !c.is_whitespace(), "\u{FFFD}");
        let end = if far.trim_start().is_empty() { "$" } else { "…" };
        let input: Vec<_> = near.split_whitespace().chain([end]).collect();
        self.rows.push([stack, input.join(" "), action]);
    }

    pub fn grid(self) -> Grid {
        let rows = self.rows.into_iter().map(|row| row.map(Into::into).into()).collect();
        Grid { rows, ..Grid::new("", &["stack", "input", "action"]) }
    }

    pub fn json(&self) -> Value {
        let row = |row: &[String; 3]| json!({ "stack": row[0], "input": row[1], "action": row[2] });
        self.rows.iter().map(row).collect()
    }
}

fn choose(mut decision: &Decision, input: &[(TokenId, usize)]) -> Option<ProductionId> {
    let mut ahead = input.iter();
    loop {
        if let Decision::Choose(production) = decision {
            return Some(*production);
        }
        let (token, _) = ahead.next()?;
        decision = &decision.branches().iter().find(|(tokens, _)| tokens.contains(*token))?.1;
    }
}
