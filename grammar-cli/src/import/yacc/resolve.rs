//! From spellings to symbols, and from a file to the part of it that can be used.

use super::parse::{File, Mention, Spelling};
use super::{ImportError, list};
use crate::import::is_chosen;
use grammar_core::ids::IdVec;
use std::collections::HashMap;
use std::ops::Range;

grammar_core::define_ids! {
    pub struct SymbolId;
}

pub const ERROR: SymbolId = SymbolId(0);
const END: SymbolId = SymbolId(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Token,
    Rule,
}

pub struct Symbol {
    pub spelling: Spelling,
    /// Its declaration, or else its first mention.
    pub range: Range<usize>,
    pub kind: Kind,
    pub alias: Option<String>,
    /// An index into [`Yacc::levels`].
    pub level: Option<usize>,
    /// For a rule, its useful productions, as indexes into [`Yacc::productions`].
    pub productions: Vec<usize>,
    /// Whether a start leads to it.
    pub is_used: bool,
}

pub struct Level {
    pub keyword: &'static str,
    pub members: Vec<SymbolId>,
    pub range: Range<usize>,
}

pub struct Production {
    pub lhs: SymbolId,
    pub rhs: Vec<SymbolId>,
    pub prec: Option<SymbolId>,
    pub range: Range<usize>,
    pub symbol_ranges: Vec<Range<usize>>,
}

#[derive(Default)]
pub struct Yacc {
    pub symbols: IdVec<SymbolId, Symbol>,
    pub levels: Vec<Level>,
    /// In Bison's order, in which the earlier one wins a conflict.
    pub productions: Vec<Production>,
    pub starts: Vec<SymbolId>,
    /// Whether an alternative has a level only by `%prec`.
    pub no_default_prec: bool,
    by_spelling: HashMap<Spelling, SymbolId>,
    errors: Vec<ImportError>,
}

impl Yacc {
    /// `start` is the rule that the user has chosen. With `errors`, the result is of no use.
    pub fn resolve(
        file: &File,
        start: Option<&str>,
        notes: &mut Vec<String>,
        errors: &mut Vec<ImportError>,
    ) -> Yacc {
        let mut yacc = Yacc { no_default_prec: file.no_default_prec, ..Yacc::default() };
        for name in ["error", "YYEOF", "YYUNDEF"] {
            let mention = Mention { spelling: Spelling::Name(name.to_owned()), range: 0..0 };
            yacc.define(&mention, Kind::Token);
        }
        yacc.by_spelling.insert(Spelling::Name("YYerror".to_owned()), ERROR);
        yacc.define_tokens(file);
        for rule in file.productions.iter().map(|p| &p.lhs).chain(&file.nonterminals) {
            yacc.define(rule, Kind::Rule);
        }
        // A `%prec` declares its token, even for the rules before it.
        for token in file.productions.iter().flat_map(|production| &production.prec) {
            yacc.define(token, Kind::Token);
        }
        for production in &file.productions {
            let resolved = Production {
                lhs: yacc.find(&production.lhs),
                rhs: production.rhs.iter().map(|symbol| yacc.find(symbol)).collect(),
                prec: production.prec.as_ref().map(|token| yacc.find(token)),
                range: production.range.clone(),
                symbol_ranges: production.rhs.iter().map(|s| s.range.clone()).collect(),
            };
            yacc.productions.push(resolved);
        }
        yacc.keep_productive();
        yacc.choose_starts(file, start);
        yacc.mark_used();
        yacc.note_losses(notes);
        errors.append(&mut yacc.errors);
        yacc
    }

    fn choose_starts(&mut self, file: &File, chosen: Option<&str>) {
        let heads = || {
            let all = file.productions.iter().map(|production| &production.lhs);
            all.filter_map(|lhs| {
                if let Spelling::Name(name) = &lhs.spelling { Some((name, lhs)) } else { None }
            })
        };
        let chosen = chosen.and_then(|chosen| {
            let exact = heads().find(|(name, _)| *name == chosen);
            exact.or_else(|| heads().find(|(name, _)| is_chosen(name, chosen)))
        });
        let starts = match chosen.or(heads().next().filter(|_| file.starts.is_empty())) {
            Some((_, only)) => std::slice::from_ref(only),
            None => &file.starts,
        };
        for start in starts {
            let id = self.find(start);
            if self.symbols[id].productions.is_empty() && self.errors.is_empty() {
                let fault = match self.symbols[id].kind {
                    Kind::Token => "is a token, so parsing cannot start at it",
                    Kind::Rule => "can never finish, so the grammar has no sentences",
                };
                self.refuse(start, id, fault);
            }
            self.starts.push(id);
        }
    }

    fn refuse(&mut self, mention: &Mention, symbol: SymbolId, fault: &str) {
        let message = format!("`{}` {fault}", self.show(symbol));
        self.errors.push(ImportError { range: mention.range.clone(), message });
    }

