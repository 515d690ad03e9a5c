//! The table of an LR parser.

use super::labels;
use super::parser::frame;
use super::sparse::{self, Row};
use crate::bnf::{Bnf, Role, Sets, Shortest, Symbol};
use crate::digraph;
use crate::ids::{Id, IdVec};
use crate::lr::{Action, Fork, Item, State, StateId, Table};
use crate::model::{Grammar, RuleId};
use grammar_tables::lr::{self as format, Choice, KernelItem, Production};
use grammar_tables::parser::ParserTableBuf;
use grammar_tables::sparse::MatrixBuf;

pub(super) fn fill(grammar: &Grammar, bnf: &Bnf, table: &Table, out: &mut ParserTableBuf) {
    let may_loop = may_reduce_for_ever(bnf);
    out.header[0].may_loop = may_loop;
    out.entries = table.starts.iter().map(|state| state.0).collect();
    let actions: Vec<Row> =
        table.states.ids().map(|id| action_row(bnf, table, id, may_loop)).collect();
    for Fork { conflict, choices, .. } in &table.forks {
        let state = conflict.state.0 as u16;
        let kind = conflict.token.0 as u16;
        out.lr.forks.extend(choices.iter().map(|&it| Choice {
            state,
            kind,
            action: lr_action(bnf, it),
        }));
    }
    out.lr.actions = sparse::matrix(&actions, bnf.token_count);
    out.lr.gotos = gotos(bnf, table);
    for production in bnf.productions.iter() {
        let length = production.rhs.len() as u16;
        let lhs = production.lhs.0 as u16;
        out.lr.productions.push(Production { length, lhs });
    }
    let shortest = Shortest::new(bnf);
    out.lr.kernel_starts.push(0);
    for state in table.states.iter() {
        out.lr.kernels.extend(kernel(bnf, &shortest, state));
        out.lr.kernel_starts.push(out.lr.kernels.len() as u32);
    }
    labels::fill(grammar, out, &|| rule_starts(bnf, table));
    if grammar.options.trace {
        add_trace(grammar, bnf, out);
    }
}

/// Each state in which a rule can start, with that rule.
fn rule_starts(bnf: &Bnf, table: &Table) -> Vec<(u32, RuleId)> {
    let mut starts = Vec::new();
    for (id, state) in table.states.entries() {
        let mut items = state.kernel.clone();
        for &(symbol, _) in &state.transitions {
            let Symbol::Nonterminal(next) = symbol else { continue };
            let next = &bnf.nonterminals[next];
            if next.role == Role::Rule {
                starts.push((id.0, next.rule));
            }
            items.extend(next.productions.iter().map(|&production| Item { production, dot: 0 }));
        }
        for Item { production, dot } in items {
            for &(_, reduction) in &bnf.productions[production].reductions {
                let inlined = bnf.reductions[reduction].inlined.iter();
                let here =
                    inlined.filter(|it| it.slots.start == dot as usize && !it.slots.is_empty());
                starts.extend(here.map(|it| (id.0, it.alternative.rule)));
            }
        }
    }
    starts
}

/// `action` as the tables hold it.
pub fn lr_action(bnf: &Bnf, action: Action) -> u16 {
    let action = match action {
        Action::Error => format::Action::Error,
        Action::Shift(state) => format::Action::Shift(state.0 as u16),
        Action::Reduce(id) if id.index() >= bnf.reductions.len() => format::Action::Accept,
        Action::Reduce(id) => format::Action::Reduce(id.0 as u16),
    };
    action.encode()
}

fn action_row(bnf: &Bnf, table: &Table, state: StateId, may_loop: bool) -> Row {
    let mut cells = Vec::with_capacity(table.actions[state].len());
    for &(token, action) in &table.actions[state] {
        cells.push((token.0 as u16, lr_action(bnf, action)));
    }
    for fork in table.forks_in(state) {
        let index = cells.partition_point(|cell| u32::from(cell.0) < fork.conflict.token.0);
        cells[index].1 = format::Action::FORK;
    }
    let error = format::Action::Error.encode();
    // Where forks allow hidden left recursion, a default reduction would go round at each bad token.
    if may_loop && !table.forks.is_empty() {
        return Row::with_common_default(cells, |_| false, error);
    }
    let is_reduction = |value| matches!(format::Action::decode(value), format::Action::Reduce(_));
    Row::with_common_default(cells, is_reduction, error)
}

