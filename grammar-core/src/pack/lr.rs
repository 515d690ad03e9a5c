//! LR tables. `grammar-runtime`'s `machine/lr.rs` has the format.

use super::parser::{NONE, owed, pair, start};
use super::sparse::{self, Row};
use crate::bnf::{Bnf, Role, Shortest, Symbol};
use crate::ids::{Id, IdVec};
use crate::lr::{Action, State, Table};
use crate::model::{Grammar, TokenId};
use crate::sort::Sort;

const REDUCE: u16 = 0x8000;

pub(super) fn pack(grammar: &Grammar, bnf: &Bnf, table: &Table) -> Vec<u8> {
    let entries: Vec<u32> = table.starts.iter().map(|state| state.0).collect();
    let trace = if grammar.options.trace { trace(grammar, bnf) } else { Vec::new() };
    let mut out = start(grammar, bnf, &entries, &trace);
    let actions: Vec<Row> = table.actions.iter().map(|row| action_row(bnf, row)).collect();
    sparse::write(&mut out, &actions, bnf.token_count);

    let productions = bnf.productions.iter().map(|p| pair(p.rhs.len() as u16, p.lhs.0 as u16));
    out.u32s(&productions.collect::<Vec<_>>());
    let mut gotos = IdVec::filled(Vec::new(), bnf.nonterminals.len());
    for (id, state) in table.states.entries() {
        for &(symbol, target) in &state.transitions {
            if let Symbol::Nonterminal(lhs) = symbol {
                gotos[lhs].push((id.0 as u16, target.0 as u16));
            }
        }
    }
    let goto_row = |cells: &mut Vec<_>| Row::with_common_default(std::mem::take(cells), |_| true);
    sparse::write(
        &mut out,
        &gotos.iter_mut().map(goto_row).collect::<Vec<_>>(),
        table.states.len(),
    );

    let (shortest, mut starts, mut all) = (Shortest::new(bnf), vec![0], Vec::new());
    for state in table.states.iter() {
        all.extend(escapes(bnf, &shortest, state).as_flattened());
        starts.push(all.len() as u32 / 5);
    }
    out.u32s(&starts);
    out.u16s(&all);
    out.finish()
}

/// The commonest reduction stands in for errors too: the machine takes it back when no shift follows.
fn action_row(bnf: &Bnf, actions: &[(TokenId, Action)]) -> Row {
    let (mut cells, mut accepts) = (Vec::with_capacity(actions.len()), false);
    for &(token, action) in actions {
        let choice = match action {
            Action::Error => 0,
            Action::Shift(state) => state.0 as u16 + 1,
            Action::Reduce(production) => {
                accepts |= production.index() >= bnf.reductions.len();
                REDUCE + production.0 as u16
            }
        };
        cells.push((token.0 as u16, choice));
    }
    Row::with_common_default(cells, if accepts { |_| false } else { |choice| choice >= REDUCE })
}

/// The cheapest kernel item for each left side and number of symbols read.
fn escapes(bnf: &Bnf, shortest: &Shortest, state: &State) -> Vec<[u16; 5]> {
    let escape = |item: &crate::lr::Item| {
        let production = &bnf.productions[item.production];
        let (lhs, rest) = (&bnf.nonterminals[production.lhs], &production.rhs[item.dot as usize..]);
        [
            if lhs.role == Role::Start { NONE } else { production.lhs.0 as u16 },
            item.dot as u16,
            shortest.length(rest).min(u16::MAX.into()) as u16,
            owed(shortest, rest),
            if lhs.role == Role::Rule { lhs.rule.0 as u16 } else { NONE },
        ]
    };
    let mut escapes: Vec<_> = state.kernel.iter().map(escape).collect();
    escapes.order();
    escapes.dedup_by_key(|escape| (escape[0], escape[1]));
    escapes
}

fn trace(grammar: &Grammar, bnf: &Bnf) -> Vec<String> {
    let name = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => grammar.tokens[token].name.as_str(),
        Symbol::Nonterminal(inner) => bnf.nonterminals[inner].name.as_str(),
    };
    let shifts = grammar.tokens.iter().map(|token| format!("shift {}", token.name));
    let reductions = bnf.productions.iter().take(bnf.reductions.len()).map(|production| {
        let rhs: Vec<_> = production.rhs.iter().map(name).collect();
        let rhs = if rhs.is_empty() { "()".to_owned() } else { rhs.join(" ") };
        format!("reduce {} ::= {rhs}", bnf.nonterminals[production.lhs].name)
    });
    shifts.chain(reductions).collect()
}
