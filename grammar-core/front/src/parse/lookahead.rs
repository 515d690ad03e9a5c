//! Where statements start, judged without reading them.
//!
//! In a correct grammar only one question arises: is the first word of a statement a rule's name or
//! a keyword? The rest serves to notice a missing `;` and to resume after a mistake.

use super::{Parser, rust, unraw};
use crate::conditions;
use crate::cursor::Cursor;
use proc_macro2::{Delimiter, TokenTree};
use std::collections::HashSet;

pub const KEYWORDS: [&str; 13] = [
    "token",
    "skip",
    "pattern",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "soft",
    "split",
    "mode",
    "indent",
    "extern",
    "type",
];

/// Past `name` or `<some-name>`.
pub fn after_name(mut cursor: Cursor) -> Option<Cursor> {
    if cursor.word().is_some() {
        return Some(cursor.next());
    }
    if !cursor.eat("<") || cursor.word().is_none() {
        return None;
    }
    cursor.bump();
    while cursor.eat("-") {
        let is_number = cursor.is_literal()
            && cursor.peek()?.tree.to_string().chars().all(char::is_alphanumeric);
        if cursor.word().is_none() && !is_number {
            return None;
        }
        cursor.bump();
    }
    cursor.eat(">").then_some(cursor)
}

/// Past `pub` or `pub(…)`, unless that is a rule's name.
pub fn after_visibility(cursor: Cursor) -> Cursor {
    let mut after = cursor;
    if !after.eat_word("pub") {
        return cursor;
    }
    if after.delimiter() == Some(Delimiter::Parenthesis) {
        after.bump();
    }
    if after.word().is_some() || after.is("<") { after } else { cursor }
}

/// Past one `#[…]`.
pub fn after_attribute(mut cursor: Cursor) -> Option<Cursor> {
    if !cursor.eat("#") {
        return None;
    }
    cursor.eat("!");
    (cursor.delimiter() == Some(Delimiter::Bracket)).then(|| cursor.next())
}

pub fn after_attributes(mut cursor: Cursor) -> Cursor {
    while let Some(after) = after_attribute(cursor) {
        cursor = after;
    }
    cursor
}

pub fn after_doc_comments(mut cursor: Cursor) -> Cursor {
    while let Some(after) = after_attribute(cursor)
        && cursor
            .next()
            .eat_group(Delimiter::Bracket)
            .is_some_and(|it| it.cursor().word() == Some("doc"))
    {
        cursor = after;
    }
    cursor
}

/// Whether one of the attributes that come next is a `#[cfg]` that does not hold.
pub fn is_switched_off(mut cursor: Cursor) -> bool {
    while let Some(after) = after_attribute(cursor) {
        if let Some(contents) = cursor.next().eat_group(Delimiter::Bracket)
            && let [name, list] = contents.cursor().rest()
            && name.tree.to_string() == "cfg"
            && let TokenTree::Group(list) = &list.tree
            && conditions::holds(list.stream(), 0) == Some(false)
        {
            return true;
        }
        cursor = after;
    }
    false
}

/// Past a statement that has no mistakes.
pub fn after_statement(cursor: Cursor) -> Cursor {
    let mut cursor = after_attributes(cursor);
    let ends_in_block = matches!(cursor.word(), Some("mode" | "extern")) && !is_head(cursor);
    while !cursor.is_end() && !cursor.eat(";") {
        let is_last = ends_in_block && cursor.delimiter() == Some(Delimiter::Brace);
        cursor.bump();
        if is_last {
            break;
        }
    }
    cursor
}

/// Past `use a::b::Name`, if that is all of the line and could name rules.
pub fn after_import(mut cursor: Cursor) -> Option<Cursor> {
    if !cursor.eat_word("use") {
        return None;
    }
    cursor.eat("::");
    if matches!(cursor.word()?, "std" | "core" | "alloc") {
        return None;
    }
    cursor.bump();
    while cursor.eat("::") {
        cursor.word()?;
        cursor.bump();
    }
    (cursor.word() != Some("as")).then_some(cursor)
}

pub fn is_rules_header(cursor: Cursor) -> bool {
    cursor.word() == Some("rules") && cursor.next().word().is_some()
}

/// Past `|span|` or `|span, text|`.
pub fn after_action_names(mut cursor: Cursor) -> Option<Cursor> {
    if !cursor.eat("|") {
        return None;
    }
    cursor.bump();
    if cursor.eat(",") {
        cursor.bump();
    }
    cursor.eat("|").then_some(cursor)
}

/// Whether `-> { … }` comes next, which can only be an action with the wrong arrow.
pub fn is_thin_action(mut cursor: Cursor) -> bool {
    cursor.eat("->") && cursor.delimiter() == Some(Delimiter::Brace) && !cursor.next().is("::=")
}

