//! Compiles an LL parser's productions into its program, and its decisions into rows.

use super::labels;
use super::parser::frame;
use super::sparse::{self, Row};
use crate::bnf::{Bnf, Production, ProductionId, Role, Shortest, Symbol};
use crate::ids::{Id, IdVec};
use crate::ll::{Decision, Table};
use crate::model::{Grammar, RuleId, TokenId};
use grammar_tables::ll::{self as format, Choice, Instruction, LlTableBuf, Operation, Retreat};
use grammar_tables::parser::ParserTableBuf;

pub(super) fn fill(grammar: &Grammar, table: &Table, out: &mut ParserTableBuf) {
    let bnf = &table.bnf;
    let Assembler { out: program, addresses, .. } = Assembler::run(grammar, bnf);
    out.ll = program;
    labels::fill(grammar, out, &|| rule_starts(bnf, &addresses));
    if !bnf.mentions(TokenId::ERROR) {
        out.ll.retreats.clear();
    }
    out.entries =
        bnf.starts.iter().map(|start| out.ll.productions[start.index()].address).collect();
    add_choices(table, &mut out.ll);
    if grammar.options.trace {
        add_trace(grammar, bnf, out);
    }
}

/// Where the steps of each production are in the program. Recursive descent keeps these on a stack,
/// so that the runtime can take over from it at any point.
pub struct Addresses(IdVec<ProductionId, Steps>);

#[derive(Default)]
struct Steps {
    /// One for each symbol, and one for the end.
    symbols: Vec<u32>,
    reduction: u32,
}

impl Addresses {
    pub fn new(grammar: &Grammar, bnf: &Bnf) -> Self {
        Assembler::run(grammar, bnf).addresses
    }

    /// The instruction that reads the symbol at `index`, or that ends the production.
    pub fn of_symbol(&self, production: ProductionId, index: usize) -> u32 {
        self.0[production].symbols[index]
    }

    pub fn of_reduction(&self, production: ProductionId) -> u32 {
        self.0[production].reduction
    }
}

struct Assembler<'b> {
    bnf: &'b Bnf,
    is_traced: bool,
    shortest: Shortest,
    out: LlTableBuf,
    addresses: Addresses,
}

impl<'b> Assembler<'b> {
    fn run(grammar: &Grammar, bnf: &'b Bnf) -> Self {
        let mut assembler = Assembler {
            bnf,
            is_traced: grammar.options.trace,
            shortest: Shortest::new(bnf),
            out: LlTableBuf::default(),
            addresses: Addresses(IdVec::new()),
        };
        for id in bnf.nonterminals.ids() {
            let out = &mut assembler.out;
            out.code.push(Instruction { operation: Operation::Jump, argument: id.0 as u16 });
            out.frames.push(frame(&assembler.shortest, None, &[Symbol::Nonterminal(id)]));
            out.retreats.push(Retreat {
                to: Retreat::CALLER,
                slots: taken_over(bnf.nonterminals[id].role),
            });
        }
        for production in bnf.productions.iter() {
            assembler.add_production(production);
        }
        assembler
    }

