//! Item sets with ACTION and GOTO, and the automaton for Graphviz.

use super::items::{self, Lookaheads};
use super::room::{Medium, Room};
use super::{Cell, GRID_COLUMNS, Grid, Names, number};
use grammar_core::bitset::BitSet;
use grammar_core::bnf::{Bnf, NonterminalId, Symbol};
use grammar_core::lr::{Action, StateId, Table};
use grammar_core::model::{Class, Grammar, LrClass, TokenId, TokenSet};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};

/// With more productions than this, a state shows only its kernel and its finished items.
const CLOSURE_PRODUCTIONS: usize = 100;

pub struct LrView<'a> {
    names: Names<'a>,
    table: &'a Table,
    /// Under LR(1), where they are what tells two states apart.
    lookaheads: Option<Lookaheads<'a>>,
}

impl<'a> LrView<'a> {
    pub fn new(grammar: &'a Grammar, bnf: &'a Bnf, table: &'a Table) -> Self {
        let lookaheads =
            (grammar.class == Class::Lr(LrClass::Lr1)).then(|| Lookaheads::new(bnf, table));
        LrView { names: Names::new(grammar, bnf), table, lookaheads }
    }

    /// They are made one at a time, since all together may not fit in memory.
    pub fn grids(&self) -> impl Iterator<Item = Grid> {
        let (tokens, nonterminals) = (self.names.columns(), self.goto_columns());
        let is_narrow = tokens.len() + nonterminals.len() <= GRID_COLUMNS;
        let states = self.table.states.ids().map(move |state| {
            if is_narrow { self.items_grid(state, true) } else { self.state_grid(state) }
        });
        let actions = is_narrow.then(|| self.action_grid(&tokens, &nonterminals));
        [self.productions_grid()].into_iter().chain(states).chain(actions)
    }

    pub fn productions_grid(&self) -> Grid {
        self.names.productions_grid()
    }

    fn items_grid(&self, state: StateId, with_lookahead: bool) -> Grid {
        let rows =
            self.items(state, with_lookahead).into_iter().map(|item| vec![item.into()]).collect();
        Grid { rows, ..Grid::new(format!("State {}", state.0), &[]) }
    }

    /// The items of `state`, then each of its actions with the symbols that call for it.
    pub fn state_grid(&self, state: StateId) -> Grid {
        let mut grid = self.items_grid(state, false);
        let (mut shifts, mut others) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for (token, actions) in self.actions(state) {
            match actions[..] {
                [Action::Shift(to)] => shifts.push(format!("{} {}", self.names.token(token), to.0)),
                _ => {
                    let labels: Vec<_> = actions.iter().map(|&action| self.label(action)).collect();
                    others.entry(labels).or_default().push(token);
                }
            }
        }
        let gotos =
            self.gotos(state).map(|(to, s)| format!("{} {}", self.names.nonterminal(to), s.0));
        for (verb, moves) in [("shift", shifts), ("goto", gotos.collect())] {
            if !moves.is_empty() {
                grid.rows.push(vec![format!("{verb}: {}", moves.join(", ")).into()]);
            }
        }
        for (labels, tokens) in others {
            let Cell { text, conflict } = Cell::of_choices(labels);
            let text = format!("{text} on {}", self.names.tokens(tokens).join(", "));
            grid.rows.push(vec![Cell { text, conflict }]);
        }
        grid
    }

    fn action_grid(&self, tokens: &[TokenId], nonterminals: &[NonterminalId]) -> Grid {
        let mut grid = Grid::new("ACTION and GOTO", &["state"]);
        grid.header.extend(tokens.iter().map(|&token| self.names.token(token).to_owned()));
        grid.header.extend(nonterminals.iter().map(|&id| self.names.nonterminal(id).to_owned()));
        for state in self.table.states.ids() {
            let (actions, gotos) = (self.actions(state), BTreeMap::from_iter(self.gotos(state)));
            let mut row = vec![Cell::from(state.0.to_string())];
            row.extend(tokens.iter().map(|token| {
                Cell::of_choices(actions.get(token).into_iter().flatten().map(|&a| self.label(a)))
            }));
            let goto = |id| Cell::of_choices(gotos.get(id).map(|to| to.0.to_string()));
            row.extend(nonterminals.iter().map(goto));
            grid.rows.push(row);
        }
        grid
    }

