//! The grammar's errors and warnings, with the two trees of each conflict side by side.

use super::{escape, with_code};
use crate::subject::Subject;
use grammar_core::analysis::Analysis;
use grammar_core::diagnostic::{Diagnostic, Severity, has_errors};
use grammar_core::explain::{self, Example, Label, Likeness, Reading, Tree};
use grammar_core::model::Grammar;

pub fn section(subject: &Subject, analysis: &Analysis) -> String {
    let grammar = subject.grammar();
    let parser = analysis.parser.as_ref().filter(|parser| parser.has_conflicts());
    let causes = parser.map(|p| explain::causes(grammar, p, &|place| subject.line(place)));
    let causes = causes.unwrap_or_default();
    let is_accepted = !has_errors(&analysis.diagnostics);
    let mut html = String::new();
    if is_accepted && !causes.is_empty() {
        html += "<p>These conflicts are accepted by <code>#[conflicts]</code>, and settled as yacc \
                 settles them.</p>";
    }
    for cause in &causes {
        let severity = if is_accepted { Severity::Warning } else { Severity::Error };
        let trees = cause.example.as_ref().map(|example| trees(grammar, example));
        html += &problem(subject, &Diagnostic { severity, ..cause.diagnostic.clone() }, trees);
    }
    let is_cause = |found: &Diagnostic| causes.iter().any(|cause| cause.diagnostic == *found);
    for found in analysis.diagnostics.iter().filter(|found| !is_cause(found)) {
        html += &problem(subject, found, None);
    }
    html
}

fn problem(subject: &Subject, diagnostic: &Diagnostic, trees: Option<String>) -> String {
    let style = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
    let text = subject.message(diagnostic).render(false);
    let details = text.split_once('\n').map_or("", |(_title, details)| details);
    format!(
        "<article class=\"{style}\"><h3>{}</h3>{}<pre>{}</pre></article>\n",
        with_code(&escape(&diagnostic.message)),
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
    let figure =
        |reading: &Reading| format!("<figure>{}</figure>", node(grammar, reading, &reading.tree));
    let figures: String = example.readings.iter().map(figure).collect();
    format!("<p>{caption} The parser must choose at the •.</p><div class=\"trees\">{figures}</div>")
}

fn node(grammar: &Grammar, reading: &Reading, tree: &Tree) -> String {
    let (style, name) = match &tree.label {
        Label::Token(token) => {
            let before = if tree.tokens.start == reading.dot { "<b>•</b> " } else { "" };
            let is_last = tree.tokens.end == reading.dot && reading.dot == reading.input.len();
            let (name, after) =
                (escape(&grammar.tokens[*token].name), if is_last { " <b>•</b>" } else { "" });
            return format!("<div class=\"leaf\">{before}{name}{after}</div>");
        }
        Label::Rule(alternative) => ("rule", &grammar.rules[alternative.rule].name),
        Label::Item(text) => ("item", text),
    };
    let mut children: String =
        tree.children.iter().map(|child| node(grammar, reading, child)).collect();
    if children.is_empty() {
        children += "<div class=\"leaf\">ε</div>";
    }
    format!("<div class=\"{style}\"><span>{}</span><div>{children}</div></div>", escape(name))
}
