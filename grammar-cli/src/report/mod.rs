//! One self-contained HTML page about a grammar. It has no scripts, and loads nothing.

mod conflicts;
mod diagram;

use crate::message::{Message, count};
use crate::subject::Subject;
use crate::transform::mentions;
use crate::view::classes::Classes;
use crate::view::room::Medium;
use crate::view::sets::{RuleSets, default_k};
use crate::view::{Grid, ll::LlView, lr::LrView};
use grammar_core::analysis::Analysis;
use grammar_core::diagnostic::has_errors;
use grammar_core::ids::IdVec;
use grammar_core::model::{Grammar, RuleId, Text};
use grammar_core::parser::Parser;
use std::collections::BTreeSet;

/// The tables of a larger automaton would make the page slow to open.
const STATES_SHOWN: usize = 600;
const SET_MEMBERS_SHOWN: usize = 24;
const TOO_LARGE: &str = "<p>These are too large for this page.</p>";

/// `wrong_count` is the error for a yacc file whose `%expect` is wrong.
pub fn page(subject: &Subject, analysis: &Analysis, wrong_count: Option<Message>) -> String {
    let grammar = subject.grammar();
    let is_refused = has_errors(&analysis.diagnostics) || wrong_count.is_some();
    let sections = [
        ("Import", import_notes(subject)),
        ("Problems", conflicts::section(subject, analysis, wrong_count)),
        ("Classes", Classes::of(grammar).map(|c| table(&c.grid())).unwrap_or_default()),
        ("Rules", rules(grammar)),
        ("Tokens", table(&tokens(grammar))),
        ("Sets", sets(grammar)),
        ("Tables", analysis.parser.as_ref().map(|p| tables(grammar, p)).unwrap_or_default()),
    ];
    let (mut links, mut body) = (String::new(), String::new());
    for (title, html) in sections.iter().filter(|(_, html)| !html.is_empty()) {
        let id = title.to_lowercase();
        links += &format!("<a href=\"#{id}\">{title}</a>");
        body += &format!("<section id=\"{id}\"><h2>{title}</h2>\n{html}</section>\n");
    }
    let mut index: Vec<_> = grammar.rules.ids().collect();
    index.sort_by_key(|&id| grammar.rules[id].name.to_lowercase());
    let index: String = index.into_iter().map(|id| link(grammar, id)).collect();
    let (style, verdict) = if is_refused { ("bad", "refused") } else { ("good", "accepted") };
    let mut facts = vec![escape(subject.file.name()), count(grammar.rules.len(), "rule")];
    facts.push(count(grammar.tokens.len() - 2, "token"));
    if let Some(Parser::Lr { table, .. }) = &analysis.parser {
        facts.push(count(table.states.len(), "state"));
    }
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{name}</title>\n<style>\n{css}</style>\n\
         <nav><div class=\"sections\">{links}</div><div class=\"index\">{index}</div></nav>\n\
         <main>\n<h1>{name} <span class=\"{style}\">{verdict} as {class}</span></h1>\n\
         <p class=\"aside\">{facts}</p>\n{docs}{body}</main>\n</html>\n",
        name = escape(&grammar.name),
        css = include_str!("style.css"),
        class = grammar.class,
        facts = facts.join(" · "),
        docs = docs(&grammar.docs),
    )
}

fn import_notes(subject: &Subject) -> String {
    let notes = subject.file.import.iter().flat_map(|import| &import.imported.notes);
    notes.map(|note| format!("<p>Note: {}</p>\n", with_code(&escape(note)))).collect()
}

fn rules(grammar: &Grammar) -> String {
    let mut users = IdVec::filled(BTreeSet::new(), grammar.rules.len());
    for (id, rule) in grammar.rules.entries() {
        for used in mentions(&rule.alternatives).into_iter().filter(|&used| used != id) {
            users[used].insert(id);
        }
    }
    let article = |id: RuleId| {
        let rule = &grammar.rules[id];
        let used_by: Vec<_> = users[id].iter().map(|&user| link(grammar, user)).collect();
        let used_by = match used_by.is_empty() {
            true => String::new(),
            false => format!("<p class=\"aside\">Used by {}</p>", used_by.join(", ")),
        };
        let (svg, height) = diagram::svg(grammar, id);
        // With its height known, a browser can skip a diagram until it comes into view.
        format!(
            "<article id=\"rule-{}\"><h3>{}{}</h3>{}\n\
             <div class=\"diagram\" style=\"height:{height}px\">{svg}</div>\n\
             <details><summary>As text</summary><pre>{}</pre></details>{used_by}</article>\n",
            id.0,
            escape(&rule.name),
            if rule.entry.is_some() { " <span class=\"good\">pub</span>" } else { "" },
            docs(&rule.docs),
            escape(&grammar.show_rule(id)),
        )
    };
    grammar.rules.ids().map(article).collect()
}