    /// `None` if it would take too much memory.
    pub fn json(&self) -> Option<Value> {
        let (mut states, mut room) = (Vec::new(), Room::new(Medium::Json));
        for state in self.table.states.ids() {
            let labels =
                |actions: Vec<Action>| actions.into_iter().map(|it| self.label(it)).collect();
            let actions = self.actions(state).into_iter();
            let actions: Map<_, _> = actions
                .map(|(token, all)| (self.names.token(token).to_owned(), labels(all)))
                .collect();
            let gotos: Map<_, _> = self
                .gotos(state)
                .map(|(id, to)| (self.names.nonterminal(id).to_owned(), to.0.into()))
                .collect();
            let items = self.items(state, true);
            let strings = items.iter().chain(actions.keys()).chain(gotos.keys());
            room.take(strings.map(String::as_str))?;
            states.push(json!({ "items": items, "action": actions, "goto": gotos }));
        }
        let mut json = json!({ "productions": self.names.productions_json() });
        json["states"] = states.into();
        Some(json)
    }

    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph \"{}\" {{", dot_text(&self.names.grammar.name))?;
        writeln!(out, "  rankdir=LR;\n  node [shape=box, fontname=monospace];")?;
        writeln!(out, "  edge [fontname=monospace];")?;
        for (id, state) in self.table.states.entries() {
            let items: String =
                self.items(id, true).iter().map(|item| dot_text(item) + "\\l").collect();
            let in_conflict = self.table.conflicts.iter().any(|conflict| conflict.state == id);
            let style = if in_conflict { ", color=red, penwidth=2, xlabel=conflict" } else { "" };
            writeln!(out, "  {0} [label=\"State {0}\\n{items}\"{style}];", id.0)?;
            for &(symbol, to) in &state.transitions {
                let style = if matches!(symbol, Symbol::Token(_)) { "" } else { ", style=dashed" };
                let label = dot_text(self.names.symbol(symbol));
                writeln!(out, "  {} -> {} [label=\"{label}\"{style}];", id.0, to.0)?;
            }
        }
        writeln!(out, "}}")
    }

    /// Under LR(1) every item has a lookahead. Otherwise only a finished one has, if `with_lookahead`.
    fn items(&self, id: StateId, with_lookahead: bool) -> Vec<String> {
        let (bnf, state) = (self.names.bnf, &self.table.states[id]);
        let mut lookaheads = self.lookaheads.iter().flat_map(|all| all.of(id));
        let mut lines = Vec::new();
        for (index, item) in items::closure(bnf, state).into_iter().enumerate() {
            let mut lookahead: Option<TokenSet> = lookaheads.next().map(|(_, tokens)| tokens);
            let is_finished = item.rest(bnf).is_empty();
            if is_finished && with_lookahead {
                let reduction = state.reductions.iter().find(|(it, _)| *it == item.production);
                lookahead = Some(reduction.map(|(_, tokens)| tokens.clone()).unwrap_or_default());
            }
            if is_finished
                || index < state.kernel.len()
                || bnf.productions.len() <= CLOSURE_PRODUCTIONS
            {
                let text = self.names.item(item.production, Some(item.dot as usize));
                lines.push(match lookahead {
                    Some(tokens) => {
                        format!("{text}  [{}]", self.names.tokens(tokens.iter()).join(", "))
                    }
                    None => text,
                });
            }
        }
        lines
    }

    /// In a conflict, the action that yacc would take comes first. In a fork, the one that wins does.
    fn actions(&self, state: StateId) -> BTreeMap<TokenId, Vec<Action>> {
        let settled = self.table.actions[state].iter();
        let mut actions: BTreeMap<_, _> = settled.map(|&(token, one)| (token, vec![one])).collect();
        for conflict in self.table.conflicts.iter().filter(|conflict| conflict.state == state) {
            let choices = actions.entry(conflict.token).or_default();
            for action in conflict.reductions.iter().copied().map(Action::Reduce) {
                choices.extend((!choices.contains(&action)).then_some(action));
            }
        }
        let forks = self.table.forks_in(state).iter();
        actions.extend(forks.map(|fork| (fork.conflict.token, fork.choices.clone())));
        actions
    }

    fn label(&self, action: Action) -> String {
        match action {
            Action::Shift(state) => format!("s{}", state.0),
            Action::Reduce(start) if self.names.bnf.starts.contains(&start) => "acc".to_owned(),
            Action::Reduce(production) => format!("r{}", number(production)),
            Action::Error => "err".to_owned(),
        }
    }

    fn gotos(&self, state: StateId) -> impl Iterator<Item = (NonterminalId, StateId)> {
        self.table.states[state].transitions.iter().filter_map(|&(symbol, to)| match symbol {
            Symbol::Nonterminal(nonterminal) => Some((nonterminal, to)),
            Symbol::Token(_) => None,
        })
    }

    fn goto_columns(&self) -> Vec<NonterminalId> {
        let all = self.table.states.ids().flat_map(|state| self.gotos(state));
        all.map(|(nonterminal, _)| nonterminal).collect::<BitSet<_>>().iter().collect()
    }
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted string.
fn dot_text(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
}
