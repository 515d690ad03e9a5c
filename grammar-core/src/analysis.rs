//! The passes over a grammar, in order. The macro and the command both come through here.

use crate::bnf::{Bnf, Nonterminal, NonterminalId, ProductionId, Role, Sets, Symbol};
use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::front::Reading;
use crate::lexer::{self, Lexer};
use crate::model::{Class, Grammar, LrClass};
use crate::{check, digraph, explain, limits, ll, lower, lr};
use std::cell::LazyCell;
use std::collections::HashSet;

/// All that is known about a grammar. A pass that an earlier one's errors rule out leaves `None`.
pub struct Analysis {
    /// Also `None` for `extern` tokens.
    pub lexer: Option<Lexer>,
    pub parser: Option<Parser>,
    /// The reader's included.
    pub diagnostics: Vec<Diagnostic>,
    /// The examples and fixes behind the errors for conflicts.
    pub causes: Vec<explain::Cause>,
}

pub fn analyze(reading: &Reading) -> Analysis {
    analyze_with_lines(reading, &|place| reading.source.line(place))
}

/// For a grammar that was converted from another notation, where `line` knows the original.
pub fn analyze_with_lines(reading: &Reading, line: explain::Line) -> Analysis {
    let Reading { grammar, diagnostics, .. } = reading;
    let mut diagnostics = diagnostics.clone();
    let is_complete = !has_errors(&diagnostics);
    let checks = if is_complete { check::check(grammar) } else { Vec::new() };
    let is_sound = is_complete && !has_errors(&checks);
    diagnostics.extend(checks);

    // Patterns can be judged in a broken grammar too, but not whether they are ever needed.
    let (lexer, of_lexer) = lexer::build(grammar);
    diagnostics
        .extend(of_lexer.into_iter().filter(|d| is_complete || d.severity == Severity::Error));

    let (mut parser, mut causes) = (None, Vec::new());
    match is_sound.then(|| Parser::build(grammar)) {
        None => {}
        Some(Err(too_large)) => diagnostics.push(too_large),
        Some(Ok(built)) => {
            diagnostics.extend(lexer.iter().flat_map(|lexer| overlaps(grammar, lexer, &built)));
            let explanation = explain::explain(grammar, &built, line);
            diagnostics.extend(explanation.diagnostics);
            causes = explanation.causes;
            parser = Some(built.without_unused_lists(grammar));
        }
    }
    reading.source.lints.apply(&mut diagnostics);
    Analysis { lexer, parser, diagnostics, causes }
}

/// Patterns that tie where the parser could take both, or that outrun another where it could not.
fn overlaps(grammar: &Grammar, lexer: &Lexer, parser: &Parser) -> Vec<Diagnostic> {
    let prefixes =
        LazyCell::new(|| lower::for_lr(grammar).ok().and_then(|bnf| lr::Prefixes::new(&bnf).ok()));
    let meet = |[a, b]: [_; 2]| prefixes.as_ref().is_none_or(|all| all.can_take_both(a, b));
    let ties = lexer.ties.iter().filter(|tie| meet(tie.tokens)).map(|tie| tie.error(grammar));
    ties.chain(lexer::outrun_tokens(grammar, lexer, parser.bnf(), &meet)).collect()
}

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
        let (Class::Lr(class), false) = (grammar.class, self.has_conflicts() || self.has_forks())
        else {
            return self;
        };
        if !self.bnf().nonterminals.iter().any(|it| it.role == Role::List && it.ty.is_some()) {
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
