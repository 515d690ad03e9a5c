//! Finds how much of an input `prefix_…` takes.
//!
//! A parser acts on a token before it knows that the token fits, so it cannot be told afterwards that
//! the input has ended. So a first pass, which runs no actions, finds the end. The text up to there is
//! then parsed as a whole input.

use super::{Listener, Origin};
use crate::error::{Problem, Report};
use crate::lexer::Lexeme;
use crate::machine::Tables;
use crate::source::Text;
use crate::text::Span;
use alloc::boxed::Box;

/// Where the last token so far ends.
pub struct LastToken(usize);

impl<S> Listener<S> for LastToken {
    #[inline(always)]
    fn shift(&mut self, token: Lexeme, _: Origin, _: &mut S) {
        self.0 = token.end;
    }

    #[inline(always)]
    fn reduce(&mut self, _: &Tables, _: u16) -> Result<(), Span> {
        Ok(())
    }
}

/// The end of the prefix, or of the whole input if the rule is not complete where it must stop.
pub fn end_of_prefix<'i, C>(
    mut source: Text<'i, C>,
    recognise: impl FnOnce(&mut LastToken, Text<'i, C>) -> Result<Text<'i, C>, Box<Report>>,
) -> usize {
    let mut last = LastToken(0);
    let length = source.lexer.input.len();
    source.lexer.reads_prefix = true;
    match recognise(&mut last, source) {
        Ok(_) => last.0,
        Err(report) if report.problem == Problem::EndOfPrefix => last.0.max(report.span.end),
        Err(_) => length,
    }
}
