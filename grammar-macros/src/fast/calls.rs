//! Which functions of a recursive-descent parser are inlined, and which count their depth.
//!
//! Every cycle of calls needs one function that counts. Lists are chosen where possible: a rule
//! that is inlined into their loops then costs no call for an item that does not nest.

use grammar_core::bitset::BitSet;
use grammar_core::bnf::{Bnf, NonterminalId, Role, Symbol};
use grammar_core::digraph;
use grammar_core::ids::{Id, IdVec};
use grammar_core::sort::Sort;

/// A function with several callers is inlined up to this many symbols, its own inlined calls included.
const INLINED_SYMBOLS: usize = 48;

pub struct Calls {
    /// The nonterminals that need a function.
    pub functions: Vec<NonterminalId>,
    pub guarded: BitSet<NonterminalId>,
    pub inlined: BitSet<NonterminalId>,
}

/// Whether a nonterminal is a loop inside its caller, and no function.
pub fn is_loop(role: Role) -> bool {
    matches!(role, Role::ListTail | Role::OperatorLoop)
}

impl Calls {
    pub fn new(bnf: &Bnf) -> Self {
        let role = |id: NonterminalId| bnf.nonterminals[id].role;
        let reachable = bnf.reachable();
        let mut functions: Vec<_> = reachable.iter().filter(|&id| !is_loop(role(id))).collect();
        let mut callees = vec![Vec::new(); bnf.nonterminals.len()];
        let mut sizes = IdVec::filled(0, bnf.nonterminals.len());
        let mut callers = sizes.clone();
        for &function in &functions {
            let mut parts = vec![function];
            let mut done = 0;
            while let Some(&part) = parts.get(done) {
                done += 1;
                let productions = bnf.nonterminals[part].productions.iter();
                for &symbol in productions.flat_map(|&production| &bnf.productions[production].rhs)
                {
                    sizes[function] += 1;
                    match symbol {
                        Symbol::Nonterminal(callee) if !is_loop(role(callee)) => {
                            callees[function.index()].push(callee.0);
                            callers[callee] += 1;
                        }
                        Symbol::Nonterminal(tail) if !parts.contains(&tail) => parts.push(tail),
                        _ => {}
                    }
                }
            }
        }
        functions.retain(|&id| role(id) != Role::Start);

        // Functions are let off in order of how much it matters, while that closes no cycle.
        let (mut guarded, mut unguarded) = (BitSet::new(), vec![Vec::new(); callees.len()]);
        let mut order = functions.clone();
        order.order_by_key(|&id| {
            (role(id) != Role::Operator, role(id) == Role::List, usize::MAX - callers[id])
        });
        for function in order {
            unguarded[function.index()].clone_from(&callees[function.index()]);
            if calls_itself(&unguarded, function) {
                unguarded[function.index()].clear();
                guarded.insert(function);
            }
        }
        let mut inlined = BitSet::new();
        for function in digraph::components(&unguarded).concat().into_iter().map(NonterminalId) {
            let inner = unguarded[function.index()].iter().map(|&callee| NonterminalId(callee));
            sizes[function] += inner
                .filter(|&callee| inlined.contains(callee))
                .map(|callee| sizes[callee])
                .sum::<usize>();
            if !guarded.contains(function)
                && (callers[function] == 1 || sizes[function] <= INLINED_SYMBOLS)
            {
                inlined.insert(function);
            }
        }
        Calls { functions, guarded, inlined }
    }
}

fn calls_itself(callees: &[Vec<u32>], function: NonterminalId) -> bool {
    let (mut seen, mut work) = (BitSet::new(), vec![function]);
    while let Some(caller) = work.pop() {
        let callees = callees[caller.index()].iter().map(|&callee| NonterminalId(callee));
        work.extend(callees.filter(|&callee| seen.insert(callee)));
    }
    seen.contains(function)
}
