//! The LR(0) automaton (Knuth, 1965), with a record of how lookaheads would flow through it.
//!
//! A state is known by its *kernel*, the items that have read something. Its *closure* adds the start of
//! each nonterminal that can come next. In an LR(1) state, each kernel item has its own lookahead, and all
//! closure items of one nonterminal share one. Each such place is a [`Slot`]:
//!
//! ```text
//! slot 0    s ::= "a" • e ";"     the kernel
//! slot 1    e ::= • t             `;` is *spontaneous* here, since slot 0 puts it after `e`
//! slot 2    t ::= • NUM           this *includes* slot 1, since `e` can end with `t`
//! ```
//!
//! The closure is computed once, here, and everything later works on slots alone. The time is linear in
//! the items of all states. Their number can be exponential, and is held to [`limits::PARSER_ENTRIES`].

use super::{Item, Refusal, State, StateId};
use crate::bnf::{Bnf, Greedy, NonterminalId, ProductionId, Sets, Symbol};
use grammar_base::bitset::BitSet;
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::{TokenId, TokenSet};
use std::collections::HashMap;

grammar_base::define_ids! {
    /// An LR(0) state. LR(1) may make several states of one.
    pub struct CoreId;
    /// Within a core: its kernel items, then the nonterminals of its closure.
    pub struct Slot;
    /// The tokens, then the nonterminals, which is how [`Symbol`]s sort.
    struct SymbolCode;
}

pub struct Core {
    pub kernel: Vec<Item>,
    /// For each transition in turn and each kernel item of its target, where that item is here.
    pub sources: Vec<Slot>,
    /// Sorted by production.
    pub reductions: Vec<(ProductionId, Slot)>,
    /// For each slot, the tokens that items of this core put after it.
    pub spontaneous: Vec<TokenSet>,
    /// For each slot, those with an item that can end with it, and whose lookahead it so gets.
    pub includes: Vec<Vec<u32>>,
    pub greedy_items: Vec<GreedyItem>,
    /// The memory that a state of this core needs, in table entries.
    pub entries: usize,
}

/// The tokens with which an item of a greedy production can go on.
pub struct GreedyItem {
    pub greedy: Greedy,
    pub dot_has_moved: bool,
    pub tokens: TokenSet,
}

/// A state, before it has lookaheads.
pub struct Node {
    pub core: CoreId,
    pub transitions: Vec<(Symbol, StateId)>,
    /// Targets that get no lookaheads from here, because the parser never takes that transition.
    pub muted: Vec<StateId>,
}

pub struct Automaton {
    pub cores: IdVec<CoreId, Core>,
    /// The start states come first. Until states are split, each has the number of its core.
    pub nodes: IdVec<StateId, Node>,
    pub start_count: usize,
}

/// A transition, with the slot that each kernel item of its target comes from.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub to: StateId,
    pub sources: &'a [Slot],
}

impl Automaton {
    pub fn new(bnf: &Bnf, sets: &Sets) -> Result<Self, Refusal> {
        let items = Items::new(bnf, sets);
        let mut builder = Builder::new(bnf, &items);
        for &start in &bnf.starts {
            builder.kernels.state_of(&[(items.first[start], Slot(0))]);
        }
        let mut cores = IdVec::new();
        let mut nodes = IdVec::new();
        let mut entries = 0;
        while cores.len() < builder.kernels.all.len() {
            let mut core = builder.close(cores.len());
            if cores.len() < bnf.starts.len() {
                core.spontaneous[0].insert(TokenId::END);
            }
            let transitions = builder.advance(&mut core.sources);
            let token_sets =
                core.spontaneous.len() + core.reductions.len() + core.greedy_items.len();
            core.entries = core.sources.len() + token_sets * (16 + bnf.token_count / 32);
            entries += core.entries;
            check_size(builder.kernels.all.len(), entries)?;
            nodes.push(Node { core: cores.push(core), transitions, muted: Vec::new() });
        }
        Ok(Automaton { cores, nodes, start_count: bnf.starts.len() })
    }

    pub fn core(&self, state: StateId) -> &Core {
        &self.cores[self.nodes[state].core]
    }

