//! The passes over a grammar, in order. The macro and the command both come through here.

use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::front::ParsedGrammar;
use crate::lexer::{self, Lexer};
use crate::model::Grammar;
use crate::outrun::outrun_tokens;
use crate::parser::Parser;
use crate::{check, explain, lower, lr};
use std::cell::LazyCell;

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

pub fn analyze(parsed: &ParsedGrammar) -> Analysis {
    analyze_with_lines(parsed, &|place| parsed.source.line(place))
}

/// For a grammar that was converted from another notation, where `line` knows the original.
pub fn analyze_with_lines(parsed: &ParsedGrammar, line: explain::Line) -> Analysis {
    let ParsedGrammar { grammar, diagnostics, .. } = parsed;
    let mut diagnostics = diagnostics.clone();
    let is_complete = !has_errors(&diagnostics);
    let checks = if is_complete { check::check(grammar) } else { Vec::new() };
    let is_sound = is_complete && !has_errors(&checks);
    diagnostics.extend(checks);

    // Patterns can be judged in a broken grammar too, but not whether they are ever needed.
    let (lexer, of_lexer) = lexer::build(grammar);
    diagnostics
        .extend(of_lexer.into_iter().filter(|d| is_complete || d.severity == Severity::Error));

    let mut parser = None;
    let mut causes = Vec::new();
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
    parsed.source.lints.apply(&mut diagnostics);
    Analysis { lexer, parser, diagnostics, causes }
}

/// Patterns that tie where the parser could take both, or that outrun another where it could not.
fn overlaps(grammar: &Grammar, lexer: &Lexer, parser: &Parser) -> Vec<Diagnostic> {
    let prefixes =
        LazyCell::new(|| lower::for_lr(grammar).ok().and_then(|bnf| lr::Prefixes::new(&bnf).ok()));
    let meet = |[a, b]: [_; 2]| prefixes.as_ref().is_none_or(|all| all.can_take_both(a, b));
    let ties = lexer.ties.iter().filter(|tie| meet(tie.tokens)).map(|tie| tie.error(grammar));
    ties.chain(outrun_tokens(grammar, lexer, parser.bnf(), &meet)).collect()
}
