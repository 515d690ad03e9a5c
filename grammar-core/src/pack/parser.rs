//! The parts of a parser's table that every class has.

use super::{ll, lr};
use crate::bnf::{Bnf, Shortest, Symbol};
use crate::model::{Grammar, RuleId, Token, TokenId};
use crate::parser::Parser;
use grammar_tables::parser::{self as format, Frame, Header, ParserTableBuf, Reduction};

const DEFAULT_MAX_DEPTH: u32 = 256;
/// Small enough for the 128 KiB that some C libraries give a thread.
const DEFAULT_MAX_STACK: u32 = 64 * 1024;
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// `None` for a left-recursive grammar.
pub fn parser(grammar: &Grammar, parser: &Parser) -> Option<Vec<u8>> {
    let mut out = common(grammar, parser.bnf());
    match parser {
        Parser::Ll { table, .. } => ll::fill(grammar, table, &mut out),
        Parser::Lr { bnf, table } => lr::fill(grammar, bnf, table, &mut out),
        Parser::LeftRecursive { .. } => return None,
    }
    let mut bytes = Vec::new();
    out.write(&mut bytes);
    Some(bytes)
}

fn common(grammar: &Grammar, bnf: &Bnf) -> ParserTableBuf {
    let mut out = ParserTableBuf::default();
    out.header.push(Header {
        max_depth: grammar.options.max_depth.unwrap_or(DEFAULT_MAX_DEPTH),
        max_stack: grammar.options.max_stack.unwrap_or(DEFAULT_MAX_STACK),
        eof: bnf.eof.map(|eof| eof.0 as u16),
        has_error_rules: bnf.mentions(TokenId::ERROR),
        may_loop: false,
    });
    for (id, token) in grammar.tokens.entries() {
        out.names.push(&if id == TokenId::END {
            "end of input".into()
        } else {
            token.description()
        });
        out.tokens.push(traits(grammar, token));
    }
    for reduction in bnf.reductions.iter() {
        let first_inlined = out.inlined.len() as u32;
        for inlined in &reduction.inlined {
            let end = inlined.slots.end as u32;
            let parts = inlined.parts as u32;
            out.inlined.push(format::Inlined {
                rule: inlined.alternative.rule.0 as u16,
                end,
                parts,
            });
        }
        out.reductions.push(Reduction {
            slots: reduction.inputs.len() as u32,
            rule: reduction.node.map(|rule| rule.0 as u16),
            ends_item: reduction.ends_item,
            has_inlined: !reduction.inlined.is_empty(),
        });
        out.inlined_starts.push(first_inlined);
    }
    out.inlined_starts.push(out.inlined.len() as u32);
    if out.inlined.is_empty() {
        out.inlined_starts.clear();
    }
    out
}

fn traits(grammar: &Grammar, token: &Token) -> format::Token {
    let text = token.literal.as_deref();
    let kind_of = |text| grammar.tokens.iter().position(|it| it.literal.as_deref() == Some(text));
    let pair = BRACKETS.iter().find(|(opener, _)| text == Some(opener));
    format::Token {
        is_literal: text.is_some(),
        closer: pair.and_then(|(_, closer)| kind_of(closer)).map(|kind| kind as u16),
        is_closer: BRACKETS.iter().any(|(_, closer)| text == Some(closer)),
    }
}

/// A production of `rule` that has `rest` still to read.
pub(super) fn frame(shortest: &Shortest, rule: Option<RuleId>, rest: &[Symbol]) -> Frame {
    let needs = shortest.first_token(rest).unwrap_or(TokenId::END);
    let cost = shortest.length(rest).min(u16::MAX.into()) as u16;
    Frame { rule: rule.map(|rule| rule.0 as u16), cost, needs: needs.0 as u16 }
}
