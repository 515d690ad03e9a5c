//! What a parser tells whoever builds its result.

use crate::error::{Failures, Report};
use crate::lexer::Lexeme;
use crate::machine::Tables;
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// Hears a parse from the source `S`, as tokens and reductions in postfix order.
pub trait Listener<S> {
    /// A token fills a slot.
    fn shift(&mut self, token: Lexeme, origin: Origin, source: &mut S);

    /// The last few slots become one.
    ///
    /// # Errors
    /// The span of a failed action, if that ends the parse.
    fn reduce(&mut self, tables: &Tables, reduction: u16) -> Result<(), Span>;

    /// Under LL with `#[trace]`, a rule begins.
    fn enter(&mut self, _rule: u16) {}

    /// Recovery has found an error.
    fn error(&mut self, _report: Box<Report>) {}

    /// Recovery leaves a token out, just before the next one that is shifted.
    fn delete(&mut self, _token: Lexeme) {}

    /// An `error` alternative gives up the last slot.
    fn discard(&mut self, _slot: Slot) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Input,
    /// Recovery made it up. It is empty, unless it is an `error`, which covers the text left out.
    Assumed,
}

/// What filled a slot.
#[derive(Clone, Copy)]
pub enum Slot {
    Token(u16),
    Reduction(u16),
}

/// Hears nothing, for a parse that only checks its input.
impl<S> Listener<S> for () {
    #[inline(always)]
    fn shift(&mut self, _: Lexeme, _: Origin, _: &mut S) {}

    #[inline(always)]
    fn reduce(&mut self, _: &Tables, _: u16) -> Result<(), Span> {
        Ok(())
    }
}

/// The listener that builds values: generated stacks, and the generated functions that work on them.
pub struct Builder<'f, V, E, Shift, Reduce> {
    pub values: V,
    failures: &'f mut Failures<E>,
    shift: Shift,
    reduce: Reduce,
    discard: fn(&mut V, Slot),
}

impl<'f, V, E, Shift, Reduce> Builder<'f, V, E, Shift, Reduce> {
    #[inline(always)]
    pub fn new<S>(
        values: V,
        failures: &'f mut Failures<E>,
        shift: Shift,
        reduce: Reduce,
        discard: fn(&mut V, Slot),
    ) -> Self
    where
        Shift: FnMut(&mut V, Lexeme, Origin, &mut S),
        Reduce: FnMut(&mut V, &mut Failures<E>, u16) -> Result<(), Span>,
    {
        Builder { values, failures, shift, reduce, discard }
    }
}

impl<S, V, E, Shift, Reduce> Listener<S> for Builder<'_, V, E, Shift, Reduce>
where
    Shift: FnMut(&mut V, Lexeme, Origin, &mut S),
    Reduce: FnMut(&mut V, &mut Failures<E>, u16) -> Result<(), Span>,
{
    #[inline(always)]
    fn shift(&mut self, token: Lexeme, origin: Origin, source: &mut S) {
        (self.shift)(&mut self.values, token, origin, source);
    }

    #[inline(always)]
    fn reduce(&mut self, _: &Tables, reduction: u16) -> Result<(), Span> {
        (self.reduce)(&mut self.values, self.failures, reduction)
    }

    fn error(&mut self, report: Box<Report>) {
        self.failures.add_syntax(report);
    }

    fn discard(&mut self, slot: Slot) {
        (self.discard)(&mut self.values, slot);
    }
}

/// `Vec::push`. That one must be able to drop `item` if growing panics, so it builds `item` on the
/// stack and copies it, in loads that stall on the stores just made. This builds it in place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    if list.len() == list.capacity() {
        list.reserve(1);
    }
    if list.len() != list.capacity() {
        list.push(ManuallyDrop::into_inner(item));
    }
}
