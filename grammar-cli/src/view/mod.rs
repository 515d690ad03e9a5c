//! Sets and tables, laid out once for both the terminal and the report.

pub mod classes;
mod items;
pub mod ll;
pub mod lr;
pub mod operator;
pub mod room;
pub mod sets;

use crate::import::ebnf::plain_primes;
use grammar_core::bnf::{Bnf, NonterminalId, ProductionId, Role, Symbol};
use grammar_core::ids::{Id, IdVec};
use grammar_core::model::{Grammar, TokenId};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A table with more columns than this is shown as lists.
const GRID_COLUMNS: usize = 32;
/// A longer cell pushes the rest of its row along, and does not widen its column.
const COLUMN_WIDTH: usize = 60;

/// A titled table.
#[derive(Default)]
pub struct Grid {
    pub title: String,
    /// May be empty.
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub conflict: bool,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Cell { text: text.into(), conflict: false }
    }
}

impl Cell {
    /// More than one choice is a conflict.
    fn of_choices(choices: impl IntoIterator<Item = String>) -> Cell {
        let choices: Vec<_> = choices.into_iter().collect();
        Cell { text: choices.join("/"), conflict: choices.len() > 1 }
    }

    /// The text, as a terminal shows it.
    fn marked(&self) -> String {
        format!("{}{}", if self.conflict { "!" } else { "" }, self.text)
    }
}

impl Grid {
    pub fn new(title: impl Into<String>, header: &[&str]) -> Grid {
        let header = header.iter().map(|&name| name.to_owned()).collect();
        Grid { title: title.into(), header, rows: Vec::new() }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if !self.title.is_empty() {
            writeln!(out, "{}", self.title)?;
        }
        let header: Vec<_> = self.header.iter().map(Cell::from).collect();
        let mut rows: Vec<_> = self.rows.iter().collect();
        if !header.is_empty() {
            rows.insert(0, &header);
        }
        let mut widths = vec![0; rows.iter().map(|row| row.len()).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths[column] = widths[column].max(cell.marked().width().min(COLUMN_WIDTH));
        }
        for row in rows {
            let mut line = String::from(if self.title.is_empty() { "" } else { "  " });
            for (text, width) in row.iter().map(Cell::marked).zip(&widths) {
                line = line + &text + &" ".repeat(width.saturating_sub(text.width()) + 2);
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

pub fn write_grids(grids: impl IntoIterator<Item = Grid>, out: &mut dyn Write) -> io::Result<()> {
    for (index, grid) in grids.into_iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        grid.write(out)?;
    }
    Ok(())
}

pub fn token_name(grammar: &Grammar, token: TokenId) -> &str {
    if token == TokenId::END { "$" } else { &grammar.tokens[token].name }
}

/// Textbooks put the end of the input last.
fn end_last(token: &TokenId) -> u32 {
    token.0.wrapping_sub(1)
}

/// What the symbols and productions of a [`Bnf`] are called.
pub struct Names<'a> {
    pub grammar: &'a Grammar,
    pub bnf: &'a Bnf,
    nonterminals: IdVec<NonterminalId, String>,
}

impl<'a> Names<'a> {
    pub fn new(grammar: &'a Grammar, bnf: &'a Bnf) -> Self {
        let mut seen = HashMap::new();
        let nonterminals = bnf.nonterminals.iter().map(|nonterminal| {
            let name = &nonterminal.name;
            let name = match nonterminal.role {
                Role::Rule => name.clone(),
                Role::Start => start_name(name, grammar),
                Role::ListTail => format!("<more {name}>"),
                Role::Rest { .. } => format!("<rest of {name}>"),
                Role::Operand => format!("<{name} operand>"),
                Role::Operator => format!("<{name} operator>"),
                Role::OperatorLoop => format!("<{name} operators>"),
                Role::Group | Role::Optional | Role::List | Role::Suffix => format!("<{name}>"),
            };
            match *seen.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1) {
                1 => name,
                uses => format!("{name}#{uses}"),
            }
        });
        Names { grammar, bnf, nonterminals: nonterminals.collect() }
    }

    pub fn token(&self, token: TokenId) -> &'a str {
        token_name(self.grammar, token)
    }

    pub fn tokens(&self, tokens: impl IntoIterator<Item = TokenId>) -> Vec<&'a str> {
        let mut tokens: Vec<_> = tokens.into_iter().collect();
        tokens.sort_by_key(end_last);
        tokens.into_iter().map(|token| self.token(token)).collect()
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> &str {
        &self.nonterminals[nonterminal]
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Nonterminal(nonterminal) => self.nonterminal(nonterminal),
        }
    }

    pub fn production(&self, production: ProductionId) -> String {
        self.item(production, None)
    }

    pub fn item(&self, production: ProductionId, dot: Option<usize>) -> String {
        let production = &self.bnf.productions[production];
        let mut parts: Vec<_> = production.rhs.iter().map(|&symbol| self.symbol(symbol)).collect();
        match dot {
            Some(dot) => parts.insert(dot, "•"),
            None if parts.is_empty() => parts.push("ε"),
            None => {}
        }
        format!("{} ::= {}", self.nonterminal(production.lhs), parts.join(" "))
    }

    /// The tokens that rules mention, then the end of the input.
    fn columns(&self) -> Vec<TokenId> {
        let mut is_used = IdVec::filled(false, self.bnf.token_count);
        for symbol in self.bnf.productions.iter().flat_map(|production| &production.rhs) {
            if let Symbol::Token(token) = *symbol {
                is_used[token] = true;
            }
        }
        is_used.ids().filter(|&token| is_used[token]).chain([TokenId::END]).collect()
    }

    fn numbered(&self) -> impl Iterator<Item = ProductionId> {
        self.bnf.productions.ids().filter(|id| !self.bnf.starts.contains(id))
    }

    fn productions_grid(&self) -> Grid {
        let row = |id| vec![number(id).to_string().into(), self.production(id).into()];
        Grid { rows: self.numbered().map(row).collect(), ..Grid::new("Productions", &[]) }
    }

    fn productions_json(&self) -> Vec<Value> {
        let entry = |id| {
            let production = &self.bnf.productions[id];
            let rhs: Vec<_> = production.rhs.iter().map(|&symbol| self.symbol(symbol)).collect();
            json!({ "number": number(id), "lhs": self.nonterminal(production.lhs), "rhs": rhs })
        };
        self.numbered().map(entry).collect()
    }
}

/// `E'` for the rule that is added above `E`, with more primes if the grammar has an `E'` of its own.
fn start_name(rule: &str, grammar: &Grammar) -> String {
    let mut name = format!("{rule}'");
    while grammar.rules.iter().any(|other| plain_primes(&other.name) == plain_primes(&name)) {
        name.push('\'');
    }
    name
}

/// Productions are numbered from 1, as in textbooks.
fn number(production: ProductionId) -> usize {
    production.index() + 1
}
