//! The predictive table.

use super::room::{Medium, Room};
use super::{Cell, GRID_COLUMNS, Grid, Names, number};
use grammar_core::bnf::{NonterminalId, ProductionId, Role};
use grammar_core::ll::{Decision, Table};
use grammar_core::model::{Grammar, TokenSet};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// Each cell in conflict becomes a row of its own, which takes far more room than its token's name.
const MAX_CELLS_IN_CONFLICT: usize = 100_000;

pub struct LlView<'a> {
    names: Names<'a>,
    rows: Vec<(NonterminalId, Vec<Entry>)>,
}

struct Entry {
    /// The tokens that may stand at each position, as far as the decision looks.
    lookahead: Vec<TokenSet>,
    /// More than one is a conflict.
    productions: Vec<ProductionId>,
}

impl<'a> LlView<'a> {
    /// It is `None` if the table would take too much memory.
    pub fn new(grammar: &'a Grammar, table: &'a Table, medium: Medium) -> Option<Self> {
        let cells: usize = table.conflicts.iter().map(|conflict| conflict.tokens.len()).sum();
        if cells > MAX_CELLS_IN_CONFLICT {
            return None;
        }
        let bnf = &table.bnf;
        let mut contested = BTreeMap::<_, BTreeMap<_, BTreeSet<_>>>::new();
        for conflict in &table.conflicts {
            let cells = contested.entry(bnf.productions[conflict.productions[0]].lhs).or_default();
            let lookaheads = match conflict.lookahead.len() {
                1 => conflict.tokens.iter().map(|token| vec![token]).collect(),
                _ => vec![conflict.lookahead.clone()],
            };
            for lookahead in lookaheads {
                cells.entry(lookahead).or_default().extend(conflict.productions);
            }
        }
        let mut rows = Vec::new();
        for (id, decision) in table.decisions.entries() {
            let mut entries = Vec::new();
            flatten(decision, &mut Vec::new(), &mut entries);
            for (lookahead, productions) in contested.remove(&id).unwrap_or_default() {
                // The table has settled this cell for the earliest production.
                for entry in entries.iter_mut().filter(|entry| entry.lookahead.len() == 1) {
                    entry.lookahead[0].remove(lookahead[0]);
                }
                let lookahead = lookahead.into_iter().map(|t| TokenSet::from_iter([t])).collect();
                entries.push(Entry { lookahead, productions: productions.into_iter().collect() });
            }
            entries.retain(|entry| !entry.lookahead[0].is_empty());
            if bnf.nonterminals[id].role != Role::Start && !entries.is_empty() {
                rows.push((id, entries));
            }
        }
        let names = Names::new(grammar, bnf);
        let entries = rows.iter().flat_map(|(_, entries)| entries);
        let tokens = entries.flat_map(|entry| &entry.lookahead).flat_map(TokenSet::iter);
        Room::new(medium).take(tokens.map(|token| names.token(token)))?;
        Some(LlView { names, rows })
    }

    pub fn grids(&self) -> Vec<Grid> {
        let (names, columns) = (&self.names, self.names.columns());
        let mut entries = self.rows.iter().flat_map(|(_, entries)| entries);
        let is_narrow = columns.len() <= GRID_COLUMNS && entries.all(|e| e.lookahead.len() == 1);
        let mut grid = Grid::new("Predictive table", &["rule", "next tokens", "production"]);
        if is_narrow {
            grid.header.truncate(1);
            grid.header.extend(columns.iter().map(|&token| names.token(token).to_owned()));
        }
        let cell =
            |e: &Entry| Cell::of_choices(e.productions.iter().map(|&p| number(p).to_string()));
        for (id, entries) in &self.rows {
            let name = Cell::from(names.nonterminal(*id));
            if is_narrow {
                let on = |&token| entries.iter().find(|entry| entry.lookahead[0].contains(token));
                let cells = columns.iter().map(|token| on(token).map(cell).unwrap_or_default());
                grid.rows.push([name].into_iter().chain(cells).collect());
                continue;
            }
            for entry in entries {
                let position = |tokens: &TokenSet| match names.tokens(tokens.iter()).as_slice() {
                    [only] => (*only).to_owned(),
                    several => format!("{{{}}}", several.join(", ")),
                };
                let lookahead: Vec<_> = entry.lookahead.iter().map(position).collect();
                grid.rows.push(vec![name.clone(), lookahead.join(" ").into(), cell(entry)]);
            }
        }
        vec![names.productions_grid(), grid]
    }

    pub fn json(&self) -> Value {
        let entries = self.rows.iter().flat_map(|(id, entries)| {
            entries.iter().map(|entry| {
                let lookahead = entry.lookahead.iter().map(|set| self.names.tokens(set.iter()));
                json!({
                    "rule": self.names.nonterminal(*id),
                    "lookahead": lookahead.collect::<Vec<_>>(),
                    "productions": entry.productions.iter().map(|&p| number(p)).collect::<Vec<_>>(),
                })
            })
        });
        json!({ "productions": self.names.productions_json(), "entries": entries.collect::<Vec<_>>() })
    }
}

fn flatten(decision: &Decision, path: &mut Vec<TokenSet>, entries: &mut Vec<Entry>) {
    if let Decision::Choose(production) = *decision {
        entries.push(Entry { lookahead: path.clone(), productions: vec![production] });
    }
    for (tokens, next) in decision.branches() {
        path.push(tokens.clone());
        flatten(next, path, entries);
        path.pop();
    }
}