    /// The transitions out of `from`, in order.
    pub fn edges(&self, from: StateId) -> Vec<Edge<'_>> {
        let transitions = self.nodes[from].transitions.as_slice();
        let mut edges = Vec::with_capacity(transitions.len());
        let mut rest = self.core(from).sources.as_slice();
        for &(_, to) in transitions {
            let sources;
            (sources, rest) = rest.split_at(self.core(to).kernel.len());
            edges.push(Edge { to, sources });
        }
        edges
    }

    /// The states, with `lookahead` for each finished item.
    pub fn states(
        &self,
        lookahead: &dyn Fn(StateId, ProductionId, Slot) -> TokenSet,
    ) -> IdVec<StateId, State> {
        let state = |(id, node): (StateId, &Node)| {
            let core = &self.cores[node.core];
            let reductions = core.reductions.iter().map(|&(p, slot)| (p, lookahead(id, p, slot)));
            State {
                kernel: core.kernel.clone(),
                transitions: node.transitions.clone(),
                reductions: reductions.collect(),
            }
        };
        self.nodes.entries().map(state).collect()
    }
}

pub fn check_size(states: usize, entries: usize) -> Result<(), Refusal> {
    if states > limits::PARSER_STATES {
        Err(Refusal::TooManyStates)
    } else if entries > limits::PARSER_ENTRIES {
        Err(Refusal::TooManyEntries)
    } else {
        Ok(())
    }
}

/// Every item of the grammar, numbered so that moving the dot adds one.
struct Items {
    all: Vec<ItemFacts>,
    first: IdVec<ProductionId, u32>,
}

struct ItemFacts {
    item: Item,
    next: Option<SymbolCode>,
    /// FIRST of the symbols after the dot.
    rest: TokenSet,
    rest_is_nullable: bool,
    greedy: Option<Greedy>,
}

impl Items {
    fn new(bnf: &Bnf, sets: &Sets) -> Self {
        let mut items = Items { all: Vec::new(), first: IdVec::new() };
        for (id, production) in bnf.productions.entries() {
            let first = items.all.len();
            items.first.push(first as u32);
            let mut rest = TokenSet::new();
            let mut rest_is_nullable = true;
            for dot in (0..=production.rhs.len()).rev() {
                let next = production.rhs.get(dot).map(|&symbol| {
                    if !sets.is_nullable(&[symbol]) {
                        rest = TokenSet::new();
                        rest_is_nullable = false;
                    }
                    match symbol {
                        Symbol::Token(token) => {
                            rest.insert(token);
                            SymbolCode(token.0)
                        }
                        Symbol::Nonterminal(inner) => {
                            rest.union_with(&sets.first[inner]);
                            SymbolCode(bnf.token_count as u32 + inner.0)
                        }
                    }
                });
                let item = Item { production: id, dot: dot as u32 };
                let greedy = production.greedy;
                let rest = rest.clone();
                items.all.push(ItemFacts { item, next, rest, rest_is_nullable, greedy });
            }
            items.all[first..].reverse();
        }
        items
    }
}

/// The kernels found so far, as sorted item numbers.
struct Kernels {
    all: Vec<Vec<u32>>,
    /// Most transitions lead to a kernel of one item, which needs no hashing.
    by_only_item: Vec<Option<StateId>>,
    by_items: HashMap<Vec<u32>, StateId>,
    key: Vec<u32>,
}

impl Kernels {
    fn state_of(&mut self, items: &[(u32, Slot)]) -> StateId {
        let new = StateId(self.all.len() as u32);
        if let [(only, _)] = *items {
            let known = &mut self.by_only_item[only as usize];
            if let Some(state) = *known {
                return state;
            }
            *known = Some(new);
            self.all.push(vec![only]);
            return new;
        }
        self.key.clear();
        for &(item, _) in items {
            self.key.push(item);
        }
        if let Some(&state) = self.by_items.get(&self.key) {
            return state;
        }
        self.by_items.insert(self.key.clone(), new);
        self.all.push(self.key.clone());
        new
    }
}

