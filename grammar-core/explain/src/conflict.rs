//! The error for a choice that the parser cannot make.

use super::example::{Example, Label, Likeness, Reading, Tree};
use super::facts::Facts;
use super::fix::{Case, Fix};
use super::meaning::{Effect, Original};
use super::pairs::{self, ConflictPair, Group, Kind};
use super::parses::AtConflict;
use super::search::{self, Query, Step};
use super::site::{self, Site};
use super::{Line, Report, draw, precedence, text};
use grammar_automata::bnf::Role;
use grammar_automata::parser::Parser;
use grammar_base::diagnostic::{Diagnostic, Note};
use grammar_base::model::{Class, Grammar, LrClass, Place, RuleId, TokenId, TokenSet};
use std::collections::{BTreeSet, HashSet, VecDeque};

/// How many pairs of a cause are searched for an ambiguity, each with half the steps of the last.
const PAIRS_TRIED: usize = 4;

/// Reports the conflicts of `parser`, except those in the rules to `skip`.
pub(super) fn report(report: &mut Report, grammar: &Grammar, parser: &Parser, skip: &[RuleId]) {
    let (bnf, mut pairs) = pairs::of_parser(parser);
    if pairs.is_empty() {
        return;
    }
    let signatures = |pairs: &[ConflictPair]| -> HashSet<_> {
        pairs.iter().flat_map(|pair| pair.signatures(bnf)).collect()
    };
    let facts = Facts::new(grammar, bnf);
    let all = signatures(&pairs);
    pairs.retain(|c| !skip.contains(&bnf.nonterminals[facts.lhs(c.choices[0].production)].rule));
    let mut groups = VecDeque::from(pairs::group(&facts, pairs));
    let firsts: Vec<_> = groups.iter().map(|group| group.pairs[0].clone()).collect();
    while let Some(mut group) = groups.pop_front() {
        if !report.admit() {
            continue;
        }
        let (likeness, steps) = find_example(grammar, &facts, &mut group);
        let wording = Wording::new(grammar, &facts, &group.pairs[0], likeness, &steps, report.line);
        let ours = signatures(&group.pairs);
        let input = wording.example.as_ref().map_or(&[][..], |example| &example.readings[0].input);
        let case = Case {
            grammar,
            original: Original {
                grammar,
                parser,
                facts: &facts,
                own: &group.pairs,
                others: &firsts,
            },
            group: &group,
            needs_lookahead: likeness == Likeness::SameStart,
            ambiguity: (likeness == Likeness::Ambiguous).then_some(input),
            spines: [site::spine(&steps[0]), site::spine(&steps[1])],
            others: all.difference(&ours).copied().collect(),
            line: report.line,
        };
        let merged = likeness == Likeness::Apart && report.finder.blames_merging(&case);
        let (fixes, left) = report.finder.fixes(&case);
        let advice = general_advice(&case, &fixes);
        let mut error = wording.error(merged);
        // What the same edit mends has the same cause.
        if let Some(left) = left {
            let remains =
                |other: &Group| signatures(&other.pairs).iter().any(|it| left.contains(&it.key));
            let (kept, mended): (Vec<_>, Vec<_>) = groups.drain(..).partition(remains);
            group.pairs.extend(mended.into_iter().flat_map(|other| other.pairs));
            groups = kept.into();
        }
        for note in extent(grammar, &facts, &group, likeness, report.line) {
            error = error.note(text::wrap(&note, ""));
        }
        error.notes.extend(advice.into_iter().map(Note::Help));
        report.add(error, wording.example, fixes);
    }
}

