//! Numbers an indented outline, and counts the tasks that are done under each heading:
//! `cargo run --example outline -- examples/data/sample.outline`.

mod support;

use grammar_runtime::grammar;

struct Entry<'input> {
    /// For a task, whether it is done.
    is_done: Option<bool>,
    title: &'input str,
    children: Vec<Entry<'input>>,
}

grammar! {
    grammar Outline: LL(1);

    indent;
    #[label = "a title"]
    token TITLE = r"[^\s#\[](.*\S)?";
    skip r"[ \t]+|#.*";

    pub outline -> Vec<Entry<'input>> ::= entry*;

    entry -> Entry<'input>
        ::= is_done:checkbox? title:TITLE NEWLINE children:children? => {
                Entry { is_done, title, children: children.unwrap_or_default() }
            };

    children -> Vec<Entry<'input>> ::= INDENT entries:entry+ DEDENT;

    checkbox -> bool ::= "[x]" => { true } | "[ ]" => { false };
}

/// Adds a line for each entry, and returns how many of their tasks are done, and how many there are.
fn write(entries: &[Entry], prefix: &str, lines: &mut Vec<String>) -> (usize, usize) {
    let (mut done, mut tasks) = (0, 0);
    for (index, entry) in entries.iter().enumerate() {
        let (number, line) = (format!("{prefix}{}.", index + 1), lines.len());
        let mark = entry.is_done.map_or("", |is_done| if is_done { "☑ " } else { "☐ " });
        lines.push(format!("{number} {mark}{}", entry.title));
        let (done_below, tasks_below) = write(&entry.children, &number, lines);
        if tasks_below > 0 {
            lines[line] += &format!(" ({done_below}/{tasks_below})");
        }
        done += done_below + usize::from(entry.is_done == Some(true));
        tasks += tasks_below + usize::from(entry.is_done.is_some());
    }
    (done, tasks)
}

pub fn number(text: &str) -> Result<String, grammar_runtime::Error> {
    let mut lines = Vec::new();
    write(&Outline::parse_outline(text)?, "", &mut lines);
    Ok(lines.join("\n"))
}

fn main() -> std::process::ExitCode {
    support::run(|text, name| number(text).map_err(|error| error.render(text, name)))
}
