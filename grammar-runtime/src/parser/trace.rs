//! The lines that `#[trace]` prints.

use super::{Listener, Origin, Slot};
use crate::error::Report;
use crate::lexer::Lexeme;
use crate::machine::Tables;
use crate::source::Source;
use crate::text::{Excerpt, Span};
use alloc::boxed::Box;
use core::fmt::Arguments;

/// Deeper rules are indented no further, so that a trace stays linear in its input.
const DEEPEST: usize = 40;

/// A listener that prints each step, and then passes it on.
pub struct Traced<'l, 't, L> {
    inner: &'l mut L,
    tables: &'t Tables<'t>,
    print: fn(Arguments<'_>),
    depth: usize,
}

impl<'l, 't, L> Traced<'l, 't, L> {
    pub fn new(inner: &'l mut L, tables: &'t Tables<'t>, print: fn(Arguments<'_>)) -> Self {
        Traced { inner, tables, print, depth: 0 }
    }

    fn line(&self, text: Arguments<'_>) {
        (self.print)(format_args!("{:1$}{text}", "", 2 * self.depth.min(DEEPEST)));
    }
}

impl<S: Source, L: Listener<S>> Listener<S> for Traced<'_, '_, L> {
    fn shift(&mut self, token: Lexeme, origin: Origin, source: &mut S) {
        let kind = usize::from(token.kind);
        let range = token.span().range();
        let label = self.tables.traced_tokens.at(kind);
        match source.text().filter(|_| !self.tables.tokens.at(kind).is_literal) {
            Some(text) => {
                self.line(format_args!(
                    "{label} {} at {range:?}",
                    Excerpt::of(&text[range.clone()])
                ));
            }
            None => self.line(format_args!("{label} at {range:?}")),
        }
        self.inner.shift(token, origin, source);
    }

    fn reduce(&mut self, tables: &Tables, reduction: u16) -> Result<(), Span> {
        let label = tables.traced_reductions.at(reduction.into());
        if !label.is_empty() {
            // Only LL enters rules, so under LR the depth stays 0.
            self.depth = self.depth.saturating_sub(1);
            self.line(format_args!("{label}"));
        }
        self.inner.reduce(tables, reduction)
    }

    fn enter(&mut self, rule: u16) {
        self.line(format_args!("{}", self.tables.traced_rules.at(rule.into())));
        self.depth += 1;
    }

    fn error(&mut self, report: Box<Report>) {
        self.inner.error(report);
    }

    fn delete(&mut self, token: Lexeme) {
        self.inner.delete(token);
    }

    fn discard(&mut self, slot: Slot) {
        self.inner.discard(slot);
    }
}