/// Searches for the best example, and moves the pair that it belongs to to the front.
fn find_example(grammar: &Grammar, facts: &Facts, group: &mut Group) -> (Likeness, [Vec<Step>; 2]) {
    let ambiguity = |(index, pair): (usize, &ConflictPair)| {
        let tokens = [pair.tokens.clone()];
        let query = pair.query(&tokens);
        let steps = search::ambiguity(facts, &Query { budget: query.budget >> index, ..query })?;
        Some((Reading::new(facts, &steps[0])?.input.len(), index, steps))
    };
    let found = group.pairs.iter().enumerate().take(PAIRS_TRIED).filter_map(ambiguity);
    if let Some((_, index, steps)) = found.min_by_key(|&(length, ..)| length) {
        group.pairs.swap(0, index);
        return (Likeness::Ambiguous, steps);
    }
    let pair = &group.pairs[0];
    let lookahead = pair.exact_lookahead();
    let query = pair.query(if grammar.class == Class::Lr(LrClass::Lr0) { &[] } else { &lookahead });
    if let Some(steps) = search::lookalikes(facts, &query) {
        return (Likeness::SameStart, steps);
    }
    let alone = |choice| {
        let search = |lookahead| {
            search::lookalikes(facts, &Query { choices: [choice; 2], lookahead, ..query })
        };
        let found = search(query.lookahead).or_else(|| search(&[]));
        found.map_or(vec![Step::Climb(choice)], |[steps, _]| steps)
    };
    (Likeness::Apart, pair.choices.map(alone))
}

pub(super) struct Wording<'t> {
    grammar: &'t Grammar,
    kind: Kind,
    /// What the first choice is a way to match.
    role: Role,
    pub lookahead: Vec<TokenId>,
    example: Option<Example>,
    sites: [Site; 2],
    line: Line<'t>,
}

impl<'t> Wording<'t> {
    pub fn new(
        grammar: &'t Grammar,
        facts: &Facts,
        pair: &ConflictPair,
        likeness: Likeness,
        steps: &[Vec<Step>; 2],
        line: Line<'t>,
    ) -> Self {
        let readings = Reading::new(facts, &steps[0]).zip(Reading::new(facts, &steps[1]));
        let example = readings.map(|readings| Example { likeness, readings: readings.into() });
        let mut lookahead = pair.lookahead.clone();
        if let Some(Example { likeness: Likeness::Ambiguous, readings: [reading, _] }) = &example {
            let input = reading.input[reading.dot..].iter().copied().chain([TokenId::END]);
            lookahead =
                input.take(if let Class::Ll(k) = grammar.class { k.into() } else { 1 }).collect();
        }
        let sites =
            [0, 1].map(|side| Site::new(grammar, facts, &steps[side], &steps[1 - side], line));
        let role = facts.role(pair.choices[0].production);
        Wording { grammar, kind: pair.kind, role, lookahead, example, sites, line }
    }

    fn error(&self, merged: bool) -> Diagnostic {
        let (code, kind, at_fault) = match self.kind {
            Kind::ShiftReduce => ("shift-reduce", "shift/reduce", 0),
            Kind::ReduceReduce => ("reduce-reduce", "reduce/reduce", 1),
            Kind::FirstFirst => ("first-first", "FIRST/FIRST", 1),
            Kind::FirstFollow => ("first-follow", "FIRST/FOLLOW", 1),
        };
        let message = format!("cannot tell {} ({kind} conflict)", self.headline());
        Diagnostic::error(code, self.sites[at_fault].place, message).note(self.story(merged))
    }

    /// For a fork whose choices both read the example, and which prefers the one numbered `winner`.
    pub fn fork_warning(&self, winner: usize, mark: Option<Place>) -> Diagnostic {
        let message = format!("no lookahead can tell {}", self.headline());
        let reason = match (mark, self.kind) {
            (Some(_), _) => "`#[fork]` prefers it",
            (None, Kind::ShiftReduce) => "`GLR` prefers going on",
            (None, _) => "`GLR` prefers the earlier alternative",
        };
        Diagnostic::warning("ambiguous-fork", mark.unwrap_or(self.sites[winner].place), message)
            .note(self.story(false))
            .note(format!("such input gets reading {}, because {reason}", winner + 1))
            .help("if that is what you mean, put `#[allow(deprecated)]` on this rule")
    }

