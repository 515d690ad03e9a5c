//! LL tables. `grammar-runtime`'s `machine/ll.rs` has the format.

use super::parser::{NONE, event, owed, pair, start};
use super::sparse::{self, Row};
use crate::bnf::{Bnf, Production, Role, Shortest, Symbol};
use crate::ll::{Decision, Table};
use crate::model::{Grammar, TokenId};
use crate::sort::Sort;

const DEEPER: u16 = 0x8000;

#[derive(Clone, Copy)]
enum Operation {
    Token,
    Call,
    Jump,
    Emit,
    Return,
    Accept,
    Stop,
}

pub(super) fn pack(grammar: &Grammar, table: &Table) -> Vec<u8> {
    let (bnf, traced) = (&table.bnf, grammar.options.trace);
    let mut program = Program { bnf, traced, shortest: Shortest::new(bnf), code: Vec::new() };
    program.code.push(Instruction { operation: Operation::Stop, argument: 0, frame: 0, filled: 0 });
    for id in bnf.nonterminals.ids() {
        let frame = pair(owed(&program.shortest, &[Symbol::Nonterminal(id)]), NONE);
        let (operation, argument) = (Operation::Jump, id.0 as u16);
        program.code.push(Instruction { operation, argument, frame, filled: 0 });
    }
    let productions: Vec<u32> = bnf.productions.iter().map(|p| program.production(p)).collect();
    let entries: Vec<u32> = bnf.starts.iter().map(|start| productions[start.0 as usize]).collect();
    let trace = if traced { trace(grammar, bnf) } else { Vec::new() };
    let mut out = start(grammar, bnf, &entries, &trace);
    let (rows, candidates) = rows(table);
    sparse::write(&mut out, &rows, bnf.token_count);

    let code = program.code;
    out.u32s(&code.iter().map(|i| pair(i.argument, i.operation as u16)).collect::<Vec<_>>());
    out.u32s(&productions);
    out.u32s(&code.iter().map(|instruction| instruction.frame).collect::<Vec<_>>());
    let retreats = bnf.mentions(TokenId::ERROR);
    out.u16s(&code.iter().filter(|_| retreats).map(|i| i.filled).collect::<Vec<_>>());
    let mut starts = vec![0];
    candidates.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.len() as u32));
    out.u32s(&starts);
    out.u16s(&candidates.concat());
    out.finish()
}

struct Instruction {
    operation: Operation,
    argument: u16,
    frame: u32,
    filled: u16,
}

struct Program<'b> {
    bnf: &'b Bnf,
    traced: bool,
    shortest: Shortest,
    code: Vec<Instruction>,
}

impl Program<'_> {
    /// Compiles `production`, and returns where it starts.
    fn production(&mut self, production: &Production) -> u32 {
        let (bnf, first) = (self.bnf, self.code.len() as u32);
        let role = bnf.nonterminals[production.lhs].role;
        let node = production.reductions.iter().find_map(|&(_, id)| bnf.reductions[id].node);
        let mut emit = |operation, argument, read: usize, filled: usize| {
            let owed = owed(&self.shortest, &production.rhs[read..]);
            let frame = pair(owed, node.map_or(NONE, |rule| rule.0 as u16));
            self.code.push(Instruction { operation, argument, frame, filled: filled as u16 });
        };
        // A loop is jumped to, and so takes over the slot of the value that it extends.
        let mut filled = usize::from(matches!(role, Role::ListTail | Role::OperatorLoop));
        if let (Some(rule), true) = (node, self.traced) {
            let entering = bnf.token_count + bnf.reductions.len() + rule.0 as usize;
            emit(Operation::Emit, entering as u16, 0, filled);
        }
        for read in 0..=production.rhs.len() {
            for &(_, id) in production.reductions.iter().filter(|(at, _)| *at == read) {
                emit(Operation::Emit, event(bnf, id), read, filled);
                filled = 1;
            }
            match production.rhs.get(read) {
                Some(Symbol::Token(token)) => emit(Operation::Token, token.0 as u16, read, filled),
                Some(&Symbol::Nonterminal(inner)) => match bnf.nonterminals[inner].role {
                    Role::ListTail | Role::OperatorLoop => {
                        emit(Operation::Jump, inner.0 as u16, read, filled);
                        break;
                    }
                    Role::Operator => {
                        emit(Operation::Call, inner.0 as u16, read, filled);
                        continue;
                    }
                    _ => emit(Operation::Call, inner.0 as u16, read, filled),
                },
                None if role == Role::Start => emit(Operation::Accept, 0, read, filled),
                None => emit(Operation::Return, 0, read, filled),
            }
            filled += 1;
        }
        first
    }
}

/// A row for each nonterminal, then one for each deeper look; and each row's candidates.
fn rows(table: &Table) -> (Vec<Row>, Vec<Vec<u16>>) {
    let mut decisions: Vec<&Decision> = table.decisions.iter().collect();
    let (mut rows, mut candidates) = (Vec::new(), Vec::new());
    while let Some(&decision) = decisions.get(rows.len()) {
        let mut cells = Vec::new();
        for (tokens, next) in decision.branches() {
            let choice = match next {
                Decision::Choose(production) => production.0 as u16 + 1,
                Decision::Look(_) => {
                    decisions.push(next);
                    DEEPER + (decisions.len() - 1) as u16
                }
            };
            cells.extend(tokens.iter().map(|token| (token.0 as u16, choice)));
        }
        cells.order();
        let deeper = rows.len() >= table.decisions.len();
        let reachable = if deeper { decision.productions() } else { Vec::new() };
        candidates.push(reachable.iter().map(|production| production.0 as u16).collect());
        rows.push(Row { default: 0, cells });
    }
    (rows, candidates)
}

fn trace(grammar: &Grammar, bnf: &Bnf) -> Vec<String> {
    let matches = grammar.tokens.iter().map(|token| format!("match {}", token.name));
    let leaving = bnf.reductions.iter().map(|reduction| {
        reduction.node.map_or(String::new(), |rule| format!("leave {}", grammar.rules[rule].name))
    });
    let entering = grammar.rules.iter().map(|rule| format!("enter {}", rule.name));
    matches.chain(leaving).chain(entering).collect()
}
