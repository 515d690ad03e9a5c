//! The passes over a grammar, in order. The macro and the command both come through here.

use crate::bnf::{Bnf, ProductionId};
use crate::diagnostic::Diagnostic;
use crate::model::{Class, Grammar, LrClass};
use crate::{limits, ll, lower, lr};

/// A grammar's tables for its class, with their conflicts as data.
#[derive(Clone, Debug)]
pub enum Parser {
    Ll { bnf: Bnf, table: ll::Table },
    LeftRecursive { bnf: Bnf, cycles: Vec<Vec<ProductionId>> },
    Lr { bnf: Bnf, table: lr::Table },
}

impl Parser {
    /// Fails only at a limit of size.
    pub fn build(grammar: &Grammar) -> Result<Parser, Diagnostic> {
        match grammar.class {
            Class::Ll(k) => Self::build_ll(grammar, k),
            Class::Lr(class) => Self::build_lr(grammar, lower::for_lr(grammar)?, class),
        }
    }

    pub fn has_conflicts(&self) -> bool {
        match self {
            Parser::Ll { table, .. } => !table.conflicts.is_empty(),
            Parser::LeftRecursive { .. } => true,
            Parser::Lr { table, .. } => !table.conflicts.is_empty(),
        }
    }

    /// The grammar whose reductions the tables name.
    pub fn bnf(&self) -> &Bnf {
        match self {
            Parser::Ll { table, .. } => &table.bnf,
            Parser::LeftRecursive { bnf, .. } | Parser::Lr { bnf, .. } => bnf,
        }
    }

    fn build_ll(grammar: &Grammar, k: u8) -> Result<Parser, Diagnostic> {
        let bnf = lower::for_ll(grammar)?;
        let too_large = |nonterminal| {
            let at_fault: &crate::bnf::Nonterminal = &bnf.nonterminals[nonterminal];
            let message = format!("the lookahead sets of `{}` outgrow the limit", at_fault.name);
            Diagnostic::error("too-large", at_fault.place, message)
                .note(format!(
                    "LL({k}) analysis stops after {} steps, or {} rows of lookahead",
                    limits::LOOKAHEAD_STEPS,
                    limits::PARSER_STATES
                ))
                .help("use a smaller `k`, factor out what the alternatives share, or use `LALR(1)`")
        };
        match ll::build(&bnf, k) {
            Ok(table) if table.rows() > limits::PARSER_STATES => {
                let widest = bnf.nonterminals.ids().max_by_key(|&id| table.decisions[id].rows());
                Err(too_large(widest.expect("a grammar has a rule")))
            }
            Ok(table) => Ok(Parser::Ll { bnf, table }),
            Err(ll::Refusal::LeftRecursion(cycles)) => Ok(Parser::LeftRecursive { bnf, cycles }),
            Err(ll::Refusal::TooLarge { nonterminal }) => Err(too_large(nonterminal)),
        }
    }

    fn build_lr(grammar: &Grammar, bnf: Bnf, class: LrClass) -> Result<Parser, Diagnostic> {
        let canonical = grammar.options.canonical;
        match lr::build(grammar, &bnf, class, canonical) {
            Ok(table) => Ok(Parser::Lr { bnf, table }),
            Err(refusal) => {
                let message = format!("the {} parser needs {refusal}", grammar.class);
                Err(Diagnostic::error("too-large", grammar.class_place, message).help(
                    if canonical {
                        "remove `#[canonical]`: plain `LR(1)` takes the same grammars in far fewer states"
                    } else {
                        "split the grammar into smaller ones"
                    },
                ))
            }
        }
    }
}
