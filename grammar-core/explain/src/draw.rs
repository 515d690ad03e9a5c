//! Two parse trees of one input, each drawn as brackets under it.
//!
//! ```text
//! NUM + NUM • + NUM        NUM + NUM • + NUM
//! └─expr──┘                      └──expr───┘
//! └─────expr──────┘        └─────expr──────┘
//! ```
//!
//! Only the nodes in which the trees differ are drawn, and the smallest rule around those.

use super::example::{Label, Reading, Tree};
use super::site;
use super::text::{self, width};
use grammar_base::model::{Grammar, Item};
use std::ops::Range;

/// The widest drawing, before parts of the input are left out.
const WIDTH: usize = text::WIDTH - 5;

#[derive(Clone, PartialEq)]
struct Bracket {
    label: String,
    tokens: Range<usize>,
}

/// How much a drawing shows. The least that tells the trees apart is used.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Detail {
    Rules,
    Items,
    Alternatives,
    /// Which of several equal items in an alternative matched.
    Mentions,
}

/// The lines of each tree's drawing.
pub fn trees(grammar: &Grammar, readings: &[Reading; 2]) -> [Vec<String>; 2] {
    let roots = smallest_differing_rule([&readings[0].tree, &readings[1].tree]);
    let mut brackets = [Vec::new(), Vec::new()];
    for detail in [Detail::Rules, Detail::Items, Detail::Alternatives, Detail::Mentions] {
        let all = roots.map(|root| {
            let mut brackets = Vec::new();
            collect(grammar, root, &[], detail, &mut brackets);
            brackets
        });
        brackets = [telling(&all[0], &all[1]), telling(&all[1], &all[0])];
        if brackets[0] != brackets[1] {
            break;
        }
    }
    let reading = &readings[0];
    let layouts = [usize::MAX, 2, 1, 0].map(|near| Layout::new(grammar, reading, &brackets, near));
    let layout = layouts.iter().find(|layout| width(&layout.input) <= WIDTH).unwrap_or(&layouts[3]);
    brackets.map(|brackets| layout.draw(&brackets))
}

pub fn are_alike(grammar: &Grammar, readings: &[Reading; 2]) -> bool {
    let [first, second] = trees(grammar, readings);
    first == second
}

fn smallest_differing_rule(mut pair: [&Tree; 2]) -> [&Tree; 2] {
    let mut rules = pair;
    while pair[0].label == pair[1].label && pair[0].children.len() == pair[1].children.len() {
        let mut differing = pair[0].children.iter().zip(&pair[1].children).filter(|(a, b)| a != b);
        match (differing.next(), differing.next()) {
            (Some((a, b)), None) if a.place == b.place && !a.tokens.is_empty() => pair = [a, b],
            _ => break,
        }
        if let Label::Rule(_) = pair[0].label {
            rules = pair;
        }
    }
    rules
}

/// The brackets for the nodes of `tree`, inner ones first. It matches a part of `within`.
fn collect(
    grammar: &Grammar,
    tree: &Tree,
    within: &[Item],
    detail: Detail,
    brackets: &mut Vec<Bracket>,
) {
    let items = if let Label::Rule(taken) = tree.label {
        &site::alternative(grammar, taken).items
    } else {
        within
    };
    for child in &tree.children {
        collect(grammar, child, items, detail, brackets);
    }
    let mut label = match &tree.label {
        Label::Rule(taken) => match &grammar.rules[taken.rule] {
            rule if detail == Detail::Alternatives && rule.alternatives.len() > 1 => {
                format!("{}, alternative {}", rule.name, taken.index + 1)
            }
            rule => rule.name.clone(),
        },
        Label::Item(text) if detail >= Detail::Items => text.clone(),
        Label::Token(token) if detail == Detail::Mentions => grammar.tokens[*token].name.clone(),
        _ => return,
    };
    if detail == Detail::Mentions {
        let mut equals = Vec::new();
        for item in within {
            item.walk(&mut |item| {
                if grammar.show_item(item) == label {
                    equals.push(item.place);
                }
            });
        }
        if let Some(index) = equals.iter().position(|&place| place == tree.place) {
            label = format!("{label} no. {}", index + 1);
        }
    }
    if !tree.tokens.is_empty() {
        brackets.push(Bracket { label, tokens: tree.tokens.clone() });
    }
}

