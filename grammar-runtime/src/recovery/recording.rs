//! Spares valid input the slow parser of recovery.
//!
//! No action may run before the parser knows that no repair will go back over it. So the fast
//! parser first reads the whole input and only records what actions need. If the input is valid,
//! that is played to the listener.

use crate::lexer::Lexeme;
use crate::machine::Tables;
use crate::parser::{Listener, Origin};
use crate::text::Span;
use alloc::vec::Vec;

/// Marks a reduction among the recorded steps. Any other step is the kind of a token.
const REDUCTION: u16 = 0x8000;

/// A listener that records the tokens and reductions for which its two functions hold.
pub struct Recording<T, R> {
    steps: Vec<u16>,
    spans: Vec<Span>,
    keeps_token: T,
    keeps_reduction: R,
}

impl<T: Fn(u16) -> bool, R: Fn(u16) -> bool> Recording<T, R> {
    pub fn new(keeps_token: T, keeps_reduction: R) -> Self {
        Recording { steps: Vec::new(), spans: Vec::new(), keeps_token, keeps_reduction }
    }

    /// Says whether `listener` has heard all of it.
    pub fn play<S>(self, tables: &Tables, source: &mut S, listener: &mut impl Listener<S>) -> bool {
        let mut spans = self.spans.iter();
        for &step in &self.steps {
            if step >= REDUCTION {
                if listener.reduce(tables, step - REDUCTION).is_err() {
                    return false;
                }
            } else if let Some(&Span { start, end }) = spans.next() {
                listener.shift(Lexeme { kind: step, start, end }, Origin::Input, source);
            }
        }
        true
    }
}

impl<S, T: Fn(u16) -> bool, R: Fn(u16) -> bool> Listener<S> for Recording<T, R> {
    #[inline(always)]
    fn shift(&mut self, token: Lexeme, _: Origin, _: &mut S) {
        if (self.keeps_token)(token.kind) {
            self.steps.push(token.kind);
            self.spans.push(token.span());
        }
    }

    #[inline(always)]
    fn reduce(&mut self, _: &Tables, reduction: u16) -> Result<(), Span> {
        if (self.keeps_reduction)(reduction) {
            self.steps.push(REDUCTION + reduction);
        }
        Ok(())
    }
}
