//! Builds the parser of the class that a grammar names.

use crate::bnf::{Bnf, Nonterminal, NonterminalId, ProductionId, Role, Sets, Symbol};
use crate::{ll, lower, lr};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::{Class, Grammar, LrClass};
use grammar_base::{digraph, limits};
use std::collections::HashSet;

/// A grammar's tables for its class, with their conflicts as data.
#[derive(Clone, Debug)]
pub enum Parser {
    Ll { bnf: Bnf, table: ll::Table },
    LeftRecursive { bnf: Bnf, cycles: Vec<Vec<ProductionId>> },
    Lr { bnf: Bnf, table: lr::Table },
}

impl Parser {
    /// Fails at a limit of size, or if forks could go round for ever.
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

    pub fn has_forks(&self) -> bool {
        matches!(self, Parser::Lr { table, .. } if !table.forks.is_empty())
    }

    /// The grammar whose reductions the tables name.
    pub fn bnf(&self) -> &Bnf {
        match self {
            Parser::Ll { table, .. } => &table.bnf,
            Parser::LeftRecursive { bnf, .. } | Parser::Lr { bnf, .. } => bnf,
        }
    }

    /// The same parser building no list that nothing uses, if that costs no conflict.
    pub fn without_unused_lists(self, grammar: &Grammar) -> Parser {
        let Class::Lr(class) = grammar.class else { return self };
        let builds_lists =
            self.bnf().nonterminals.iter().any(|it| it.role == Role::List && it.ty.is_some());
        if !builds_lists || self.has_conflicts() || self.has_forks() {
            return self;
        }
        let lean = lower::for_lr_with_unused_lists_apart(grammar);
        let lean = lean.and_then(|bnf| Self::build_lr(grammar, bnf, class).ok());
        lean.filter(|lean| !lean.has_conflicts() && !lean.has_forks() && !lean.has_rival_lists())
            .unwrap_or(self)
    }

    /// Whether some state starts two lists with the same first item. Precedence could choose
    /// between them silently, where one shared list has no choice to make.
    fn has_rival_lists(&self) -> bool {
        let Parser::Lr { bnf, table } = self else { return false };
        table.states.iter().any(|state| {
            let mut firsts = state.transitions.iter().filter_map(|&(symbol, _)| match symbol {
                Symbol::Nonterminal(list) if bnf.nonterminals[list].role == Role::List => {
                    Some(&bnf.productions[bnf.nonterminals[list].productions[0]].rhs)
                }
                _ => None,
            });
            let mut seen = HashSet::new();
            !firsts.all(|first| seen.insert(first))
        })
    }

    fn build_ll(grammar: &Grammar, k: u8) -> Result<Parser, Diagnostic> {
        let bnf = lower::for_ll(grammar)?;
        let too_large = |nonterminal| {
            let at_fault: &Nonterminal = &bnf.nonterminals[nonterminal];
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
            Ok(mut table) => {
                lr::make_forks(grammar, &bnf, &mut table);
                if !table.forks.is_empty() {
                    refuse_cycles(grammar, &bnf)?;
                }
                Ok(Parser::Lr { bnf, table })
            }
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

fn refuse_cycles(grammar: &Grammar, bnf: &Bnf) -> Result<(), Diagnostic> {
    let cyclic = digraph::on_cycles(&bnf.derives_alone(&Sets::new(bnf)));
    let Some(&first) = cyclic.iter().min() else { return Ok(()) };
    let rule = &grammar.rules[bnf.nonterminals[NonterminalId(first)].rule];
    let message = format!("`{}` can consist of just itself, which no fork can follow", rule.name);
    Err(Diagnostic::error("cyclic-rule", rule.place, message)
        .note("whatever it matches has endlessly many readings")
        .help("let each way back to it take at least one token"))
}
