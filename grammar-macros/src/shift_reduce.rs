//! An LR automaton as code: a loop around a `match` on the state.
//!
//! Each arm runs the parser at compile time for as long as its moves are known, and keeps the
//! values in local variables meanwhile. For `list ::= list "," NUM`, the arm after `list` is:
//!
//! ```text
//! match look() {
//!     "," => { shift(); match look() { NUM => { let n = shift(); add n to the list; state = … } } }
//!     _ => …
//! }
//! ```
//!
//! So a token that is shifted, reduced and added to a list touches no stack of values. The stack of
//! states is the same as in the runtime's loop over the tables, and errors start from it.
//!
//! An arm can repeat the moves of other states, so the writer gives up after [`MAX_MOVES`] of them.

use crate::context::inline_always;
use crate::names::{number, number_pattern};
use crate::scanner::{Scanners, scan_likely};
use crate::stacks::{Reduced, Stacks};
use crate::values::{Plan, SpanUse, whole};
use grammar_core::bitset::BitSet;
use grammar_core::bnf::{NonterminalId, ProductionId, Symbol, Type};
use grammar_core::ids::{Id, IdVec};
use grammar_core::lr::{Action, Fork, StateId, Table};
use grammar_core::model::{TokenId, TokenSet};
use grammar_core::pack;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashMap;

/// Code with more shifts and reductions than this builds too slowly for the speed that it gains.
const MAX_MOVES: usize = 800;
/// An automaton with more states than this would nearly always pass [`MAX_MOVES`], so it is not tried.
const MAX_STATES: usize = 2 * MAX_MOVES;
/// How many choices deep an arm may go.
const MAX_NESTED: usize = 3;
/// A goto with more targets than this is looked up in the tables.
const MAX_TARGETS: usize = 4;
/// How many gotos that depend on the stack an arm may go on through.
const MAX_GOTOS: usize = 2;
/// In a debug build, a frame has room for the values of all its branches. So with more branches than
/// this, each gets a frame of its own.
const MAX_BRANCHES_IN_FRAME: usize = 4;

/// What an arm knows about the parser's stack.
#[derive(Clone)]
struct Path {
    /// The states that the parser can be in beneath `slots`.
    base: BitSet<StateId>,
    /// What the arm has put on that.
    slots: Vec<Slot>,
    choices: usize,
    gotos: usize,
    /// Whether the next token has been read, and is held.
    is_holding: bool,
}

#[derive(Clone)]
struct Slot {
    state: StateId,
    /// Its value, unless it has none or that is on its stack.
    local: Option<(Type, Ident)>,
}

/// The state that a goto leads to from some others.
struct Goto {
    from: BitSet<StateId>,
    to: StateId,
}

/// The moves of a state.
struct Moves {
    listed: Vec<(TokenSet, Action)>,
    /// The commonest reduction, which is made on all other tokens.
    default: Option<ProductionId>,
}

pub struct ShiftReduceWriter<'c, 'a> {
    plan: &'c Plan<'c>,
    table: &'c Table,
    scanners: Option<&'c mut Scanners<'a>>,
    stacks: &'c Stacks,
    valued: IdVec<TokenId, Option<Type>>,
    spanned: TokenSet,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// States with the same moves share an arm. For each state, all those that it shares with.
    twins: IdVec<StateId, BitSet<StateId>>,
    /// One state of each arm that is needed.
    arms: Vec<StateId>,
    moves: usize,
}

impl<'c, 'a> ShiftReduceWriter<'c, 'a> {
    /// Whether the parser is small enough to be written as code.
    pub fn takes(plan: &Plan, table: &Table) -> bool {
        if table.states.len() > MAX_STATES || pack::may_reduce_for_ever(plan.bnf) {
            return false;
        }
        let stacks = Stacks::new(plan.context, plan.bnf, "__Stacks", false);
        ShiftReduceWriter::new(plan, table, None, &stacks).body().is_some()
    }

    pub fn new(
        plan: &'c Plan<'c>,
        table: &'c Table,
        scanners: Option<&'c mut Scanners<'a>>,
        stacks: &'c Stacks,
    ) -> Self {
        let mut predecessors = IdVec::filled(Vec::new(), table.states.len());
        let moves =
            |state| (&table.actions[state], (!table.forks_in(state).is_empty()).then_some(state));
        let mut by_moves: HashMap<_, BitSet<StateId>> = HashMap::new();
        for (from, state) in table.states.entries() {
            for &(_, to) in &state.transitions {
                predecessors[to].push(from);
            }
            by_moves.entry(moves(from)).or_default().insert(from);
        }
        let twins = table.states.ids().map(|state| by_moves[&moves(state)].clone()).collect();
        let valued = plan.valued_tokens();
        let spanned = plan.spanned_tokens();
        ShiftReduceWriter {
            plan,
            table,
            scanners,
            stacks,
            valued,
            spanned,
            predecessors,
            twins,
            arms: Vec::new(),
            moves: 0,
        }
    }

