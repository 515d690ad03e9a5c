//! Precedence relations and functions.

use super::{Cell, Grid, token_name};
use crate::operator::{Functions, Node, Table};
use grammar_core::model::{Grammar, TokenId};
use serde_json::{Map, Value, json};

pub struct OperatorView<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// `None` while there are conflicts.
    functions: Option<Functions>,
}

impl<'a> OperatorView<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let functions = table.conflicts.is_empty().then(|| table.functions());
        OperatorView { grammar, table, functions }
    }

    pub fn grids(&self) -> Vec<Grid> {
        let tokens = &self.table.tokens;
        let header: Vec<_> = [""].into_iter().chain(tokens.iter().map(|&t| self.name(t))).collect();
        let mut relations = Grid::new("Relations", &header);
        for &left in tokens {
            let cells = tokens.iter().map(|&right| Cell::of_choices(self.signs(left, right)));
            relations.rows.push([self.name(left).into()].into_iter().chain(cells).collect());
        }
        let functions = self.functions.as_ref().map(|functions| match functions {
            Functions::Exist { f, g } => {
                let row = |(name, numbers): (&str, &Vec<usize>)| {
                    [name.into()]
                        .into_iter()
                        .chain(numbers.iter().map(|n| n.to_string().into()))
                        .collect()
                };
                let rows = [("f", f), ("g", g)].map(row).into();
                Grid { rows, ..Grid::new("Precedence functions", &header) }
            }
            Functions::Cycle(_) => {
                let rows = vec![vec![self.cycle().unwrap_or_default().into()]];
                Grid { rows, ..Grid::new("No precedence functions, because of this cycle", &[]) }
            }
        });
        [relations].into_iter().chain(functions).collect()
    }

    pub fn json(&self) -> Value {
        let tokens = &self.table.tokens;
        let relations = tokens.iter().map(|&left| {
            let related =
                tokens.iter().filter(|&&right| !self.table.between(left, right).is_empty());
            let row = related.map(|&right| (self.name(right), self.signs(left, right)));
            (self.name(left).to_owned(), row.collect())
        });
        let numbers = match &self.functions {
            Some(Functions::Exist { f, g }) => Some((f, g)),
            _ => None,
        };
        let mut json = json!({
            "tokens": tokens.iter().map(|&token| self.name(token)).collect::<Vec<_>>(),
            "relations": null,
            "f": numbers.map(|(f, _)| f),
            "g": numbers.map(|(_, g)| g),
            "cycle": self.cycle(),
        });
        // `json!` would copy the relations, and so double the memory.
        json["relations"] = relations.collect::<Map<_, _>>().into();
        json
    }

    fn cycle(&self) -> Option<String> {
        let Some(Functions::Cycle(steps)) = &self.functions else { return None };
        let show = |node| match node {
            Node::F(token) => format!("f({})", self.name(token)),
            Node::G(token) => format!("g({})", self.name(token)),
        };
        let chain =
            steps.iter().map(|&(node, relation)| format!("{} {} ", show(node), relation.sign()));
        Some(chain.chain([show(steps[0].0)]).collect())
    }

    fn signs(&self, left: TokenId, right: TokenId) -> Vec<String> {
        self.table.between(left, right).iter().map(|relation| relation.sign().to_owned()).collect()
    }

    fn name(&self, token: TokenId) -> &'a str {
        token_name(self.grammar, token)
    }
}