/// `a | => { … }` has an empty alternative instead.
pub fn is_extension(cursor: Cursor) -> bool {
    cursor.is("|=") && !cursor.is("|=>")
}

/// Past `pub name!(parameters)`.
pub fn after_head(cursor: Cursor) -> Option<Cursor> {
    let mut after = after_name(after_visibility(cursor))?;
    if after.eat("!") {
        after.bump();
    }
    Some(after)
}

/// Whether `::=`, `|=` or `->` follows a name.
fn is_certain_head(cursor: Cursor) -> bool {
    after_head(cursor).is_some_and(|after| {
        after.is("::=") || is_extension(after) || after.is("->") && !is_thin_action(after)
    })
}

/// The same, allowing `=` and `:=` for `::=`.
fn is_head(cursor: Cursor) -> bool {
    let Some(after) = after_head(cursor) else { return false };
    match after.punct() {
        Some(b':') => after.is("::=") || (after.is(":=") && !after.is(":=>")),
        Some(b'-') => after.is("->") && !is_thin_action(after),
        Some(b'|') => is_extension(after),
        Some(b'=') => !after.is("=>"),
        _ => false,
    }
}

/// Whether the statement that starts here is a rule. Here a `:` cannot be part of a binding.
pub fn is_rule(cursor: Cursor) -> bool {
    is_head(cursor) || after_head(cursor).is_some_and(|after| after.is(":") || after.is("->"))
}

/// Where the statement that holds `grammar Name` starts, and where the header in it does.
pub fn find_header(mut cursor: Cursor) -> Option<(Cursor, Cursor)> {
    let mut statement = cursor;
    while !cursor.is_end() {
        let keyword = after_visibility(after_attributes(cursor));
        if keyword.word() == Some("grammar") && keyword.next().word().is_some() {
            return Some((statement, cursor));
        }
        cursor = keyword;
        if cursor.eat(";") {
            statement = cursor;
        } else {
            cursor.bump();
        }
    }
    None
}

impl Parser<'_> {
    /// Whether what comes next is a new statement rather than one more item.
    pub(super) fn starts_statement(&self, cursor: Cursor) -> bool {
        let start = after_attributes(cursor);
        if is_head(start) {
            return is_certain_head(start) || cursor.starts_line();
        }
        let Some(word) = start.word() else { return false };
        if word == "token" && is_head(start.next()) {
            return true;
        }
        KEYWORDS.contains(&word)
            && !start.next().is(":")
            && cursor.starts_line()
            && !self.looks_defined(word)
    }

    /// Like [`Self::starts_statement`], in text that might be Rust.
    pub(super) fn can_resume_at(&self, cursor: Cursor) -> bool {
        is_certain_head(after_attributes(cursor))
            || (self.starts_statement(cursor) && cursor.starts_line())
    }

    pub(super) fn looks_defined(&self, word: &str) -> bool {
        self.parameters.iter().any(|parameter| self.shown(*parameter) == word)
            || self.defined_words.get_or_init(|| defined_words(self.start)).contains(word)
    }
}

fn defined_words<'t>(mut cursor: Cursor<'t>) -> HashSet<String> {
    let name = |mut cursor: Cursor<'t>| {
        cursor.eat("<");
        cursor.word().map(|word| unraw(word).to_owned())
    };
    let mut words = HashSet::new();
    while !cursor.is_end() {
        if is_head(cursor) {
            words.extend(name(after_visibility(cursor)));
            if let Some(mut after) = after_head(cursor).filter(|after| after.is("->")) {
                rust::skip_type(&mut after, &|_| false);
                cursor = after;
            }
        } else if cursor.word() == Some("token") {
            words.extend(name(cursor.next()));
        } else if let Some(keyword @ ("extern" | "mode")) = cursor.word() {
            words.extend(
                keywords_in_block(cursor, keyword == "mode").into_iter().map(str::to_owned),
            );
        } else if cursor.is("@")
            && let Some(rules) = cursor.next().next().eat_group(Delimiter::Brace)
        {
            words.extend(defined_words(rules.cursor()));
        }
        cursor.bump();
    }
    words
}

/// The keywords that the block of an `extern` or a `mode` uses as names of tokens.
fn keywords_in_block(mut cursor: Cursor, is_mode: bool) -> Vec<&'static str> {
    let mut words = Vec::new();
    while !cursor.is_end() && !cursor.is(";") {
        if let Some(block) = cursor.eat_group(Delimiter::Brace) {
            let mut inside = block.cursor();
            while !inside.is_end() {
                if !is_mode || inside.eat_word("token") {
                    words.extend(KEYWORDS.iter().find(|&&keyword| inside.word() == Some(keyword)));
                }
                inside.bump();
            }
            break;
        }
        cursor.bump();
    }
    words
}
