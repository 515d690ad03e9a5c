//! The edits for a fix that only adds attributes and precedence lines, or changes the class.

use crate::edit::{self, Edit};
use crate::input::calls::is_mark;
use crate::subject::Subject;
use grammar_core::model::{Alternative, Grammar, Item, ItemKind, LevelId, Place, RuleId};
use proc_macro2::TokenTree;
use std::ops::Range;

/// They are in the order of the text.
pub fn edits(subject: &Subject, new: &Grammar) -> Vec<Edit> {
    let (old, trees) = (subject.grammar(), subject.call.clone().into_iter().collect());
    let mut editor = Editor { subject, text: &subject.file.rust.text, trees, edits: Vec::new() };
    if new.class != old.class || subject.method.is_some() {
        editor.edits = edit::for_class(subject, new);
    }
    editor.levels(old, new);
    for (before, after) in old.rules.iter().zip(new.rules.iter()) {
        if before.inline.is_none() && after.inline.is_some() {
            editor.mark_rule(before.place, "#[inline]");
        }
        if before.operators.is_none() && after.operators.is_some() {
            editor.mark_rule(before.place, "#[operators]");
        }
        editor.alternatives(&before.alternatives, &after.alternatives);
    }
    editor.edits.sort_by_key(|(range, _)| range.start);
    editor.edits
}

struct Editor<'s> {
    subject: &'s Subject,
    text: &'s str,
    trees: Vec<TokenTree>,
    edits: Vec<Edit>,
}

impl Editor<'_> {
    /// The instances of a template ask for the same edits.
    fn insert(&mut self, at: usize, text: String) {
        let edit = (at..at, text);
        if !self.edits.contains(&edit) {
            self.edits.push(edit);
        }
    }

    fn statement(&self, place: Place) -> Range<usize> {
        edit::statement(&self.trees, self.subject.range(place).start)
    }

    /// Puts `text` before `offset`, on a line of its own if `offset` starts one.
    fn insert_before(&mut self, offset: usize, text: &str) {
        let (line_start, indent) = edit::line_at(self.text, offset);
        let gap = if line_start + indent.len() == offset {
            format!("\n{indent}")
        } else {
            " ".to_owned()
        };
        self.insert(offset, format!("{text}{gap}"));
    }

    fn levels(&mut self, old: &Grammar, new: &Grammar) {
        let original =
            |id: LevelId| old.levels.ids().find(|&it| old.levels[it].place == new.levels[id].place);
        let mut previous = None;
        for id in new.levels.ids() {
            match (original(id), previous) {
                (Some(before), _) => {
                    self.extend_level(old, before, new, id);
                    previous = Some(old.levels[before].place);
                }
                (None, Some(previous)) => self.add_line_after(previous, &new.show_level(id)),
                (None, None) => {
                    let first =
                        old.levels.first().map_or(old.rules[RuleId(0)].place, |level| level.place);
                    self.add_line_before(first, &new.show_level(id));
                }
            }
        }
    }

    fn extend_level(&mut self, old: &Grammar, before: LevelId, new: &Grammar, after: LevelId) {
        let (was, is) = (&old.levels[before], &new.levels[after]);
        let range = self.subject.range(was.place);
        if was.associativity != is.associativity {
            let keyword = range.start..range.start + was.associativity.keyword().len();
            self.edits.push((keyword, is.associativity.keyword().to_owned()));
        }
        let joins = |&id: &_| old.tokens[id].level.is_none() && new.tokens[id].level == Some(after);
        let tokens = old.tokens.ids().filter(joins).map(|id| &old.tokens[id].name);
        for name in tokens.chain(&is.markers[was.markers.len()..]) {
            self.insert(range.end, format!(" {name}"));
        }
    }

    /// A comment at the end of the old line stays with it.
    fn add_line_after(&mut self, previous: Place, line: &str) {
        let Range { start, end } = self.statement(previous);
        let rest = self.text[end..].split('\n').next().unwrap_or_default();
        if rest.trim().is_empty() || rest.trim_start().starts_with("//") {
            self.insert(end + rest.len(), format!("\n{}{line}", edit::line_at(self.text, start).1));
        } else {
            self.insert(end, format!(" {line}"));
        }
    }

    /// The comment lines right above the statement at `next` stay with it.
    fn add_line_before(&mut self, next: Place, line: &str) {
        let mut at = self.statement(next).start;
        while let (start @ 1.., indent) = edit::line_at(self.text, at)
            && start + indent.len() == at
            && let (above, indent) = edit::line_at(self.text, start - 1)
            && self.text[above + indent.len()..].starts_with("//")
        {
            at = above + indent.len();
        }
        self.insert_before(at, line);
    }

    /// The attribute goes after the rule's other attributes and its doc comments.
    fn mark_rule(&mut self, name: Place, attribute: &str) {
        let start = self.statement(name).start;
        let mut index = self.trees.partition_point(|tree| tree.span().byte_range().start < start);
        while is_mark(&self.trees[index], '#') {
            index += 2;
        }
        self.insert_before(self.trees[index].span().byte_range().start, attribute);
    }

    fn alternatives(&mut self, old: &[Alternative], new: &[Alternative]) {
        for (before, after) in old.iter().zip(new) {
            let start = self.subject.range(before.place).start;
            self.add_marks(start, &before.marks(), &after.marks());
            for (before, after) in before.items.iter().zip(&after.items) {
                self.item(before, after);
            }
        }
    }

    fn add_marks(&mut self, at: usize, before: &str, after: &str) {
        for mark in after.split_inclusive(' ').filter(|mark| !before.contains(mark)) {
            self.insert(at, mark.to_owned());
        }
    }

    fn item(&mut self, before: &Item, after: &Item) {
        if before.marks() != after.marks() {
            let binding = before.binding.as_ref().map(|it| self.subject.code_range(it.pattern));
            let start = binding.unwrap_or_else(|| self.subject.range(before.place)).start;
            self.add_marks(start, &before.marks(), &after.marks());
        }
        match (&before.kind, &after.kind) {
            (ItemKind::Group(old), ItemKind::Group(new)) => self.alternatives(old, new),
            (ItemKind::Optional(old), ItemKind::Optional(new)) => self.item(old, new),
            (ItemKind::Repeat(old), ItemKind::Repeat(new)) => {
                self.item(&old.item, &new.item);
                if let (Some(old), Some(new)) = (&old.separator, &new.separator) {
                    self.item(old, new);
                }
            }
            _ => {}
        }
    }
}