    /// As the file spells it.
    pub fn show(&self, symbol: SymbolId) -> String {
        match &self.symbols[symbol].spelling {
            Spelling::Name(name) => name.clone(),
            Spelling::Character(c) => format!("{c:?}"),
            Spelling::Text(text) => format!("{text:?}"),
            Spelling::MidRule(number) => format!("midrule_{number}"),
        }
    }

    fn define_tokens(&mut self, file: &File) {
        // A string may be used, even in `%token`, before the line that makes it an alias.
        let (aliased, plain): (Vec<_>, Vec<_>) =
            file.tokens.iter().partition(|declaration| declaration.alias.is_some());
        for declaration in aliased.into_iter().chain(plain) {
            if declaration.is_end {
                self.by_spelling.insert(declaration.token.spelling.clone(), END);
                self.symbols[END].spelling = declaration.token.spelling.clone();
            }
            let id = self.define(&declaration.token, Kind::Token);
            if let Some(alias) = &declaration.alias {
                self.by_spelling.entry(Spelling::Text(alias.clone())).or_insert(id);
                self.symbols[id].alias.get_or_insert_with(|| alias.clone());
            }
        }
        for (index, level) in file.levels.iter().enumerate() {
            let mut members = Vec::new();
            for member in &level.members {
                let id = self.define(member, Kind::Token);
                if self.symbols[id].level.replace(index).is_some() {
                    self.refuse(member, id, "is given a precedence twice");
                }
                members.push(id);
            }
            self.levels.push(Level { keyword: level.keyword, members, range: level.range.clone() });
        }
    }

    fn define(&mut self, mention: &Mention, kind: Kind) -> SymbolId {
        let id = *self.by_spelling.entry(mention.spelling.clone()).or_insert_with(|| {
            self.symbols.push(Symbol {
                spelling: mention.spelling.clone(),
                range: mention.range.clone(),
                kind,
                alias: None,
                level: None,
                productions: Vec::new(),
                is_used: false,
            })
        });
        if self.symbols[id].kind != kind {
            self.refuse(mention, id, "is used both as a token and as a rule");
        }
        id
    }

    /// A name that is unknown is reported once, and is a token from then on.
    fn find(&mut self, mention: &Mention) -> SymbolId {
        if let Some(&id) = self.by_spelling.get(&mention.spelling) {
            return id;
        }
        let id = self.define(mention, Kind::Token);
        if let Spelling::Name(_) = mention.spelling {
            self.refuse(mention, id, "has no rule and is not a `%token`");
        }
        id
    }

    /// Gives each rule those of its productions that can finish.
    fn keep_productive(&mut self) {
        let mut users = IdVec::filled(Vec::new(), self.symbols.len());
        let mut unknown = vec![0; self.productions.len()];
        for (index, production) in self.productions.iter().enumerate() {
            for &rule in production.rhs.iter().filter(|&&s| self.symbols[s].kind == Kind::Rule) {
                users[rule].push(index);
                unknown[index] += 1;
            }
        }
        let mut work: Vec<_> = (0..unknown.len()).filter(|&index| unknown[index] == 0).collect();
        while let Some(index) = work.pop() {
            let lhs = self.productions[index].lhs;
            self.symbols[lhs].productions.push(index);
            for user in std::mem::take(&mut users[lhs]) {
                unknown[user] -= 1;
                work.extend((unknown[user] == 0).then_some(user));
            }
        }
        self.symbols.iter_mut().for_each(|symbol| symbol.productions.sort_unstable());
    }

    fn mark_used(&mut self) {
        let mut work = self.starts.clone();
        while let Some(id) = work.pop() {
            let symbol = &mut self.symbols[id];
            if !std::mem::replace(&mut symbol.is_used, true) {
                work.extend(symbol.productions.iter().flat_map(|&p| &self.productions[p].rhs));
            }
        }
    }

    fn note_losses(&self, notes: &mut Vec<String>) {
        let unused = |kind| {
            let symbols = self.symbols.entries().filter(|(_, symbol)| !symbol.range.is_empty());
            let unused = symbols.filter(|(_, s)| s.kind == kind && !s.is_used && s.level.is_none());
            list(unused.map(|(id, _)| self.show(id)))
        };
        if let Some(rules) = unused(Kind::Rule) {
            notes.push(format!(
                "dropped useless rules, and the alternatives that use them: {rules}"
            ));
        }
        if let Some(tokens) = unused(Kind::Token) {
            notes.push(format!("dropped tokens that no rule uses: {tokens}"));
        }
        if self.symbols[END].is_used {
            let end = self.show(END);
            notes.push(format!(
                "`{end}` stood for the end of the input, and is now a token like any other: \
                 remove it from the rules, since a parser always reads to the end"
            ));
        }
    }
}