    fn add_production(&mut self, production: &Production) {
        let bnf = self.bnf;
        let out = &mut self.out;
        let shortest = &self.shortest;
        out.productions.push(format::Production {
            address: out.code.len() as u32,
            shortest: shortest.length(&production.rhs).min(u8::MAX.into()) as u8,
        });
        let role = bnf.nonterminals[production.lhs].role;
        let rule = bnf.finished_rule(production);
        let mut emit = |operation, argument: u32, read: usize, retreat: Retreat| {
            out.code.push(Instruction { operation, argument: argument as u16 });
            out.frames.push(frame(shortest, rule, &production.rhs[read..]));
            out.retreats.push(retreat);
            out.code.len() as u32 - 1
        };
        // The first addresses are those of the nonterminals, where a production is chosen anew.
        let mut retreat = Retreat { to: production.lhs.0, slots: 0 };
        let mut steps = Steps::default();
        if let Some(rule) = rule.filter(|_| self.is_traced && taken_over(role) == 0) {
            emit(Operation::Enter, rule.0, 0, retreat);
        }
        for read in 0..=production.rhs.len() {
            for &(_, id) in production.reductions.iter().filter(|(at, _)| *at == read) {
                steps.reduction = emit(Operation::Reduce, id.0, read, retreat);
                retreat = Retreat { to: Retreat::CALLER, slots: 1 };
            }
            let (operation, argument, fills_slot) = match production.rhs.get(read) {
                Some(Symbol::Token(token)) => (Operation::Token, token.0, true),
                Some(&Symbol::Nonterminal(inner)) => match bnf.nonterminals[inner].role {
                    role if taken_over(role) > 0 => (Operation::Jump, inner.0, false),
                    role => (Operation::Call, inner.0, !role.extends_value()),
                },
                None if role == Role::Start => (Operation::Accept, 0, false),
                None => (Operation::Return, 0, false),
            };
            let address = emit(operation, argument, read, retreat);
            steps.symbols.push(address);
            if operation == Operation::Jump {
                break;
            }
            retreat = Retreat { to: address, slots: fills_slot.into() };
        }
        self.addresses.0.push(steps);
    }
}

/// How many slots a nonterminal takes over from the production that jumps to it. With none, it is called.
fn taken_over(role: Role) -> u32 {
    match role {
        Role::Rest { slots } => slots,
        role => role.is_loop().into(),
    }
}

/// Each instruction at which a rule starts, with that rule.
fn rule_starts(bnf: &Bnf, addresses: &Addresses) -> Vec<(u32, RuleId)> {
    let mut starts = Vec::new();
    for (id, production) in bnf.productions.entries() {
        let lhs = &bnf.nonterminals[production.lhs];
        if lhs.role == Role::Rule {
            starts.push((addresses.of_symbol(id, 0), lhs.rule));
        }
        for &(read, reduction) in &production.reductions {
            let reduction = &bnf.reductions[reduction];
            let inherited = reduction.inputs.len() - read;
            for inlined in reduction.inlined.iter().filter(|it| it.slots.start >= inherited) {
                let address = addresses.of_symbol(id, inlined.slots.start - inherited);
                starts.push((address, inlined.alternative.rule));
            }
        }
    }
    starts
}

/// Adds a row for each nonterminal, then one for each deeper look, and each row's candidates.
fn add_choices(table: &Table, out: &mut LlTableBuf) {
    let mut decisions: Vec<&Decision> = table.decisions.iter().collect();
    let mut rows = Vec::new();
    out.candidate_starts.push(0);
    while let Some(&decision) = decisions.get(rows.len()) {
        let mut cells = Vec::new();
        for (tokens, next) in decision.branches() {
            let choice = match next {
                Decision::Choose(production) => Choice::Production(production.0 as u16),
                Decision::Look(_) => {
                    decisions.push(next);
                    Choice::Deeper(decisions.len() as u16 - 1)
                }
            };
            cells.extend(tokens.iter().map(|token| (token.0 as u16, choice.encode())));
        }
        cells.sort_unstable();
        if rows.len() >= table.decisions.len() {
            out.candidates.extend(decision.productions().iter().map(|id| id.0 as u16));
        }
        out.candidate_starts.push(out.candidates.len() as u32);
        rows.push(Row { default: Choice::Error.encode(), cells });
    }
    for id in table.bnf.nonterminals.ids() {
        if let Some(only) = table.bnf.only_production(id) {
            let default = Choice::Production(only.0 as u16).encode();
            rows[id.index()] = Row { default, cells: Vec::new() };
        }
    }
    out.choices = sparse::matrix(&rows, table.bnf.token_count);
}

fn add_trace(grammar: &Grammar, bnf: &Bnf, out: &mut ParserTableBuf) {
    for token in grammar.tokens.iter() {
        out.traced_tokens.push(&format!("match {}", token.name));
    }
    for reduction in bnf.reductions.iter() {
        let line = reduction.node.map(|rule| format!("leave {}", grammar.rules[rule].name));
        out.traced_reductions.push(&line.unwrap_or_default());
    }
    for rule in grammar.rules.iter() {
        out.traced_rules.push(&format!("enter {}", rule.name));
    }
}
