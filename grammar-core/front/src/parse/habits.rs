//! The ways of lalrpop, pest, peg and `match`. Each gets one error that gives our spelling, where
//! reading on would give several that are beside the point.

use super::{Parsed, Parser, rust};
use crate::cursor::{Cursor, Lexeme};
use crate::syntax::{Mention, Rule};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::Text;
use proc_macro2::Delimiter;

impl Parser<'_> {
    /// peg's `rule name() -> Type = …`.
    pub(super) fn check_peg_rule(&mut self, cursor: &Cursor, is_public: bool) -> Parsed<()> {
        let name = cursor.next();
        let mut after = cursor.next().next();
        let (Some("rule"), Some(word)) = (cursor.word(), name.word()) else { return Ok(()) };
        if after.eat_group(Delimiter::Parenthesis).is_none() {
            return Ok(());
        }
        let place = self.between(cursor, &after);
        let head = after;
        rust::skip_type(&mut after, &|cursor| cursor.is("="));
        let ty = if head.is("->") {
            format!(" -> {}", text_of(&after.since(head)[2..]))
        } else {
            String::new()
        };
        let visibility = if is_public { "pub " } else { "" };
        Err(Diagnostic::error("syntax", place, "a rule has no `rule` before its name, and no `()` after it")
            .help(format!("write `{visibility}{word}{ty} ::= …;`, with `|` between alternatives and `=>` before actions")))
    }

    /// lalrpop's `Name: Type = { … }` and pest's `name = { … }`. `cursor` is after the `sign` at
    /// `start`, and moves past the braces.
    pub(super) fn foreign_rule(
        &mut self,
        start: &Cursor,
        cursor: &mut Cursor,
        sign: &str,
        rule: &Rule,
    ) -> Option<Diagnostic> {
        let mut at = *cursor;
        let mut ty = String::new();
        if sign == ":" {
            rust::skip_type(&mut at, &|cursor| cursor.is("="));
            let written = at.since(*cursor);
            if written.is_empty() || !rust::is_type(written) || !at.eat("=") {
                return None;
            }
            ty = format!(" -> {}", text_of(written));
        } else if sign != "=" {
            return None;
        }
        let end = at;
        let has_modifier = at.eat_word("_") || at.eat("@") || at.eat("$") || at.eat("!");
        let body = at.eat_group(Delimiter::Brace);
        // In EBNF, `name = { item };` is a repetition.
        let is_foreign = |inside: &[Lexeme]| {
            inside.iter().any(|it| matches!(it.tree.to_string().as_str(), "~" | ">"))
        };
        let is_last = at.is_end() || at.starts_line() && self.starts_statement(at);
        if ty.is_empty()
            && !body
                .as_ref()
                .is_some_and(|it| has_modifier || is_last || is_foreign(it.cursor().rest()))
        {
            return None;
        }
        self.note_unread(at.since(*cursor));
        *cursor = at;
        let visibility = if rule.visibility.is_some() { "pub " } else { "" };
        let help = format!(
            "write `{visibility}{}{ty} ::= … | …;`, with no braces around the alternatives",
            self.shown(rule.name)
        );
        let message = if ty.is_empty() {
            "a rule is defined with `::=`, not `=`"
        } else {
            "a rule's type follows `->`, and its alternatives `::=`"
        };
        Some(Diagnostic::error("syntax", self.between(start, &end), message).help(help))
    }

    /// lalrpop's `<name:item>`, and a class of characters such as `[a-z]` outside a pattern.
    pub(super) fn check_foreign_item(&mut self, cursor: &Cursor) -> Parsed<()> {
        let mut at = *cursor;
        if at.eat("<") {
            let inside = at;
            at.eat_word("mut");
            if at.word().is_none() || !at.next().is(":") {
                return Ok(());
            }
            rust::skip_type(&mut at, &|cursor| cursor.is(">"));
            let help = format!("write `{}`", text_of(at.since(inside)));
            let place = self.between(cursor, &at.next());
            return Err(
                Diagnostic::error("syntax", place, "a binding has no `< >` around it").help(help)
            );
        }
        let Some(class) =
            at.eat_group(Delimiter::Bracket).and_then(|it| character_class(it.cursor()))
        else {
            return Ok(());
        };
        let suffix = at.punct().filter(|sign| matches!(sign, b'+' | b'*')).map_or("", |_| "+");
        let optional = if at.is("*") { "?" } else { "" };
        Err(self
            .error_at(cursor, "a class of characters belongs in a pattern")
            .note("in a rule, `[ … ]` makes the items in it optional")
            .help(format!("write `r\"[{class}]{suffix}\"{optional}`")))
    }

    /// peg's `name()?`, in which the suffix would apply to the `()` alone.
    pub(super) fn skip_call_parentheses(&mut self, cursor: &mut Cursor, name: Mention) {
        let mut after = *cursor;
        let is_empty =
            after.eat_group(Delimiter::Parenthesis).is_some_and(|it| it.cursor().is_end());
        let is_attached = cursor.previous_span().end() == cursor.span().start();
        if !is_empty
            || !is_attached
            || !matches!(after.punct(), Some(b'?' | b'*' | b'+'))
            || self.file.atoms[name.atom].text.is_some()
        {
            return;
        }
        let message = "a rule is used without `()`";
        let place = self.place(cursor.span());
        let help = format!("write `{}` alone", self.shown(name));
        let note =
            "`()` is an item of its own that matches nothing, and the suffix applies to that";
        // These two could be parsed as they stand, and so keep their meaning.
        if after.is("++") || self.file.head.options.conflicts.is_some() {
            self.report(
                Diagnostic::warning("call-parentheses", place, message).note(note).help(help),
            );
            return;
        }
        self.report(Diagnostic::error("syntax", place, message).note(note).help(help));
        *cursor = after;
    }

    /// Skips a `,` such as follows an arm of a `match`. The caller reports only the first in a rule.
    pub(super) fn skip_comma(&mut self, cursor: &mut Cursor, is_reported: bool) {
        if is_reported {
            let error = self.error_at(cursor, "alternatives are separated by `|`, not `,`");
            self.report(error.help("write `|` between alternatives, and `;` after the last"));
        }
        cursor.bump();
    }

    /// `token NAME = "a" | "b";`, with `cursor` at the `|`.
    pub(super) fn token_with_alternatives(
        &mut self,
        cursor: &Cursor,
        name: Mention,
        first: Mention,
    ) -> Diagnostic {
        let mut at = *cursor;
        let mut parts = vec![first];
        while at.eat("|")
            && let Ok(part) = self.string(&mut at)
        {
            parts.push(part);
        }
        let atoms = parts.iter().map(|part| &self.file.atoms[part.atom]);
        let pattern = atoms.clone().map(|atom| match &atom.text {
            Some(Text::Literal(text)) => regex_syntax::escape(text),
            Some(Text::Pattern(text)) => text.clone(),
            None => String::new(),
        });
        let pattern = pattern.collect::<Vec<_>>().join("|");
        let hash = if pattern.contains('"') { "#" } else { "" };
        let choices = atoms.map(|atom| atom.shown.as_str()).collect::<Vec<_>>().join(" | ");
        let name = self.shown(name);
        let as_rule = format!("write a rule, `{} ::= {choices};`", name.to_lowercase());
        let as_pattern = format!("or one pattern, `token {name} = r{hash}\"{pattern}\"{hash};`");
        self.error_at(cursor, "a token has one string, and no alternatives")
            .help(as_rule)
            .help(as_pattern)
    }
}

/// The inside of a regex class, if `inside` has a range as pest, peg or a regex writes one.
fn character_class(mut inside: Cursor) -> Option<String> {
    let mut class = String::new();
    let mut has_range = false;
    while let Some(lexeme) = inside.peek() {
        if inside.eat("..=") || inside.eat("..") || inside.eat("-") {
            class.push('-');
            has_range = true;
            continue;
        }
        let text = lexeme.tree.to_string();
        if text.contains(['"', '<']) || inside.delimiter().is_some() {
            return None;
        }
        class += if text == "|" { "" } else { text.trim_matches('\'') };
        inside.bump();
    }
    has_range.then_some(class)
}

/// Tokens as people write them, with spaces only between words and after commas.
fn text_of(lexemes: &[Lexeme]) -> String {
    let mut text = String::new();
    for part in lexemes.iter().map(|lexeme| lexeme.tree.to_string()) {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        if text.ends_with(',') || text.ends_with(is_word) && part.starts_with(is_word) {
            text.push(' ');
        }
        text += &part;
    }
    text
}
