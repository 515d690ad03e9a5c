//! The grammar's errors and warnings, with the two trees of each conflict side by side.

use super::{escape, with_code};
use crate::digest;
use crate::message::Message;
use crate::subject::Subject;
use grammar_core::analysis::Analysis;
use grammar_core::diagnostic;
use grammar_core::explain::{self, Example, Label, Likeness, Reading, Tree};
use grammar_core::model::Grammar;

pub fn section(subject: &Subject, analysis: &Analysis, wrong_count: Option<Message>) -> String {
    let (grammar, mut html) = (subject.grammar(), String::new());
    let mut causes = analysis.causes.clone();
    if let Some(parser) =
        analysis.parser.as_ref().filter(|it| it.has_conflicts() && causes.is_empty())
    {
        html += "<p>These conflicts are expected, and settled as yacc settles them.</p>";
        causes = explain::causes(grammar, parser, &|place| Some(subject.line(place)));
        for cause in &mut causes {
            cause.diagnostic.severity = diagnostic::Severity::Warning;
        }
    }
    html.extend(wrong_count.map(|error| problem(&error, None)));
    for cause in &causes {
        let trees = cause.example.as_ref().map(|example| trees(grammar, example));
        html += &problem(&subject.message(&cause.diagnostic), trees);
    }
    let others = analysis
        .diagnostics
        .iter()
        .filter(|found| causes.iter().all(|it| it.diagnostic != **found));
    let mut others = digest::messages(others, false, |found| subject.message(found));
    // A page is read from the top.
    others.sort_by_key(|message| !message.is_error());
    html.extend(others.iter().map(|message| problem(message, None)));
    html
}

fn problem(message: &Message, trees: Option<String>) -> String {
    let style = if message.is_error() { "error" } else { "warning" };
    let text = message.render(false);
    let details = text.split_once('\n').map_or("", |(_title, details)| details);
    format!(
        "<article class=\"{style}\"><h3>{}</h3>{}<pre>{}</pre></article>\n",
        with_code(&escape(&message.text)),
        trees.unwrap_or_default(),
        escape(details)
    )
}

fn trees(grammar: &Grammar, example: &Example) -> String {
    let caption = match example.likeness {
        Likeness::Ambiguous => "One input has two trees.",
        Likeness::SameStart => "Two inputs start alike, and need different choices.",
        Likeness::Apart => {
            "Two inputs need different choices, and this class cannot tell them apart."
        }
    };
    let [first, second] = &example.readings;
    let roots = where_they_part([&first.tree, &second.tree], [first.dot, second.dot]);
    let figure = |side: usize| {
        let (reading, root, other) = (&example.readings[side], roots[side], roots[1 - side]);
        let drawing = Drawing { grammar, reading, end: root.tokens.end, other };
        format!("<figure>{}</figure>", drawing.node(root))
    };
    let figures = figure(0) + &figure(1);
    format!("<p>{caption} The parser must choose at the •.</p><div class=\"trees\">{figures}</div>")
}

/// The smallest subtrees that hold the choice and all that differs.
fn where_they_part([a, b]: [&Tree; 2], dots: [usize; 2]) -> [&Tree; 2] {
    let mut different = a.children.iter().zip(&b.children).filter(|(a, b)| !is_same(a, b));
    let holds = |tree: &Tree, dot| {
        !tree.children.is_empty() && (tree.tokens.start..=tree.tokens.end).contains(&dot)
    };
    let is_alike = a.label == b.label && a.children.len() == b.children.len();
    match (different.next(), different.next()) {
        (Some((x, y)), None) if is_alike && holds(x, dots[0]) && holds(y, dots[1]) => {
            where_they_part([x, y], dots)
        }
        _ => [a, b],
    }
}

fn is_same(a: &Tree, b: &Tree) -> bool {
    (&a.label, &a.tokens, a.children.len()) == (&b.label, &b.tokens, b.children.len())
        && a.children.iter().zip(&b.children).all(|(a, b)| is_same(a, b))
}

fn contains(tree: &Tree, part: &Tree) -> bool {
    is_same(tree, part) || tree.children.iter().any(|child| contains(child, part))
}

struct Drawing<'a> {
    grammar: &'a Grammar,
    reading: &'a Reading,
    /// Where the tokens that are drawn end.
    end: usize,
    other: &'a Tree,
}

impl Drawing<'_> {
    /// What both trees have is drawn without its insides, so that the difference stands out.
    fn node(&self, tree: &Tree) -> String {
        let (style, name) = match &tree.label {
            Label::Token(_) => return self.leaf(tree.tokens.start),
            Label::Rule(alternative) => ("rule", &self.grammar.rules[alternative.rule].name),
            Label::Item(text) => ("item", text),
        };
        let (style, mut inside): (_, String) = match contains(self.other, tree) {
            true if tree.tokens.is_empty() => return String::new(),
            true => ("item", tree.tokens.clone().map(|index| self.leaf(index)).collect()),
            false => (style, tree.children.iter().map(|child| self.node(child)).collect()),
        };
        if inside.is_empty() {
            inside += "<div class=\"leaf\">ε</div>";
        }
        format!("<div class=\"{style}\"><span>{}</span><div>{inside}</div></div>", escape(name))
    }

    fn leaf(&self, index: usize) -> String {
        let Reading { input, dot, .. } = self.reading;
        let before = if index == *dot { "<b>•</b> " } else { "" };
        let after = if index + 1 == *dot && *dot == self.end { " <b>•</b>" } else { "" };
        let name = escape(&self.grammar.tokens[input[index]].name);
        format!("<div class=\"leaf\">{before}{name}{after}</div>")
    }
}