    fn story(&self, merged: bool) -> String {
        let mut note = self.introduction(merged);
        for (side, lines) in self.choices().into_iter().enumerate() {
            note += &format!("\n{}. {}", side + 1, lines.join("\n   "));
        }
        note
    }

    fn headline(&self) -> String {
        let next = text::tokens(self.grammar, &self.lookahead);
        let [a, b] = &self.sites;
        let name = &a.name;
        let other = &b.name;
        let before = if self.lookahead == [TokenId::END] { "at" } else { "before" };
        let is_item = matches!(self.role, Role::Optional | Role::List | Role::ListTail);
        match self.kind {
            Kind::FirstFollow if self.role != Role::OperatorLoop => {
                format!("whether {other} takes {next}")
            }
            Kind::ShiftReduce | Kind::FirstFollow => format!("whether {name} ends {before} {next}"),
            Kind::ReduceReduce if name != other => format!("{name} from {other} {before} {next}"),
            Kind::ReduceReduce if a.within != b.within => {
                format!("which alternative of {name} matched {before} {next}")
            }
            Kind::FirstFirst if !is_item => {
                format!("which alternative of {name} to take at {next}")
            }
            Kind::ReduceReduce | Kind::FirstFirst => format!("how to match {name} {before} {next}"),
        }
    }

    fn introduction(&self, merged: bool) -> String {
        let class = self.grammar.class;
        let next = text::tokens(self.grammar, &self.lookahead);
        let Some(Example { likeness, readings }) = &self.example else {
            return format!("with {next} next, the parser can:");
        };
        let differ = "These inputs need different choices at the •:";
        let (why, lead) = match (likeness, class) {
            (Likeness::Ambiguous, _) => {
                let input = text::input(self.grammar, &readings[0].input);
                let why = format!("the grammar is ambiguous: {input} can be read in two ways.");
                // The parts of a group that match nothing leave no node.
                if readings[0].tree == readings[1].tree {
                    (why, "They differ only in which part of a group matches nothing:")
                } else if draw::are_alike(self.grammar, readings) {
                    (why, "They differ only in what matches nothing. The parser can:")
                } else {
                    (why, "At the •, the parser can:")
                }
            }
            (_, Class::Lr(LrClass::Lr0)) => {
                ("LR(0) chooses without looking ahead.".to_owned(), differ)
            }
            (Likeness::SameStart, _) => (
                format!("this needs more lookahead: {class} must choose on seeing just {next}."),
                differ,
            ),
            (_, Class::Lr(LrClass::Slr1)) => {
                let name = &self.sites[0].name;
                (
                    format!(
                        "SLR(1) asks only if {next} can follow {name} anywhere, not if it can here."
                    ),
                    differ,
                )
            }
            _ if merged => {
                let why = "merging states caused this: LALR(1) forgets how the input began.";
                (why.to_owned(), differ)
            }
            _ => (format!("{class} must choose on seeing just {next}."), differ),
        };
        format!("{}\n{lead}", text::wrap(&why, ""))
    }

    /// The lines that show each choice.
    fn choices(&self) -> [Vec<String>; 2] {
        let mut actions = [0, 1].map(|side| self.sites[side].action.clone());
        let prose = |action: &str| text::wrap(action, "   ");
        let Some(Example { likeness, readings }) = &self.example else {
            return actions.map(|action| vec![prose(&action)]);
        };
        if *likeness == Likeness::Ambiguous {
            let mut drawings = draw::trees(self.grammar, readings);
            // Trees that differ only in what matches nothing have nothing to show.
            if drawings[0] == drawings[1] {
                drawings = Default::default();
            }
            return [0, 1].map(|side| {
                let drawing = drawings[side].iter().map(|line| format!("  {line}"));
                [prose(&actions[side])].into_iter().chain(drawing).collect()
            });
        }
        [0, 1].map(|side| {
            let Reading { input, dot, tree } = &readings[side];
            let mut words: Vec<_> = input.iter().map(|&t| text::word(self.grammar, t)).collect();
            words.insert(*dot, "•");
            let stops = self.kind == Kind::ReduceReduce || self.kind.is_stop_or_go() && side == 0;
            if let Some(taker) = self.taker(tree, *dot).filter(|_| stops) {
                let next = text::tokens(self.grammar, &input[*dot..=*dot]);
                actions[side] += &format!(", and leave {next} to {taker}");
            }
            vec![prose(&words.join(" ")), prose(&actions[side])]
        })
    }

