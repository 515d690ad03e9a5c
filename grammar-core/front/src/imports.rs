//! Finds the `use` lines of a grammar, for whoever can fetch their rules.
//!
//! A macro cannot look up a path, and the command has to open files. Either one puts what it finds
//! after the path, and the reader takes it from there:
//!
//! ```text
//! use crate::Sums @ "what tells these rules from all others" { rules Sums; sum ::= …; };
//! ```

use super::cursor::{self, Cursor};
use super::parse::lookahead;
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// A grammar's tokens, as far as `use` is concerned.
pub struct Outline {
    /// From `pub rules Name;`.
    pub rules: Option<RulesHeader>,
    /// The lines that have not been followed.
    pub imports: Vec<Import>,
    pub has_followed_any: bool,
}

pub struct RulesHeader {
    pub visibility: TokenStream,
    pub name: Ident,
}

pub struct Import {
    pub path: TokenStream,
    /// The grammar up to the end of the path, and from there on.
    pub before: TokenStream,
    pub after: TokenStream,
}

/// What goes after the path of a `use`, for the call that holds `rules`.
pub fn fetched(identity: &str, rules: TokenStream) -> TokenStream {
    let at = Punct::new('@', Spacing::Alone);
    let identity = Literal::string(identity);
    [TokenTree::from(at), identity.into(), Group::new(Delimiter::Brace, rules).into()]
        .into_iter()
        .collect()
}

pub fn outline(grammar: &TokenStream) -> Outline {
    let lexemes = cursor::lexemes(grammar.clone());
    let mut cursor = Cursor::new(&lexemes, Span::call_site());
    let rules = rules_header(cursor);
    let mut outline = Outline { rules, imports: Vec::new(), has_followed_any: false };
    while !cursor.is_end() {
        let start = lookahead::after_attributes(cursor);
        if let Some(end) = lookahead::after_import(start) {
            outline.has_followed_any |= end.is("@");
            if !end.is("@") && !lookahead::is_switched_off(cursor) {
                let after = end.rest().len();
                let (before, after) = split(grammar, lexemes.len() - after);
                outline.imports.push(Import {
                    path: cursor::stream(end.since(start.next())),
                    before,
                    after,
                });
            }
        }
        cursor = lookahead::after_statement(start);
    }
    outline
}

fn rules_header(cursor: Cursor) -> Option<RulesHeader> {
    let start = lookahead::after_attributes(cursor);
    let keyword = lookahead::after_visibility(start);
    let TokenTree::Ident(name) = &keyword.next().peek()?.tree else { return None };
    let visibility = cursor::stream(keyword.since(start));
    lookahead::is_rules_header(keyword).then(|| RulesHeader { visibility, name: name.clone() })
}

/// The trees that hold the first `count` lexemes, and the rest. Fragments of `macro_rules!` stay whole.
fn split(grammar: &TokenStream, count: usize) -> (TokenStream, TokenStream) {
    let mut trees = grammar.clone().into_iter();
    let mut before = Vec::new();
    let mut taken = 0;
    while taken < count
        && let Some(tree) = trees.next()
    {
        taken += cursor::lexemes(tree.clone().into()).len();
        before.push(tree);
    }
    (before.into_iter().collect(), trees.collect())
}