/// The brackets that tell `ours` from `theirs`: the root, and those that `theirs` lacks. Where several
/// of these cover the same tokens, only the innermost is kept.
fn telling(ours: &[Bracket], theirs: &[Bracket]) -> Vec<Bracket> {
    let Some((root, inner)) = ours.split_last() else { return Vec::new() };
    let mut unmatched = theirs[..theirs.len().saturating_sub(1)].to_vec();
    let mut kept: Vec<Bracket> = Vec::new();
    for bracket in inner {
        if let Some(index) = unmatched.iter().position(|other| other == bracket) {
            unmatched.swap_remove(index);
        } else if kept.last().is_none_or(|last| last.tokens != bracket.tokens) {
            kept.push(bracket.clone());
        }
    }
    kept.push(root.clone());
    kept
}

/// The input, spread out so that the labels of both trees fit under it.
struct Layout {
    input: String,
    /// The columns of each token.
    columns: Vec<Range<usize>>,
}

impl Layout {
    /// Leaves out the tokens that are more than `near` away from the `•` and every bracket's ends.
    fn new(grammar: &Grammar, reading: &Reading, trees: &[Vec<Bracket>; 2], near: usize) -> Layout {
        let mut brackets: Vec<_> = trees.iter().flatten().collect();
        brackets.sort_by_key(|bracket| bracket.tokens.len());
        let mut ends = vec![reading.dot.saturating_sub(1), reading.dot];
        ends.extend(brackets.iter().flat_map(|b| [b.tokens.start, b.tokens.end - 1]));
        let shown = |index: usize| ends.iter().any(|end| end.abs_diff(index) <= near);
        let words: Vec<&str> = (0..reading.input.len())
            .map(|index| {
                if shown(index) {
                    text::word(grammar, reading.input[index])
                } else if index == 0 || shown(index - 1) {
                    "…"
                } else {
                    ""
                }
            })
            .collect();
        let gap = |index: usize| match index {
            0 if reading.dot == 0 => "• ",
            _ if index == reading.dot => " • ",
            _ if index == 0 || words.get(index).is_none_or(|word| word.is_empty()) => "",
            _ => " ",
        };
        let mut widths: Vec<_> = words.iter().map(|word| width(word)).collect();
        for Bracket { label, tokens } in brackets {
            let gaps: usize = tokens.clone().skip(1).map(|index| width(gap(index))).sum();
            let room = gaps + widths[tokens.clone()].iter().sum::<usize>();
            let lacking = (width(label) + 2).saturating_sub(room);
            widths[tokens.start] += lacking / 2;
            widths[tokens.end - 1] += lacking - lacking / 2;
        }
        let mut layout = Layout { input: String::new(), columns: Vec::new() };
        for (index, (word, &room)) in words.iter().zip(&widths).enumerate() {
            layout.input += gap(index);
            let start = width(&layout.input);
            layout.input += &format!("{word:^room$}");
            layout.columns.push(start..start + room);
        }
        layout.input += gap(words.len());
        layout
    }

    fn draw(&self, brackets: &[Bracket]) -> Vec<String> {
        let mut rows = vec![self.input.trim_end().to_owned()];
        let mut depths = vec![1; self.columns.len()];
        for Bracket { label, tokens } in brackets {
            let depth = depths[tokens.clone()].iter().copied().max().unwrap_or(1);
            depths[tokens.clone()].fill(depth + 1);
            rows.resize(rows.len().max(depth + 1), String::new());
            let start = self.columns[tokens.start].start;
            let end = self.columns[tokens.end - 1].end;
            let indent = start - width(&rows[depth]);
            let room = end - start - 2;
            rows[depth] += &format!("{:indent$}└{label:─^room$}┘", "");
        }
        rows
    }
}
