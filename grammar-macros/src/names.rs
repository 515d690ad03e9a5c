//! The names of generated items. They come from the grammar, because they show up in backtraces
//! and profiles.

use grammar_core::bnf::{Bnf, NonterminalId, Role};
use grammar_core::ids::{Id, IdVec};
use grammar_core::model::{AlternativeRef, Grammar, RuleId, Token, TokenId, TokenSet};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;

const PUNCTUATION: [(char, &str); 34] = [
    ('!', "BANG"),
    ('"', "QUOTE"),
    ('#', "HASH"),
    ('$', "DOLLAR"),
    ('%', "PERCENT"),
    ('&', "AND"),
    ('\'', "APOSTROPHE"),
    ('(', "LPAREN"),
    (')', "RPAREN"),
    ('*', "STAR"),
    ('+', "PLUS"),
    (',', "COMMA"),
    ('-', "MINUS"),
    ('.', "DOT"),
    ('/', "SLASH"),
    (':', "COLON"),
    (';', "SEMICOLON"),
    ('<', "LESS"),
    ('=', "EQUALS"),
    ('>', "GREATER"),
    ('?', "QUESTION"),
    ('@', "AT"),
    ('[', "LBRACKET"),
    ('\\', "BACKSLASH"),
    (']', "RBRACKET"),
    ('^', "CARET"),
    ('`', "BACKTICK"),
    ('{', "LBRACE"),
    ('|', "BAR"),
    ('}', "RBRACE"),
    ('~', "TILDE"),
    ('\n', "LF"),
    ('\r', "CR"),
    (' ', "SPACE"),
];

/// A pattern for more tokens than this is written as ranges of numbers, which compile faster.
const MAX_NAMED: usize = 16;

/// A word for each token, such as `NUMBER`, `while` or `LESS_EQUALS`.
pub struct TokenNames(IdVec<TokenId, String>);

impl TokenNames {
    pub fn new(grammar: &Grammar) -> Self {
        let mut names = IdVec::new();
        let mut taken = HashSet::new();
        for (id, token) in grammar.tokens.entries() {
            let mut name = if id == TokenId::END { "END".to_owned() } else { word_for(token) };
            while !taken.insert(name.clone()) {
                name = format!("{name}_{}", id.0);
            }
            names.push(name);
        }
        TokenNames(names)
    }

    pub fn word(&self, token: TokenId) -> &str {
        &self.0[token]
    }

    /// The constant that holds the kind of `token`.
    pub fn kind(&self, token: TokenId) -> Ident {
        format_ident!("__TOKEN_{}", self.0[token])
    }

    /// A pattern for the kinds of `tokens`, of which there are some.
    pub fn pattern(&self, tokens: &TokenSet) -> TokenStream {
        if tokens.len() > MAX_NAMED {
            return number_pattern(&tokens.iter().map(Id::index).collect::<Vec<_>>());
        }
        let kinds = tokens.iter().map(|token| self.kind(token));
        quote!(#(#kinds)|*)
    }

    pub fn definitions(&self) -> TokenStream {
        let kinds = self.0.ids().map(|token| self.kind(token));
        let numbers = self.0.ids().map(|token| number(token.0));
        quote!(#(const #kinds: __g::u16 = #numbers;)*)
    }
}

fn word_for(token: &Token) -> String {
    match &token.literal {
        _ if !token.name.contains(['"', '\'']) => identifier_part(&token.name),
        None => "PATTERN".to_owned(),
        Some(text) if text.contains(char::is_alphanumeric) => identifier_part(text),
        Some(text) => {
            let word = |c| PUNCTUATION.iter().find(|(mark, _)| *mark == c).map_or("X", |it| it.1);
            text.chars().take(4).map(word).collect::<Vec<_>>().join("_")
        }
    }
}

/// The start of `text`, with `_` for each character that is no ASCII letter or digit.
pub fn identifier_part(text: &str) -> String {
    text.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}

/// `verb` and a rule's name, such as `__parse_expr`. Where that might not be unique, the `number`
/// of the thing comes in between.
fn for_rule(grammar: &Grammar, verb: &str, rule: RuleId, number: Option<u32>) -> String {
    let name = &grammar.rules[rule].name;
    let part = identifier_part(name);
    match number.or((part != *name).then_some(rule.0)) {
        Some(number) => format!("__{verb}{number}_{part}"),
        None => format!("__{verb}_{part}"),
    }
}

pub fn action(grammar: &Grammar, alternative: AlternativeRef) -> Ident {
    format_ident!("{}_{}", for_rule(grammar, "action", alternative.rule, None), alternative.index)
}

/// The function that does the reduction `number`, which stands in `rule`.
pub fn reduction(grammar: &Grammar, rule: RuleId, number: u32) -> Ident {
    format_ident!("{}", for_rule(grammar, "reduce", rule, Some(number)))
}

/// The function of recursive descent for `id`.
pub fn nonterminal(grammar: &Grammar, bnf: &Bnf, id: NonterminalId) -> Ident {
    let nonterminal = &bnf.nonterminals[id];
    let suffix = match nonterminal.role {
        Role::Group => "_group",
        Role::Optional => "_option",
        Role::List => "_list",
        Role::Operator => "_operator",
        Role::Operand => "_operand",
        _ => "",
    };
    let number = (id.0 != nonterminal.rule.0).then_some(id.0);
    format_ident!("{}{suffix}", for_rule(grammar, "parse", nonterminal.rule, number))
}

/// A number whose type is left to inference.
pub fn number(value: impl TryInto<usize>) -> Literal {
    Literal::usize_unsuffixed(value.try_into().unwrap_or(usize::MAX))
}

/// Ascending numbers as inclusive ranges.
pub fn ranges(numbers: &[usize]) -> Vec<(usize, usize)> {
    numbers.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
}

/// A pattern for ascending `numbers`, each written by `literal`.
pub fn range_pattern(numbers: &[usize], literal: fn(usize) -> Literal) -> TokenStream {
    let ranges =
        ranges(numbers).into_iter().map(|(low, high)| match (literal(low), literal(high)) {
            (only, _) if low == high => quote!(#only),
            (low, high) => quote!(#low..=#high),
        });
    quote!(#(#ranges)|*)
}

pub fn number_pattern(numbers: &[usize]) -> TokenStream {
    range_pattern(numbers, number)
}
