//! Parsers written out as code, with the lexer fused in: recursive descent for LL, and a jump for
//! each state of a small LR automaton.
//!
//! They look at the next byte, not the next token, wherever that settles a choice, and keep no
//! record for errors. The runtime's `Cursor` says what happens when they fail or go deep.

mod calls;
mod descent;
mod first_bytes;
mod scanner;
mod shift_reduce;
mod tokens;

use crate::actions::Actions;
use crate::context::number;
use crate::types::Stacks;
use crate::values::Plan;
use grammar_core::analysis::Parser;
use grammar_core::bnf::Bnf;
use grammar_core::lexer::Lexer;
use proc_macro2::TokenStream;
use quote::quote;
use tokens::Tokens;

pub struct FastParser {
    pub items: TokenStream,
    /// For each entry, an expression that parses it from the cursor `__c`, and gives an `Option`.
    pub entries: Vec<TokenStream>,
    /// Whether it calls `__build`.
    pub needs_builder: bool,
}

/// `None` if the grammar is too large, or if its tokens depend on more than the text.
pub fn generate(
    plan: &Plan,
    parser: &Parser,
    lexer: &Lexer,
    stacks: &Stacks,
) -> Option<FastParser> {
    let (options, lexicon) = (&plan.context.grammar.options, &plan.context.grammar.lexicon);
    let has_state =
        lexicon.indent.is_some() || lexicon.matchers.iter().any(|m| m.mode_change.is_some());
    if options.table || options.trace || has_state || lexer.depends_on_parser() {
        return None;
    }
    let mut tokens = Tokens::new(plan.context, lexer);
    let mut parser = match parser {
        Parser::Ll { table, .. } => descent::generate(plan, table, &mut tokens, stacks)?,
        Parser::Lr { table, .. } => shift_reduce::generate(plan, table, &mut tokens)?,
        Parser::LeftRecursive { .. } => return None,
    };
    parser.items.extend(tokens.items());
    for entry in &mut parser.entries {
        *entry = quote!(__c.at = __skip(__c, __c.at); #entry);
    }
    Some(parser)
}

/// Defines `__recognise(listener, entry, input) -> bool`: the same parser with no values or
/// actions. It says `false` for bad input, and also where it would have to go deep.
pub fn recogniser(plan: &Plan, parser: &Parser, lexer: &Lexer) -> Option<TokenStream> {
    let (context, bnf) = (&plan.context.for_listener(), &without_values(plan.bnf));
    let plan = Plan { context, bnf, actions: &Actions::default() };
    let FastParser { items, entries, .. } =
        generate(&plan, parser, lexer, &Stacks::new(context, bnf, false))?;
    let numbers = (0..entries.len()).map(number);
    let body = quote! {
        #items
        let __c = &mut __g::Cursor::new(&__TABLES, &__LEXER, __entry, __input);
        let __parsed = match __entry { #(#numbers => { #entries })* _ => __g::None };
        __parsed.is_some() && __c.at == __input.bytes.len()
    };
    let parameters = quote!(__entry: __g::usize, __input: __g::Input<'input>);
    Some(context.function(
        &quote::format_ident!("__recognise"),
        parameters,
        quote!(__g::bool),
        body,
    ))
}

fn without_values(bnf: &Bnf) -> Bnf {
    let mut bnf = bnf.clone();
    bnf.nonterminals.iter_mut().for_each(|nonterminal| nonterminal.ty = None);
    for reduction in bnf.reductions.iter_mut() {
        reduction.inputs.fill(None);
        (reduction.value, reduction.output) = (None, None);
    }
    bnf
}
