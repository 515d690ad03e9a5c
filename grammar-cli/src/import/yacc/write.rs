//! The text of the `grammar!` call.

use super::names::Name;
use super::resolve::{Kind, Production, SymbolId, Yacc};
use crate::import::{Imported, Origin};
use grammar_core::ids::IdVec;
use grammar_core::model::ConflictCounts;
use std::collections::HashSet;
use std::ops::Range;

const WIDTH: usize = 100;

/// What is to be written.
pub struct Layout<'a> {
    pub yacc: &'a Yacc,
    pub names: IdVec<SymbolId, Name>,
    pub name: &'a str,
    pub lr_type: Option<&'a str>,
    pub rules: Vec<SymbolId>,
    /// Indexes into [`Yacc::levels`], in ascending order.
    pub levels: Vec<usize>,
    pub conflicts: ConflictCounts,
}

impl Layout<'_> {
    /// The file, and where in it the inside of the call is.
    pub fn write(&self) -> (Imported, Range<usize>) {
        let mut writer = Writer { layout: self, out: Imported::default() };
        writer.push("use grammar_runtime::grammar;\n\ngrammar! {\n");
        let start = writer.out.text.len();
        writer.header();
        writer.paragraph(Writer::tokens);
        writer.paragraph(Writer::levels);
        for &rule in &self.rules {
            writer.paragraph(|writer| writer.rule(rule));
        }
        let inside = start..writer.out.text.len();
        writer.push("}\n");
        (writer.out, inside)
    }

    /// The members of a level that a rule or a `%prec` mentions.
    pub fn members(&self, level: usize, precs: &HashSet<SymbolId>) -> Vec<SymbolId> {
        let members = self.yacc.levels[level].members.iter().copied();
        members
            .filter(|member| self.yacc.symbols[*member].is_used || precs.contains(member))
            .collect()
    }

    /// The tokens that stand after a `%prec`.
    pub fn precs(&self) -> HashSet<SymbolId> {
        let productions = self.rules.iter().flat_map(|&rule| &self.yacc.symbols[rule].productions);
        productions.filter_map(|&index| self.yacc.productions[index].prec).collect()
    }
}

struct Writer<'a> {
    layout: &'a Layout<'a>,
    out: Imported,
}

impl Writer<'_> {
    fn push(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    /// Puts a blank line before what `write` writes, if it writes anything.
    fn paragraph(&mut self, write: impl FnOnce(&mut Self)) {
        self.push("\n");
        let start = self.out.text.len();
        write(self);
        if self.out.text.len() == start {
            self.out.text.pop();
        }
    }

    fn traced(&mut self, original: &Range<usize>, write: impl FnOnce(&mut Self)) {
        let start = self.out.text.len();
        write(self);
        let converted = start..self.out.text.len();
        self.out.origins.push(Origin { converted, original: original.clone() });
    }

    fn symbol(&mut self, symbol: SymbolId, original: &Range<usize>) {
        let name = &self.layout.names[symbol].written;
        self.traced(original, |writer| writer.push(name));
    }

    /// A space, or a new line if `symbol` would not fit on this one.
    fn space_before(&mut self, symbol: SymbolId, indent: usize) {
        let column = self.out.text.rsplit('\n').next().map_or(0, str::len);
        match column + self.layout.names[symbol].written.len() + 2 > WIDTH {
            true => self.push(&format!("\n{:indent$}", "")),
            false => self.push(" "),
        }
    }

    fn header(&mut self) {
        let Layout { name, lr_type, conflicts, .. } = self.layout;
        let ConflictCounts { shift_reduce, reduce_reduce } = conflicts;
        if *conflicts != ConflictCounts::default() {
            let counts = format!("shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce}");
            self.push(&format!("    #[conflicts({counts})]\n"));
        }
        if *lr_type == Some("canonical-lr") {
            self.push("    #[canonical]\n");
        }
        let is_lr1 = matches!(lr_type, Some("ielr" | "canonical-lr"));
        let class = if is_lr1 { "LR(1)" } else { "LALR(1)" };
        self.push(&format!("    pub grammar {name}: {class};\n"));
    }

    fn tokens(&mut self) {
        let Layout { yacc, names, .. } = self.layout;
        let mut tokens: Vec<_> =
            yacc.symbols.entries().filter(|(_, s)| s.kind == Kind::Token).collect();
        tokens.sort_by_key(|(_, token)| token.range.start);
        for (id, token) in tokens {
            let Name { written, text: Some(text) } = &names[id] else { continue };
            if let Some(alias) = token.alias.as_ref().filter(|alias| !alias.is_empty()) {
                self.push(&format!("    #[label = {alias:?}]\n"));
            }
            let value = if text == written { String::new() } else { format!(" = {text:?}") };
            self.push("    ");
            self.traced(&token.range, |writer| writer.push(&format!("token {written}{value};")));
            self.push("\n");
        }
    }

    fn levels(&mut self) {
        let (layout, precs) = (self.layout, self.layout.precs());
        for &index in &layout.levels {
            let level = &layout.yacc.levels[index];
            self.push("    ");
            self.traced(&level.range, |writer| {
                writer.push(level.keyword);
                for member in layout.members(index, &precs) {
                    writer.space_before(member, 8);
                    writer.push(&layout.names[member].written);
                }
                writer.push(";");
            });
            self.push("\n");
        }
    }

    fn rule(&mut self, rule: SymbolId) {
        let yacc = self.layout.yacc;
        let symbol = &yacc.symbols[rule];
        self.push(if yacc.starts.contains(&rule) { "    pub " } else { "    " });
        self.symbol(rule, &symbol.range);
        for (nth, &index) in symbol.productions.iter().enumerate() {
            self.push(match (nth, symbol.productions.len()) {
                (0, 1) => " ::= ",
                (0, _) => "\n        ::= ",
                _ => "\n          | ",
            });
            self.alternative(&yacc.productions[index]);
        }
        self.push(";\n");
    }

    fn alternative(&mut self, production: &Production) {
        let Layout { yacc, names, levels, .. } = self.layout;
        let has_level = |token: &SymbolId| {
            yacc.symbols[*token].level.is_some_and(|level| levels.binary_search(&level).is_ok())
        };
        let last_token = production.rhs.iter().rfind(|&&it| yacc.symbols[it].kind == Kind::Token);
        let is_overridden = production.prec.is_some() || yacc.no_default_prec;
        if let Some(token) = production.prec.filter(has_level) {
            self.push(&format!("#[prec({})] ", names[token].written));
        } else if is_overridden && last_token.is_some_and(has_level) {
            self.push("#[prec()] ");
        }
        self.traced(&production.range, |writer| {
            if production.rhs.is_empty() {
                writer.push("()");
            }
            for (nth, &symbol) in production.rhs.iter().enumerate() {
                if nth > 0 {
                    writer.space_before(symbol, 16);
                }
                writer.symbol(symbol, &production.symbol_ranges[nth]);
            }
        });
    }
}