/// The tokens that are more than a literal, and what is skipped.
fn tokens(grammar: &Grammar) -> Grid {
    let mut grid = Grid::new("", &["token", "matches", "about"]);
    let texts = |token| {
        let matchers = grammar.lexicon.matchers.iter().filter(|matcher| matcher.token == token);
        let texts = matchers.map(|matcher| match &matcher.text {
            Text::Literal(text) => format!("{text:?}"),
            Text::Pattern(pattern) => pattern.clone(),
        });
        texts.collect::<Vec<_>>().join("  or  ")
    };
    for (id, token) in grammar.tokens.entries().skip(2).filter(|(_, t)| !t.name.starts_with('"')) {
        let about: Vec<_> = token.label.iter().chain(&token.docs).map(|line| line.trim()).collect();
        grid.rows.push(vec![(&token.name).into(), texts(Some(id)).into(), about.join(" ").into()]);
    }
    let skipped = texts(None);
    grid.rows.extend((!skipped.is_empty()).then(|| vec!["skip".into(), skipped.into(), "".into()]));
    grid
}

fn sets(grammar: &Grammar) -> String {
    match RuleSets::of(grammar, default_k(grammar)).or_else(|_| RuleSets::of(grammar, 1)) {
        Ok(sets) if sets.fits(Medium::Page, SET_MEMBERS_SHOWN) => {
            sets.grids(SET_MEMBERS_SHOWN).iter().map(folded_if_long).collect()
        }
        _ => TOO_LARGE.to_owned(),
    }
}

fn tables(grammar: &Grammar, parser: &Parser) -> String {
    match parser {
        Parser::LeftRecursive { .. } => String::new(),
        Parser::Ll { table, .. } => match LlView::new(grammar, table, Medium::Page) {
            Some(view) => view.grids().iter().map(folded_if_long).collect(),
            None => TOO_LARGE.to_owned(),
        },
        Parser::Lr { bnf, table: automaton } => {
            let view = LrView::new(grammar, bnf, automaton);
            let (intro, grids) = if automaton.states.len() <= STATES_SHOWN {
                ("", view.grids().collect::<Vec<_>>())
            } else {
                let forked = automaton.forks.iter().map(|fork| &fork.conflict);
                let states: BTreeSet<_> =
                    automaton.conflicts.iter().chain(forked).map(|c| c.state).collect();
                let grids = states.into_iter().take(STATES_SHOWN).map(|s| view.state_grid(s));
                let intro = "<p>This automaton is large, so only states with conflicts are here. \
                             <code>grammar table</code> prints them all.</p>";
                (intro, [view.productions_grid()].into_iter().chain(grids).collect())
            };
            let (states, others): (Vec<_>, Vec<_>) =
                grids.iter().partition(|grid| grid.rows.iter().all(|row| row.len() == 1));
            let states: String =
                states.into_iter().map(|grid| format!("<div>{}</div>", titled(grid))).collect();
            let others: String = others.into_iter().map(folded_if_long).collect();
            format!("{intro}{others}<div class=\"states\">{states}</div>")
        }
    }
}

fn folded_if_long(grid: &Grid) -> String {
    const LONG: usize = 60;
    if grid.rows.len() <= LONG {
        return titled(grid);
    }
    let (title, rows) = (escape(&grid.title), grid.rows.len());
    format!(
        "<details class=\"long\"><summary>{title} ({rows} rows)</summary>{}</details>\n",
        table(grid)
    )
}

fn titled(grid: &Grid) -> String {
    format!("<h3>{}</h3>{}", escape(&grid.title), table(grid))
}

fn table(grid: &Grid) -> String {
    if grid.rows.is_empty() {
        return String::new();
    }
    let mut html = String::from("<div class=\"scroll\"><table>");
    if !grid.header.is_empty() {
        html += "<tr>";
        html.extend(grid.header.iter().map(|name| format!("<th>{}", escape(name))));
    }
    for row in &grid.rows {
        html += "\n<tr>";
        for cell in row {
            html += if cell.conflict { "<td class=\"bad\" title=\"conflict\">" } else { "<td>" };
            html += &escape(&cell.text);
        }
    }
    html + "</table></div>\n"
}

/// Doc comments as paragraphs, with code in backticks or fences. All else stays text.
fn docs(lines: &[String]) -> String {
    let lines: Vec<_> = lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
    let mut html = String::new();
    for (index, part) in escape(&lines.join("\n")).split("```").enumerate() {
        if index % 2 == 1 {
            html += &format!("<pre>{}</pre>", part.split_once('\n').map_or(part, |(_, code)| code));
            continue;
        }
        for paragraph in part.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty()) {
            html += &format!("<p>{}</p>", with_code(paragraph));
        }
    }
    html
}

/// Escaped text, with what is in backticks as code.
fn with_code(escaped: &str) -> String {
    let span = |(index, text): (usize, &str)| match index % 2 {
        0 => text.to_owned(),
        _ => format!("<code>{text}</code>"),
    };
    escaped.split('`').enumerate().map(span).collect()
}

fn link(grammar: &Grammar, rule: RuleId) -> String {
    format!("<a href=\"#rule-{}\">{}</a>", rule.0, escape(&grammar.rules[rule].name))
}

fn escape(text: &str) -> String {
    railroad::svg::encode_minimal(text).into_owned()
}
