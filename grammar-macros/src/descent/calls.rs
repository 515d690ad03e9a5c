//! Which functions of a recursive-descent parser are inlined, and which are *guarded*: they check
//! their depth, and hand over to the table-driven parser when it is too great.
//!
//! Every cycle of calls needs one guard, and so does every long chain. Lists get them where
//! possible. In JSON, the guards are on the lists of items and members. `value` is then inlined into
//! their loops, and an item that does not nest costs no call.

use grammar_core::bitset::BitSet;
use grammar_core::bnf::{Bnf, NonterminalId, Role, Symbol};
use grammar_core::digraph;
use grammar_core::ids::{Id, IdVec};
use grammar_tables::ll::MAX_UNGUARDED_CALLS;
use std::cmp::Reverse;

/// A function with several callers is inlined up to this many symbols, its own inlined calls included.
const INLINED_SYMBOLS: usize = 48;

pub struct Calls {
    /// The nonterminals that need a function. Short ones come first: in a large grammar they are the
    /// lists and leaves, which run most often, and the first functions get their scanners inlined.
    pub functions: Vec<NonterminalId>,
    pub guarded: BitSet<NonterminalId>,
    pub inlined: BitSet<NonterminalId>,
}

/// The calls between functions. A loop is part of the function that it stands in.
struct CallGraph {
    callees: Vec<Vec<u32>>,
    call_sites: IdVec<NonterminalId, usize>,
    symbols: IdVec<NonterminalId, usize>,
}

impl Calls {
    pub fn new(bnf: &Bnf) -> Self {
        let role = |id: NonterminalId| bnf.nonterminals[id].role;
        let mut functions: Vec<_> =
            bnf.reachable().iter().filter(|&id| !role(id).is_loop()).collect();
        let CallGraph { callees, call_sites, mut symbols } = CallGraph::new(bnf, &functions);
        functions.retain(|&id| role(id) != Role::Start);
        let own_symbols = symbols.clone();

        // Each function in turn goes without a guard, unless that would close a cycle. An operator
        // cannot have one, because it holds its left operand, so those come first. Lists come last.
        let mut order = functions.clone();
        order.sort_by_key(|&id| {
            (role(id) != Role::Operator, role(id) == Role::List, Reverse(call_sites[id]))
        });
        let mut guarded = BitSet::new();
        let mut unguarded_calls = vec![Vec::new(); callees.len()];
        for function in order {
            unguarded_calls[function.index()].clone_from(&callees[function.index()]);
            if calls_itself(&unguarded_calls, function) {
                unguarded_calls[function.index()].clear();
                guarded.insert(function);
            }
        }

        // The rest has no cycles, so each function can be judged after all that it calls.
        let mut inlined = BitSet::new();
        let mut chain = IdVec::filled(0, callees.len());
        for function in
            digraph::components(&unguarded_calls).concat().into_iter().map(NonterminalId)
        {
            let mut longest = 0;
            for callee in
                unguarded_calls[function.index()].iter().map(|&callee| NonterminalId(callee))
            {
                longest = longest.max(chain[callee]);
                if inlined.contains(callee) {
                    symbols[function] += symbols[callee];
                }
            }
            // This leaves room for an operator to come before.
            if longest + 1 >= MAX_UNGUARDED_CALLS && role(function) != Role::Operator {
                guarded.insert(function);
            }
            if !guarded.contains(function) {
                chain[function] = longest + 1;
                if call_sites[function] == 1 || symbols[function] <= INLINED_SYMBOLS {
                    inlined.insert(function);
                }
            }
        }
        functions.sort_by_key(|&id| own_symbols[id]);
        Calls { functions, guarded, inlined }
    }
}

impl CallGraph {
    fn new(bnf: &Bnf, functions: &[NonterminalId]) -> Self {
        let count = bnf.nonterminals.len();
        let call_sites = IdVec::filled(0, count);
        let symbols = IdVec::filled(0, count);
        let mut graph = CallGraph { callees: vec![Vec::new(); count], call_sites, symbols };
        for &function in functions {
            let mut parts = vec![function];
            let mut done = 0;
            while let Some(&part) = parts.get(done) {
                done += 1;
                let productions = bnf.nonterminals[part].productions.iter();
                for &symbol in productions.flat_map(|&production| &bnf.productions[production].rhs)
                {
                    graph.symbols[function] += 1;
                    match symbol {
                        Symbol::Nonterminal(callee) if !bnf.nonterminals[callee].role.is_loop() => {
                            graph.callees[function.index()].push(callee.0);
                            graph.call_sites[callee] += 1;
                        }
                        Symbol::Nonterminal(tail) if !parts.contains(&tail) => parts.push(tail),
                        _ => {}
                    }
                }
            }
        }
        graph
    }
}

fn calls_itself(callees: &[Vec<u32>], function: NonterminalId) -> bool {
    let mut seen = BitSet::new();
    let mut work = vec![function];
    while let Some(caller) = work.pop() {
        let callees = callees[caller.index()].iter().map(|&callee| NonterminalId(callee));
        work.extend(callees.filter(|&callee| seen.insert(callee)));
    }
    seen.contains(function)
}