    /// The loop, which starts in `__state` and ends by returning an `Option<()>`. It works on the
    /// parser `__p` and on `__values`. It is `None` if there would be too much of it.
    pub fn body(mut self) -> Option<TokenStream> {
        for &start in &self.table.starts {
            self.require_arm(start);
        }
        let mut arms = TokenStream::new();
        let mut written = 0;
        while let Some(&state) = self.arms.get(written) {
            written += 1;
            let base = self.twins[state].clone();
            let states = state_pattern(&base);
            let code = in_own_frame(&self.state(
                state,
                Path { base, slots: Vec::new(), choices: 0, gotos: 0, is_holding: false },
            ));
            arms.extend(quote!(#states => { #code }));
            if self.moves > MAX_MOVES {
                return None;
            }
        }
        Some(quote! {
            let mut __height = 0;
            loop { match __state { #arms _ => return __g::Some(()) } }
        })
    }

    fn require_arm(&mut self, state: StateId) {
        if !self.arms.iter().any(|&arm| self.twins[arm].contains(state)) {
            self.arms.push(state);
        }
    }

    fn moves_of(&self, state: StateId) -> Moves {
        let mut listed: Vec<(TokenSet, Action)> = Vec::new();
        let forks = self.table.forks_in(state);
        let is_plain =
            |token| token != TokenId::ERROR && forks.iter().all(|it| it.conflict.token != token);
        for &(token, action) in self.table.actions[state].iter().filter(|it| is_plain(it.0)) {
            match listed.iter_mut().find(|(_, known)| *known == action) {
                Some((tokens, _)) => {
                    tokens.insert(token);
                }
                None => listed.push((TokenSet::from_iter([token]), action)),
            }
        }
        let reductions = listed.iter().filter_map(|(tokens, action)| match *action {
            Action::Reduce(production) if !self.accepts(production) => {
                Some((tokens.len(), production))
            }
            _ => None,
        });
        let default = reductions.max().map(|(_, production)| production);
        listed.retain(|(_, action)| Some(*action) != default.map(Action::Reduce));
        Moves { listed, default }
    }

    fn accepts(&self, production: ProductionId) -> bool {
        self.plan.bnf.productions[production].reductions.is_empty()
    }

    /// The code for being in `state`, which is the top of `path`.
    fn state(&mut self, state: StateId, mut path: Path) -> TokenStream {
        let Moves { listed, default } = self.moves_of(state);
        let forks = self.table.forks_in(state);
        if listed.is_empty()
            && forks.is_empty()
            && let Some(only) = default
            && self.moves <= MAX_MOVES
        {
            return self.reduce(only, path);
        }
        if !path.slots.is_empty()
            && !self.goes_on_in(
                state,
                listed.len() + 2 * forks.len() + usize::from(default.is_some()),
                &path,
            )
        {
            self.require_arm(state);
            let stores = self.store_values(&path);
            let state = number(state.0);
            return quote!(#stores __state = #state;);
        }
        path.choices += 1;
        let look = self.look(state, &path);
        let current = path.current();
        let mut arms = TokenStream::new();
        let refuse = quote!(return __p.refuse(__height, #current, __token););
        for (tokens, action) in &listed {
            let mut code = match (*action, tokens.iter().next()) {
                (Action::Shift(next), Some(token)) => self.shift(token, next, path.clone()),
                (Action::Reduce(production), _) => self.hold_and_reduce(production, path.clone()),
                _ => refuse.clone(),
            };
            if listed.len() > MAX_BRANCHES_IN_FRAME && *action != Action::Error {
                code = in_own_frame(&code);
            }
            let pattern = self.plan.context.tokens.pattern(tokens);
            arms.extend(quote!(#pattern => { #code }));
        }
        for fork in forks.iter().filter(|fork| fork.conflict.token != TokenId::ERROR) {
            let kind = self.plan.context.tokens.kind(fork.conflict.token);
            let code = in_own_frame(&self.fork(fork, &path));
            arms.extend(quote!(#kind => { #code }));
        }
        let default = default.map_or(refuse, |production| self.hold_and_reduce(production, path));
        quote!(let __token = #look; match __token.kind { #arms _ => { #default } })
    }

    /// The code that asks the runtime which choice to take, and takes it.
    fn fork(&mut self, fork: &Fork, path: &Path) -> TokenStream {
        let mut arms = TokenStream::new();
        let current = path.current();
        for &choice in &fork.choices {
            // Forks are rare, so their code goes no further than it must.
            let path =
                Path { choices: MAX_NESTED, gotos: MAX_GOTOS, is_holding: true, ..path.clone() };
            let code = match choice {
                Action::Shift(next) => self.shift(fork.conflict.token, next, path),
                Action::Reduce(production) => self.reduce(production, path),
                Action::Error => continue,
            };
            let action = number(usize::from(pack::lr_action(self.plan.bnf, choice)));
            arms.extend(quote!(#action => { #code }));
        }
        quote! {
            __p.hold(__height, #current, __token);
            match __p.choose(__height, #current)? { #arms _ => __g::never() }
        }
    }

    /// The next token, in `state`.
    fn look(&mut self, state: StateId, path: &Path) -> TokenStream {
        if path.is_holding {
            return quote!(__p.held());
        }
        let likely = self.table.actions[state].iter().map(|&(token, _)| token).collect();
        let current = path.current();
        match scan_likely(self.scanners.as_deref_mut(), &likely) {
            Some(scan) => quote!(__p.look_with(__height, #current, #scan)),
            None => quote!(__p.look(__height, #current)),
        }
    }

    fn hold_and_reduce(&mut self, production: ProductionId, path: Path) -> TokenStream {
        let current = path.current();
        let code = self.reduce(production, Path { is_holding: true, ..path });
        quote!(__p.hold(__height, #current, __token); #code)
    }

    /// Whether an arm should go on into `state`, which has so many `branches`. That pays if the
    /// state is small, or if no other arm would repeat it.
    fn goes_on_in(&self, state: StateId, branches: usize, path: &Path) -> bool {
        let is_after_token = |from: &StateId| {
            self.table.states[*from]
                .transitions
                .iter()
                .any(|it| matches!(it, (Symbol::Token(_), to) if *to == state))
        };
        let is_private = self.twins[state].len() == 1
            && matches!(&self.predecessors[state][..], [only] if is_after_token(only));
        path.choices < MAX_NESTED && self.moves <= MAX_MOVES && (branches == 1 || is_private)
    }

    fn store_values(&self, path: &Path) -> TokenStream {
        let locals = path.slots.iter().flat_map(|slot| &slot.local);
        locals.map(|(ty, name)| self.stacks.push(ty, &quote!(#name))).collect()
    }

    fn shift(&mut self, token: TokenId, next: StateId, mut path: Path) -> TokenStream {
        self.moves += 1;
        let context = self.plan.context;
        let lexeme = format_ident!("__token");
        let value = format_ident!("__v{}", self.moves);
        let current = path.current();
        let state = number(next.0);
        let mut code = quote!(__p.shift(__height, #current, #state, #lexeme)?; __height += 1;);
        code.extend(self.plan.note_token(&self.spanned, token));
        if context.has_listener {
            code.extend(quote!(__listener.shift(#lexeme, __g::Origin::Input, &mut __p.source);));
        }
        if self.valued[token].is_some() {
            let text = context.token_value(token, &quote!(__p.source), &lexeme);
            let text = whole(text, self.stacks.is_partial);
            code.extend(quote!(let #value = #text;));
        }
        path.slots
            .push(Slot { state: next, local: self.valued[token].clone().map(|ty| (ty, value)) });
        code.extend(self.state(next, Path { is_holding: false, ..path }));
        code
    }

    fn reduce(&mut self, id: ProductionId, mut path: Path) -> TokenStream {
        self.moves += 1;
        let plan = self.plan;
        let production = &self.plan.bnf.productions[id];
        let Some(&(length, reduction_id)) = production.reductions.first() else {
            let stores = self.store_values(&path);
            return quote!(#stores __state = __g::u32::MAX;);
        };
        let reduction = &plan.bnf.reductions[reduction_id];
        let current = path.current();
        let slots = path.slots.split_off(path.slots.len().saturating_sub(length));
        let locals: Vec<_> =
            slots.iter().map(|slot| slot.local.as_ref().map(|(_, name)| name.clone())).collect();
        let stop = quote!(return __p.fail(__height, #current, __span));
        let name = format_ident!("__v{}", self.moves);
        let Reduced { mut code, local } = self.stacks.reduce(plan, reduction, &locals, stop, &name);
        let count = number(length);
        let reduction_id = number(reduction_id.0);
        if plan.spans == SpanUse::All {
            code.extend(quote!(__values.spans.join(#count);));
        }
        if plan.context.has_listener {
            code.extend(quote!(let _ = __listener.reduce(&__TABLES, #reduction_id);));
        }
        code.extend(match length {
            0 => quote!(__p.push_for_empty(__height, #current); __height += 1;),
            _ => quote!(__height -= #count - 1;),
        });
        for _ in slots.len()..length {
            path.base =
                path.base.iter().flat_map(|state| self.predecessors[state].clone()).collect();
        }
        code.extend(self.goto(production.lhs, local.map(|ty| (ty, name)), path));
        code
    }

    fn gotos(&self, lhs: NonterminalId, from: &BitSet<StateId>) -> Vec<Goto> {
        let mut gotos: Vec<Goto> = Vec::new();
        for from in from.iter() {
            let Some(to) = self.table.transition(from, Symbol::Nonterminal(lhs)) else { continue };
            match gotos.iter_mut().find(|goto| goto.to == to) {
                Some(goto) => {
                    goto.from.insert(from);
                }
                None => gotos.push(Goto { from: BitSet::from_iter([from]), to }),
            }
        }
        gotos
    }

    fn goto(
        &mut self,
        lhs: NonterminalId,
        local: Option<(Type, Ident)>,
        mut path: Path,
    ) -> TokenStream {
        let top = path.slots.last().map(|slot| BitSet::from_iter([slot.state]));
        let gotos = self.gotos(lhs, top.as_ref().unwrap_or(&path.base));
        let Some(last) = gotos.last() else { return quote!(__g::never::<()>();) };
        path.slots.push(Slot { state: last.to, local });
        if gotos.len() == 1 {
            return self.state(last.to, path);
        }
        if self.goes_on_after(&gotos, &path) {
            return by_state_beneath(&gotos, |goto| {
                let base = goto.from.clone();
                let gotos = path.gotos + 1;
                let slots = vec![Slot { state: goto.to, ..path.slots[0].clone() }];
                self.state(goto.to, Path { base, slots, choices: MAX_NESTED, gotos, ..path })
            });
        }
        for goto in &gotos {
            self.require_arm(goto.to);
        }
        let next = if gotos.len() > MAX_TARGETS {
            let lhs = number(lhs.0);
            quote!(__TABLES.lr.gotos.at(#lhs, __p.beneath(__height) as __g::u16) as __g::u32)
        } else {
            by_state_beneath(&gotos, |goto| number(goto.to.0).into_token_stream())
        };
        let stores = self.store_values(&path);
        quote!(#stores __state = #next;)
    }

    /// Whether to write the code after each of `gotos` here. That pays where one of them only reduces:
    /// a value that is popped just after it was pushed stalls the processor.
    fn goes_on_after(&self, gotos: &[Goto], path: &Path) -> bool {
        let is_affordable =
            gotos.len() <= MAX_TARGETS && path.gotos < MAX_GOTOS && self.moves <= MAX_MOVES / 4;
        is_affordable
            && path.slots[0].local.is_some()
            && gotos.iter().any(|goto| self.moves_of(goto.to).listed.is_empty())
    }
}

impl Path {
    /// An expression for the parser's state.
    fn current(&self) -> TokenStream {
        let only = self.base.iter().next().filter(|_| self.base.len() == 1);
        match self.slots.last().map(|slot| slot.state).or(only) {
            Some(state) => {
                let state = number(state.0);
                quote!(#state)
            }
            None => quote!(__state),
        }
    }
}

fn state_pattern(states: &BitSet<StateId>) -> TokenStream {
    number_pattern(&states.iter().map(Id::index).collect::<Vec<_>>())
}

/// A `match` that runs the `code` for the one of `gotos` that the stack calls for.
fn by_state_beneath(gotos: &[Goto], mut code: impl FnMut(&Goto) -> TokenStream) -> TokenStream {
    let mut arms = TokenStream::new();
    for (index, goto) in gotos.iter().enumerate() {
        let pattern = if index + 1 < gotos.len() { state_pattern(&goto.from) } else { quote!(_) };
        let code = code(goto);
        arms.extend(quote!(#pattern => { #code }));
    }
    quote!(match __p.beneath(__height) { #arms })
}

fn in_own_frame(code: &TokenStream) -> TokenStream {
    let inline = inline_always();
    quote!(__g::in_own_frame(#inline || { #code #[allow(unreachable_code)] __g::Some(()) })?;)
}
