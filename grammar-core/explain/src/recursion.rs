//! The error for left recursion under LL.

use super::facts::Facts;
use super::meaning::Original;
use super::{Fix, Report, conflict, edit, pairs, precedence, site, text};
use grammar_automata::bnf::{Bnf, ProductionId};
use grammar_automata::parser::Parser;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::{AlternativeRef, Class, Grammar, LrClass, RuleId};
use grammar_base::rewrite::{self, Rewritten};

/// The most alternatives of a cycle that are quoted.
const STEPS_SHOWN: usize = 8;
/// A rewrite of more bytes than this is of no help in a message.
const LONGEST_REWRITE: usize = 1_000;

pub(super) fn report(report: &mut Report, bnf: &Bnf, cycles: &[Vec<ProductionId>]) {
    let grammar = report.finder.grammar;
    let mut seen = Vec::new();
    for cycle in cycles {
        let mut steps: Vec<_> =
            cycle.iter().filter_map(|&p| bnf.productions[p].alternative).collect();
        steps.dedup_by_key(|step| step.rule);
        if steps.len() > 1 && steps[0].rule == steps[steps.len() - 1].rule {
            steps.pop();
        }
        let Some(&first) = steps.first() else { continue };
        // The instances of a template are one cause.
        let place = site::alternative(grammar, first).place;
        if !seen.contains(&place) && report.admit() {
            let fixes = fixes(report, first.rule, steps.len() == 1);
            let mut error = error(report, &steps);
            if fixes.is_empty() {
                error = error
                    .help("write the recursion as a repetition: `a ::= a x | y;` is `a ::= y x*;`");
            }
            report.add(error, None, fixes);
        }
        seen.push(place);
    }
    // Left recursion hides the other conflicts, which the rules that it does not touch will keep.
    if let Some((Rewritten { grammar, mut changed, .. }, parser)) =
        without_recursion(report, grammar)
    {
        changed.extend(
            cycles.iter().flatten().map(|&p| bnf.nonterminals[bnf.productions[p].lhs].rule),
        );
        conflict::report(report, &grammar, &parser, &changed);
    }
}

fn error(report: &Report, steps: &[AlternativeRef]) -> Diagnostic {
    let grammar = report.finder.grammar;
    let name = |step: &AlternativeRef| grammar.rules[step.rule].name.as_str();
    let first = name(&steps[0]);
    let class = grammar.class;
    let message =
        format!("`{first}` can start with itself, which {class} cannot parse (left recursion)");
    let error =
        Diagnostic::error("left-recursion", site::alternative(grammar, steps[0]).place, message);
    if steps.len() == 1 {
        let note =
            format!("the parser would start `{first}` again and again, without reading a token");
        return error.note(text::wrap(&note, ""));
    }
    let cycle: Vec<_> = steps.iter().map(name).chain([first]).collect();
    let round = cycle.join(" -> ");
    let mut note = text::wrap(
        &format!("the parser would go round `{round}` forever, without reading a token:"),
        "",
    );
    for (&step, next) in steps.iter().zip(&cycle[1..]).take(STEPS_SHOWN) {
        let quote = site::quote(grammar, step, None, report.line);
        note += &format!("\n  {}", text::wrap(&format!("{quote} can start with `{next}`"), "    "));
    }
    error.note(note)
}

fn fixes(report: &mut Report, rule: RuleId, is_direct: bool) -> Vec<Fix> {
    let grammar = report.finder.grammar;
    let mut fixes = Vec::new();
    if is_direct && grammar.rules[rule].operators.is_none() {
        fixes.extend(operators(report, rule));
    }
    if let Ok(rewritten) = rewrite::remove_left_recursion_at(grammar, rule) {
        let Rewritten { grammar: repeating, changed, dropped_actions } = rewritten;
        let factored = rewrite::left_factor_rule(&repeating, rule).grammar;
        let clean = [&repeating, &factored].into_iter().find(|g| is_clean(report, g, &changed));
        let advice = match (clean, dropped_actions.is_empty()) {
            (Some(_), true) => "write it as a repetition:",
            (Some(_), false) => "write it as a repetition, and loop over that in one action:",
            (None, _) => "write it as a repetition, which leaves other conflicts to settle:",
        };
        let works =
            clean.is_some() || fixes.is_empty() && without_recursion(report, &repeating).is_some();
        let fix = Fix::rewriting(advice, grammar, clean.unwrap_or(&repeating).clone());
        if works && (1..LONGEST_REWRITE).contains(&fix.code.len()) {
            // `#[operators]` is the better fix if it saves actions, or levels that are declared.
            let loses_nothing = dropped_actions.is_empty() && grammar.levels.is_empty();
            fixes.insert(if loses_nothing { 0 } else { fixes.len() }, fix);
        }
    }
    fixes.extend(report.finder.other_class(false));
    fixes.sort_by_key(|fix| fix.refused.is_some());
    fixes
}

fn operators(report: &mut Report, rule: RuleId) -> Option<Fix> {
    let grammar = report.finder.grammar;
    let mut marked = grammar.clone();
    let place = grammar.rules[rule].place;
    for instance in grammar.instances(rule) {
        marked.rules[instance].operators = Some(place);
    }
    let advice = "mark the rule `#[operators]`, which allows this recursion";
    if is_clean(report, &marked, &[rule]) {
        return Some(Fix::marking(format!("{advice}:"), grammar, marked));
    }
    let mut fix = precedence::fix(&marked, rule, report.line)?;
    fix.advice = format!("{advice}, and say how its operators group (a later line binds tighter):");
    fix.code.truncate(fix.code.len() - edit::show_changes(&marked, &fix.grammar).len());
    fix.code += &edit::show_changes(grammar, &fix.grammar);
    if !is_clean(report, &fix.grammar, &[rule]) {
        return None;
    }
    // A left-recursive grammar has no LL parser to compare with, and the levels mean the same to LR.
    let lalr = Class::Lr(LrClass::Lalr1);
    let after = report.finder.build(&Grammar { class: lalr, ..fix.grammar.clone() })?;
    let parser = report.finder.parser_in(lalr)?;
    let (bnf, own) = pairs::of_parser(parser);
    fix.checked(
        &Original { grammar, parser, facts: &Facts::new(grammar, bnf), own: &own, others: &[] },
        &after,
    )
}

/// Whether `rules` are free of left recursion and of conflicts, once all others are mended too.
fn is_clean(report: &mut Report, grammar: &Grammar, rules: &[RuleId]) -> bool {
    without_recursion(report, grammar).is_some_and(|(rewritten, parser)| {
        let (bnf, pairs) = pairs::of_parser(&parser);
        let choices = pairs.iter().map(|pair| &bnf.productions[pair.choices[0].production]);
        let troubled = choices.map(|choice| bnf.nonterminals[choice.lhs].rule);
        !troubled.chain(rewritten.changed).any(|rule| rules.contains(&rule))
    })
}

fn without_recursion(report: &mut Report, grammar: &Grammar) -> Option<(Rewritten, Parser)> {
    if report.finder.is_spent() {
        return None;
    }
    let rewritten = rewrite::remove_left_recursion(grammar).ok()?;
    let parser = report.finder.build(&rewritten.grammar)?;
    matches!(parser, Parser::Ll { .. }).then_some((rewritten, parser))
}