fn gotos(bnf: &Bnf, table: &Table) -> MatrixBuf {
    let mut cells = IdVec::filled(Vec::new(), bnf.nonterminals.len());
    for (id, state) in table.states.entries() {
        for &(symbol, target) in &state.transitions {
            if let Symbol::Nonterminal(lhs) = symbol {
                cells[lhs].push((id.0 as u16, target.0 as u16));
            }
        }
    }
    let row = |cells: &mut Vec<_>| Row::with_common_default(std::mem::take(cells), |_| true, 0);
    sparse::matrix(&cells.iter_mut().map(row).collect::<Vec<_>>(), table.states.len())
}

/// The cheapest kernel item for each left side and number of symbols read.
fn kernel(bnf: &Bnf, shortest: &Shortest, state: &State) -> Vec<KernelItem> {
    let pack = |item: &Item| {
        let production = &bnf.productions[item.production];
        let lhs = &bnf.nonterminals[production.lhs];
        let rest = item.rest(bnf);
        KernelItem {
            lhs: (lhs.role != Role::Start).then_some(production.lhs.0 as u16),
            read: item.dot as u16,
            frame: frame(shortest, (lhs.role == Role::Rule).then_some(lhs.rule), rest),
        }
    };
    let mut items: Vec<_> = state.kernel.iter().map(pack).collect();
    items.sort_by_key(|it| (it.lhs.unwrap_or(u16::MAX), it.read, it.frame.cost, it.frame.needs));
    items.dedup_by_key(|item| (item.lhs, item.read));
    items
}

/// Whether a nonterminal can be reduced again with no token read. That takes a cycle, as in
/// `a ::= b; b ::= a;`, or hidden left recursion, as in `a ::= empty a "x";`. Both are conflicts,
/// which precedence, forks or `#[conflicts]` may have let pass.
pub fn may_reduce_for_ever(bnf: &Bnf) -> bool {
    let sets = Sets::new(bnf);
    let mut starts_with = vec![Vec::new(); bnf.nonterminals.len()];
    let mut hidden_edges = Vec::new();
    for production in bnf.productions.iter() {
        for (index, symbol) in sets.leading(&production.rhs).iter().enumerate() {
            let Symbol::Nonterminal(inner) = *symbol else { continue };
            starts_with[production.lhs.index()].push(inner.0);
            if index > 0 {
                hidden_edges.push((production.lhs.0, inner.0));
            }
        }
    }
    let has_hidden_edge = |cycle: &Vec<u32>| {
        hidden_edges.iter().any(|(from, to)| cycle.contains(from) && cycle.contains(to))
    };
    digraph::components(&starts_with).iter().any(has_hidden_edge)
        || !digraph::on_cycles(&bnf.derives_alone(&sets)).is_empty()
}

fn add_trace(grammar: &Grammar, bnf: &Bnf, out: &mut ParserTableBuf) {
    let name = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => grammar.tokens[token].name.as_str(),
        Symbol::Nonterminal(inner) => bnf.nonterminals[inner].name.as_str(),
    };
    for token in grammar.tokens.iter() {
        out.traced_tokens.push(&format!("shift {}", token.name));
    }
    for production in bnf.productions.iter().take(bnf.reductions.len()) {
        let rhs: Vec<_> = production.rhs.iter().map(name).collect();
        let rhs = if rhs.is_empty() { "()".to_owned() } else { rhs.join(" ") };
        let lhs = &bnf.nonterminals[production.lhs].name;
        out.traced_reductions.push(&format!("reduce {lhs} ::= {rhs}"));
    }
}
