//! An error as a snippet with a caret.

use super::Report;
use crate::text::{Position, Span, characters, line_start};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{Display, Write};

/// Characters shown on each side of the caret, so that a minified file does not flood the screen.
const CONTEXT: usize = 60;

pub(super) fn render(
    report: &Report,
    message: &dyn Display,
    source: &[u8],
    file_name: &dyn Display,
) -> String {
    let position = Position::of(Some(source), report.span.start);
    let margin = " ".repeat(format!("{}", position.line_and_column().0).len());
    let mut out = format!("error: {message}\n{margin}--> {file_name}:{position}\n{margin} |\n");
    if let Some(opened) = report.unclosed() {
        snippet(&mut out, source, opened, &margin, '-', " opened here");
    }
    snippet(&mut out, source, report.span, &margin, '^', "");
    out
}

fn snippet(out: &mut String, source: &[u8], span: Span, margin: &str, mark: char, label: &str) {
    let start = span.start.min(source.len());
    let rest = source[start..].split(|&byte| byte == b'\n').next().unwrap_or_default();
    let rest = rest.strip_suffix(b"\r").unwrap_or(rest);
    let before: Vec<char> = characters(&source[line_start(&source[..start])..start]).collect();

    let mut line = String::from(if before.len() > CONTEXT { "…" } else { "" });
    for &c in before[before.len().saturating_sub(CONTEXT)..].iter() {
        show(&mut line, c);
    }
    let indent = width(&line);
    let marked = characters(&rest[..span.len().min(rest.len())]).take(CONTEXT).count();
    let mut rest = characters(rest);
    for c in rest.by_ref().take(marked) {
        show(&mut line, c);
    }
    let marks: String = core::iter::repeat_n(mark, (width(&line) - indent).max(1)).collect();
    for c in rest.by_ref().take(CONTEXT) {
        show(&mut line, c);
    }
    line.extend(rest.next().map(|_| '…'));

    let (number, _) = Position::of(Some(source), start).line_and_column();
    let digits = margin.len();
    let line = format!("{number:digits$} | {line}");
    // Writing to a string cannot fail.
    let _ = write!(out, "{}\n{margin} | {:indent$}{marks}{label}\n", line.trim_end(), "");
}

/// Control characters could move the cursor or recolour the terminal.
fn show(line: &mut String, c: char) {
    match c {
        '\t' => line.push_str("    "),
        _ if c.is_control() => line.push(char::REPLACEMENT_CHARACTER),
        _ => line.push(c),
    }
}

/// Terminal columns, by the main ranges of combining and wide characters.
fn width(text: &str) -> usize {
    let columns = |c| match u32::from(c) {
        0x300..=0x36f | 0x200b..=0x200f | 0xfe00..=0xfe0f => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => 2,
        0xff00..=0xff60 | 0x1f300..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    };
    text.chars().map(columns).sum()
}
