//! Warnings for precedence lines, `#[greedy]` and `#[fork]` that settle no conflict.

use grammar_automata::parser::Parser;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::{Class, Grammar};

pub fn warnings(grammar: &Grammar, parser: &Parser) -> Vec<Diagnostic> {
    let (levels, greedy) = match parser {
        Parser::Lr { table, .. } => (&table.used_levels, &table.used_greedy),
        Parser::Ll { bnf, .. } | Parser::LeftRecursive { bnf, .. } => {
            (&bnf.used_levels, &bnf.used_greedy)
        }
    };
    let mut warnings = Vec::new();
    for (_, level) in grammar.levels.entries().filter(|(id, _)| !levels.contains(id)) {
        let message = "this precedence line settles no conflict";
        let mut warning = Diagnostic::warning("unused-precedence", level.place, message);
        if let Class::Ll(_) = grammar.class {
            warning = warning.note(format!(
                "under {}, precedence applies only in rules marked `#[operators]`",
                grammar.class
            ));
        }
        warnings.push(warning.help("remove it: the parser is the same without it"));
    }
    let marks = grammar.marks(|alternative| alternative.greedy, |item| item.greedy);
    warnings.extend(marks.into_iter().filter(|mark| !greedy.contains(mark)).map(|mark| {
        Diagnostic::warning("unused-greedy", mark, "this `#[greedy]` settles no conflict")
            .help("remove it: the next token always tells whether to go on here")
    }));
    if let Parser::Lr { table, .. } = parser {
        let marks = grammar.marks(|alternative| alternative.fork, |item| item.fork);
        warnings.extend(marks.into_iter().filter(|it| !table.used_forks.contains(it)).map(
            |mark| {
                Diagnostic::warning("unused-fork", mark, "this `#[fork]` settles no conflict")
                    .help("remove it: the next token is always enough to choose here")
            },
        ));
    }
    warnings
}