struct Builder<'a> {
    bnf: &'a Bnf,
    items: &'a Items,
    kernels: Kernels,
    /// The symbols that stand after a dot in the state that is being built.
    symbols: BitSet<SymbolCode>,
    /// For each of them, the items with the dot moved over it, and the slots that they were in.
    moved: IdVec<SymbolCode, Vec<(u32, Slot)>>,
    /// For each of them that is a nonterminal, its slot.
    slots: IdVec<NonterminalId, Slot>,
}

impl<'a> Builder<'a> {
    fn new(bnf: &'a Bnf, items: &'a Items) -> Self {
        let kernels = Kernels {
            all: Vec::new(),
            by_only_item: vec![None; items.all.len()],
            by_items: HashMap::new(),
            key: Vec::new(),
        };
        let moved = IdVec::filled(Vec::new(), bnf.token_count + bnf.nonterminals.len());
        let slots = IdVec::filled(Slot(0), bnf.nonterminals.len());
        Builder { bnf, items, kernels, symbols: BitSet::new(), moved, slots }
    }

    /// Visits the closure of a state's kernel. [`Self::advance`] must come next.
    fn close(&mut self, state: usize) -> Core {
        let kernel = self.kernels.all[state].clone();
        let mut core = Core {
            kernel: kernel.iter().map(|&item| self.items.all[item as usize].item).collect(),
            sources: Vec::new(),
            reductions: Vec::new(),
            spontaneous: vec![TokenSet::new(); kernel.len()],
            includes: vec![Vec::new(); kernel.len()],
            greedy_items: Vec::new(),
            entries: 0,
        };
        let mut pending = Vec::new();
        for (slot, &item) in kernel.iter().enumerate() {
            self.visit(item, Slot(slot as u32), &mut core, &mut pending);
        }
        while let Some(nonterminal) = pending.pop() {
            let slot = self.slots[nonterminal];
            for &production in &self.bnf.nonterminals[nonterminal].productions {
                self.visit(self.items.first[production], slot, &mut core, &mut pending);
            }
        }
        core.reductions.sort_unstable();
        core
    }

    fn visit(&mut self, item: u32, slot: Slot, core: &mut Core, pending: &mut Vec<NonterminalId>) {
        let items = self.items.all.as_slice();
        let facts = &items[item as usize];
        let Some(next) = facts.next else {
            core.reductions.push((facts.item.production, slot));
            return;
        };
        if let Some(greedy) = facts.greedy {
            let dot_has_moved = facts.item.dot > 0;
            core.greedy_items.push(GreedyItem {
                greedy,
                dot_has_moved,
                tokens: facts.rest.clone(),
            });
        }
        let is_new = self.symbols.insert(next);
        self.moved[next].push((item + 1, slot));
        let token_count = self.bnf.token_count as u32;
        if next.0 < token_count {
            return;
        }
        let inner = NonterminalId(next.0 - token_count);
        if is_new {
            self.slots[inner] = Slot(core.includes.len() as u32);
            core.spontaneous.push(TokenSet::new());
            core.includes.push(Vec::new());
            pending.push(inner);
        }
        let inner_slot = self.slots[inner].0 as usize;
        let after = &items[item as usize + 1];
        core.spontaneous[inner_slot].union_with(&after.rest);
        if after.rest_is_nullable {
            core.includes[inner_slot].push(slot.0);
        }
    }

    /// The transitions of the state that was just closed.
    fn advance(&mut self, sources: &mut Vec<Slot>) -> Vec<(Symbol, StateId)> {
        let token_count = self.bnf.token_count as u32;
        let symbols = std::mem::take(&mut self.symbols);
        let mut transitions = Vec::with_capacity(symbols.len());
        for code in symbols.iter() {
            let moved = &mut self.moved[code];
            if let [(_, only)] = *moved.as_slice() {
                sources.push(only);
            } else {
                moved.sort_unstable();
                sources.extend(moved.iter().map(|&(_, slot)| slot));
            }
            let symbol = if code.0 < token_count {
                Symbol::Token(TokenId(code.0))
            } else {
                Symbol::Nonterminal(NonterminalId(code.0 - token_count))
            };
            transitions.push((symbol, self.kernels.state_of(moved)));
            moved.clear();
        }
        transitions
    }
}
