//! A small LR automaton as code: a loop around a `match` on the state.
//!
//! Each arm runs the machine at compile time for as long as its moves are known. States that it
//! passes, and their values, stay in local variables, and are pushed only if they outlive the arm.
//! So a token that is shifted, reduced and added to a list touches no stack. A state is pushed at
//! all only if its symbol can lie under a reduction whose next state depends on it.

use super::FastParser;
use super::tokens::Tokens;
use crate::context::number;
use crate::table_driven::valued_tokens;
use crate::types::Stacks;
use crate::values::{Plan, Popped, Site, in_place};
use grammar_core::bitset::BitSet;
use grammar_core::bnf::{NonterminalId, ProductionId, Sets, Symbol, Type};
use grammar_core::digraph;
use grammar_core::ids::{Id, IdVec};
use grammar_core::lr::{Action, StateId, Table};
use grammar_core::model::{TokenId, TokenSet};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::ops::Range;

/// Past these, tables build much faster than code.
const MOST_STATES: usize = 128;
const MOST_MOVES: usize = 1_200;
/// How many choices deep an arm may go.
const MOST_NESTED: usize = 3;

pub fn generate(plan: &Plan, table: &Table, tokens: &mut Tokens) -> Option<FastParser> {
    if table.states.len() > MOST_STATES || may_reduce_for_ever(plan) {
        return None;
    }
    let (context, stacks) =
        (plan.context, Stacks::new(plan.context, plan.bnf, false).named("__Stacks"));
    let mut coder = Coder::new(plan, table, tokens, &stacks);
    let mut arms = TokenStream::new();
    while let Some(state) = coder.arms.get(coder.written).copied() {
        coder.written += 1;
        let (code, state) = (coder.state(state, Path::at(state)), number(state.0));
        arms.extend(quote!(#state => { #code }));
        if coder.moves > MOST_MOVES {
            return None;
        }
    }
    let (name, arguments, empty) =
        (format_ident!("__shift_reduce"), &context.generic_arguments, stacks.empty());
    let spans = coder.spans.then(|| quote!(let mut __spans = __g::Spans::starting_at(0);));
    let body = quote! {
        let mut __values: __Stacks #arguments = #empty;
        let mut __states = __g::States::new(__state);
        #spans
        loop { match __state { #arms _ => return __g::None } }
    };
    let (failures, pass_failures) = plan.failures();
    let parameters = quote!(__c: &mut __g::Cursor<'input>, #failures mut __state: __g::u8);
    let mut items =
        context.function(&name, parameters, quote!(__g::Option<__Stacks #arguments>), body);
    items.extend(stacks.definition(context));
    let entries = plan.bnf.starts.iter().zip(&table.starts).map(|(&start, state)| {
        let state = number(state.0);
        let call = context.call(&name, quote!(__c, #pass_failures #state));
        let value =
            stacks.result(plan.bnf.nonterminals[plan.bnf.productions[start].lhs].ty.as_ref());
        quote!(match #call { __g::Some(mut __values) => #value, __g::None => __g::None })
    });
    Some(FastParser { items, entries: entries.collect(), needs_builder: false })
}

/// Whether a nonterminal can be reduced again with no token read, through a cycle or hidden left
/// recursion that precedence has let pass. Only the machine watches for that.
fn may_reduce_for_ever(plan: &Plan) -> bool {
    let (bnf, sets) = (plan.bnf, Sets::new(plan.bnf));
    let (mut corners, mut idle) = (vec![Vec::new(); bnf.nonterminals.len()], Vec::new());
    let mut units = corners.clone();
    for production in bnf.productions.iter() {
        for (index, symbol) in sets.leading(&production.rhs).iter().enumerate() {
            let Symbol::Nonterminal(inner) = *symbol else { continue };
            corners[production.lhs.index()].push(inner.0);
            idle.extend((index > 0).then_some((production.lhs.0, inner.0)));
            if sets.is_nullable(&production.rhs[index + 1..]) {
                units[production.lhs.index()].push(inner.0);
            }
        }
    }
    let hidden =
        |cycle: &Vec<u32>| idle.iter().any(|(a, b)| cycle.contains(a) && cycle.contains(b));
    let cyclic = |cycle: &Vec<u32>| cycle.len() > 1 || units[cycle[0] as usize].contains(&cycle[0]);
    digraph::components(&corners).iter().any(hidden)
        || digraph::components(&units).iter().any(cyclic)
}

/// What an arm knows about the parser's stack.
#[derive(Clone)]
struct Path {
    /// The states that the top of the real stack can be.
    beneath: BitSet<StateId>,
    /// What lies on that, and has not been pushed.
    pending: Vec<(StateId, Held)>,
    choices: usize,
}

/// Where the value of a slot is.
#[derive(Clone)]
enum Held {
    /// On its stack, if it has one.
    Stacked,
    Local(Type, TokenStream),
}

impl Path {
    fn at(state: StateId) -> Self {
        Path { beneath: BitSet::from_iter([state]), pending: Vec::new(), choices: 0 }
    }
}

struct Coder<'c, 'a> {
    plan: &'c Plan<'c>,
    table: &'c Table,
    tokens: &'c mut Tokens<'a>,
    stacks: &'c Stacks,
    valued: IdVec<TokenId, Option<Type>>,
    spans: bool,
    /// The symbol that leads to each state, and the states before it.
    entrances: IdVec<StateId, (Option<Symbol>, Vec<StateId>)>,
    /// The symbols whose states are pushed.
    pushed: Vec<Symbol>,
    /// The states that need an arm, of which the first `written` have one.
    arms: Vec<StateId>,
    written: usize,
    moves: usize,
}

impl<'c, 'a> Coder<'c, 'a> {
    fn new(
        plan: &'c Plan<'c>,
        table: &'c Table,
        tokens: &'c mut Tokens<'a>,
        stacks: &'c Stacks,
    ) -> Self {
        let mut entrances = IdVec::filled((None, Vec::new()), table.states.len());
        for (from, state) in table.states.entries() {
            for &(symbol, to) in &state.transitions {
                entrances[to].0 = Some(symbol);
                entrances[to].1.push(from);
            }
        }
        let varies = |&(symbol, _): &(Symbol, StateId)| {
            matches!(symbol, Symbol::Nonterminal(_))
                && entrances.iter().filter(|it| it.0 == Some(symbol)).count() > 1
        };
        let needed =
            table.states.entries().filter(|(_, state)| state.transitions.iter().any(varies));
        let pushed = needed.filter_map(|(id, _)| entrances[id].0).collect();
        let (valued, spans, arms) =
            (valued_tokens(plan), plan.tracks_spans(), table.starts.clone());
        Coder {
            plan,
            table,
            tokens,
            stacks,
            valued,
            spans,
            entrances,
            pushed,
            arms,
            written: 0,
            moves: 0,
        }
    }

    /// The moves of `state` with their tokens, and its commonest reduction, which lists none.
    fn branches(&self, state: StateId) -> (Vec<(TokenSet, Action)>, Option<ProductionId>) {
        let mut branches: Vec<(TokenSet, Action)> = Vec::new();
        for &(token, action) in self.table.actions[state].iter().filter(|it| it.0 != TokenId::ERROR)
        {
            match branches.iter_mut().find(|branch| branch.1 == action) {
                Some(branch) => drop(branch.0.insert(token)),
                None => branches.push((TokenSet::from_iter([token]), action)),
            }
        }
        let reductions = branches.iter().filter_map(|(tokens, action)| match action {
            Action::Reduce(production) => Some((tokens.len(), *production)),
            _ => None,
        });
        let default = reductions.max().map(|(_, production)| production);
        branches.retain(|branch| default.is_none_or(|default| branch.1 != Action::Reduce(default)));
        (branches, default)
    }

    /// The code for being in `state`, which is the top of `path`.
    fn state(&mut self, state: StateId, mut path: Path) -> TokenStream {
        let (branches, default) = self.branches(state);
        if let ([], Some(only)) = (&branches[..], default) {
            return self.reduce(only, path);
        }
        let is_simple = branches.len() == 1 && default.is_none();
        let is_private = self.entrances[state].1.len() == 1
            && matches!(self.entrances[state].0, Some(Symbol::Token(_)));
        let goes_on =
            path.choices < MOST_NESTED && (is_simple || is_private) && self.moves <= MOST_MOVES;
        if !path.pending.is_empty() && !goes_on {
            let flush = self.flush(&path);
            let state = self.arm(state);
            return quote!(#flush __state = #state;);
        }
        path.choices += 1;
        let mut arms = Vec::new();
        for (tokens, action) in branches {
            let code = match (action, tokens.iter().next()) {
                (Action::Shift(next), Some(token)) => self.shift(token, next, path.clone()),
                (Action::Reduce(production), _) => self.reduce(production, path.clone()),
                _ => quote!(return __g::None),
            };
            arms.push((tokens, code));
        }
        let default = default.map_or(quote!(return __g::None), |it| self.reduce(it, path));
        self.tokens.choose(&arms, default)
    }

    fn arm(&mut self, state: StateId) -> proc_macro2::Literal {
        if !self.arms.contains(&state) {
            self.arms.push(state);
        }
        number(state.0)
    }

    fn is_pushed(&self, state: StateId) -> bool {
        self.entrances[state].0.is_some_and(|symbol| self.pushed.contains(&symbol))
    }

    fn flush(&self, path: &Path) -> TokenStream {
        let mut code = TokenStream::new();
        for (state, held) in &path.pending {
            if let Held::Local(ty, value) = held {
                let stack = self.stacks.of(ty);
                code.extend(quote!(__g::push(&mut #stack, #value);));
            }
            let id = number(state.0);
            code.extend(
                self.is_pushed(*state)
                    .then(|| quote!(if !__states.push(__c, #id) { return __g::None; })),
            );
        }
        code
    }

    fn shift(&mut self, token: TokenId, next: StateId, mut path: Path) -> TokenStream {
        self.moves += 1;
        let (name, member) = (format_ident!("__t{}", self.moves), self.plan.context.input_member());
        let (take, ty) = (self.tokens.take(token, true), self.valued[token].clone());
        let start = (self.spans || ty.is_some()).then(|| quote!(let __start = __c.at;));
        let span = self.spans.then(|| quote!(__spans.shift(__start, __c.end);));
        let value = ty.as_ref().map(|_| quote!(let #name = __c.#member(__start);));
        path.pending.push((next, ty.map_or(Held::Stacked, |ty| Held::Local(ty, quote!(#name)))));
        let rest = self.state(next, path);
        quote!(#start #take #span #value #rest)
    }

    fn reduce(&mut self, id: ProductionId, mut path: Path) -> TokenStream {
        self.moves += 1;
        let (plan, production) = (self.plan, &self.plan.bnf.productions[id]);
        let Some(&(length, reduction)) = production.reductions.first() else {
            // The caller checks that the input ends here.
            let flush = self.flush(&path);
            return quote!(#flush return __g::Some(__values););
        };
        let reduction = &plan.bnf.reductions[reduction];
        let locals = path.pending.split_off(path.pending.len().saturating_sub(length));
        let real = length - locals.len();
        // Only the lowest pending slot can be on its stack, so those inputs come first.
        let stacked =
            real + locals.iter().take_while(|(_, held)| matches!(held, Held::Stacked)).count();
        let kept = in_place(plan, self.stacks, reduction).filter(|(index, _)| *index < stacked);
        let mut popped =
            Popped::new(self.stacks, reduction, stacked, kept.map(|it| it.0), self.moves);
        popped.inputs.extend(locals[stacked - real..].iter().map(|(_, held)| match held {
            Held::Local(_, value) => Some(value.clone()),
            Held::Stacked => None,
        }));
        let count = number(length);
        let span = |slots: Range<usize>| {
            let (from, to) = (number(slots.start), number(slots.end));
            quote!(__spans.of(#count, #from, #to))
        };
        let whole = span(0..length);
        let on_failure = quote!(__c.fail_action(#whole); return __g::None);
        let site = Site { inputs: &popped.inputs, span: &span, on_failure, partial: false };
        let (mut code, mut held) = (popped.statements.clone(), Held::Stacked);
        match (kept, &reduction.value, &reduction.output) {
            (Some((_, Some(item))), _, Some(ty)) => {
                let stack = self.stacks.of(ty);
                code.extend(plan.push(quote!((*#stack.last_mut().unwrap())), item, &site));
            }
            (None, Some(value), output) => {
                let (name, value) =
                    (format_ident!("__r{}", self.moves), plan.expression(value, &site));
                code.extend(quote!(let #name = #value;));
                held = output.clone().map_or(Held::Stacked, |ty| Held::Local(ty, quote!(#name)));
            }
            _ => {}
        }
        code.extend(self.spans.then(|| quote!(__spans.reduce(#count);)));
        code.extend(plan.tell(reduction));
        let states =
            production.rhs[..real].iter().filter(|symbol| self.pushed.contains(symbol)).count();
        code.extend(
            (states > 0).then(|| number(states)).map(|states| quote!(__states.pop(#states);)),
        );
        for _ in 0..real {
            path.beneath =
                path.beneath.iter().flat_map(|state| self.entrances[state].1.clone()).collect();
        }
        code.extend(self.goto(production.lhs, held, path));
        code
    }

    fn goto(&mut self, lhs: NonterminalId, held: Held, mut path: Path) -> TokenStream {
        let top = path.pending.last().map(|&(state, _)| BitSet::from_iter([state]));
        let mut targets: Vec<(StateId, StateId)> = Vec::new();
        for state in top.as_ref().unwrap_or(&path.beneath).iter() {
            let mut transitions = self.table.states[state].transitions.iter();
            if let Some(&(_, to)) =
                transitions.find(|(symbol, _)| *symbol == Symbol::Nonterminal(lhs))
            {
                targets.push((state, to));
            }
        }
        let Some((_, last)) = targets.pop() else { return quote!(return __g::None;) };
        targets.retain(|&(_, to)| to != last);
        path.pending.push((last, held.clone()));
        if targets.is_empty() {
            return self.state(last, path);
        }
        let arms = targets.iter().map(|&(from, to)| (number(from.0), self.arm(to)));
        let arms: Vec<_> = arms.map(|(from, to)| quote!(#from => #to,)).collect();
        let value = match held {
            Held::Local(ty, value) => Some((self.stacks.of(&ty), value)),
            Held::Stacked => None,
        };
        let value = value.map(|(stack, value)| quote!(__g::push(&mut #stack, #value);));
        let push = self.is_pushed(last).then(|| {
            quote!(if !__states.push(__c, __state) {
                return __g::None;
            })
        });
        let last = self.arm(last);
        quote!(#value __state = match __states.top() { #(#arms)* _ => #last }; #push)
    }
}