    /// Quotes the alternative that matches a token of the input, with a `•` before the item.
    fn taker(&self, mut tree: &Tree, index: usize) -> Option<String> {
        let mut within = None;
        while let Some(child) = tree.children.iter().find(|child| child.tokens.contains(&index)) {
            if let Label::Rule(taken) = tree.label {
                within = Some((taken, child.place));
            }
            tree = child;
        }
        within.map(|(taken, item)| site::quote(self.grammar, taken, Some(item), self.line))
    }
}

/// How far a cause reaches beyond the conflict that is shown.
fn extent(
    grammar: &Grammar,
    facts: &Facts,
    group: &Group,
    likeness: Likeness,
    line: Line,
) -> Vec<String> {
    let mut tokens = TokenSet::new();
    let mut lines = BTreeSet::new();
    for pair in &group.pairs {
        tokens.union_with(&pair.tokens);
        lines.extend(
            pair.choices.iter().filter_map(|c| line(facts.bnf.productions[c.production].place)),
        );
    }
    let mut parts = Vec::new();
    let stopping = facts.bnf.productions[group.pairs[0].choices[0].production].alternative;
    let blamed = group.open_ended.filter(|&blamed| stopping.is_some_and(|s| s != blamed));
    if let (Some(blamed), Likeness::Ambiguous) = (blamed, likeness) {
        parts
            .push(format!("nothing marks the end of {}", site::quote(grammar, blamed, None, line)));
    }
    if tokens.len() > 1 && grammar.class != Class::Lr(LrClass::Lr0) {
        let tokens = text::list(tokens.iter().map(|t| text::tokens(grammar, &[t])).collect());
        parts.push(format!("the same cause gives conflicts at {tokens}"));
    } else if lines.len() > 2 {
        let lines = text::list(lines.iter().map(|line| line.to_string()).collect());
        parts.push(format!("the same cause gives conflicts on lines {lines}"));
    }
    parts
}

/// Advice for when no edit was found that keeps the language.
fn general_advice(case: &Case, fixes: &[Fix]) -> Vec<String> {
    if fixes.iter().any(|fix| fix.refused.is_none()) {
        return Vec::new();
    }
    let grammar = case.grammar;
    let parser = case.original.parser;
    let lead =
        case.group.operand.and_then(|operand| precedence::shared_lead(grammar, RuleId(operand.0)));
    let advice = match (lead, case.ambiguity) {
        (Some(lead), _) => {
            let lead = text::tokens(grammar, &[lead]);
            format!(
                "no level fits {lead}, since operators of different levels can follow it: \
                 allow it only after the operator, or let the lexer skip it"
            )
        }
        (_, Some(_)) => {
            "decide which reading you mean, and let the rules allow only that one".to_owned()
        }
        _ => "put off the choice: let one alternative read what the two have in common".to_owned(),
    };
    let mut all = vec![text::wrap(&advice, "")];
    // Between operators, always going on would overrule their levels.
    let (Parser::Lr { table, .. }, [], None) = (parser, fixes, case.group.operand) else {
        return all;
    };
    let mut last_resort = format!(
        "or, to always make choice {}, accept all conflicts with this attribute:\n    {}",
        1 + usize::from(case.group.pairs[0].kind == Kind::ShiftReduce),
        text::conflicts_attribute(table.counts)
    );
    if let Effect::Refuses(input) = case.original.compare(parser, AtConflict::TakeDefault, false) {
        last_resort += &text::refusal(grammar, &input);
    }
    all.push(last_resort);
    all
}
