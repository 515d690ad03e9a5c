//! The end of the input, in a grammar whose rules mention `EOF`.
//!
//! To the tables, `EOF` is a token like any other. The end of the input is read as `EOF` just where
//! the parser cannot finish, but could after some more of them. So with `line ::= WORD* ("\n" | EOF)`,
//! `line*` takes an `EOF` after `a`, but does not go on to take empty lines for ever.

use super::{Config, FeedResult, Step, Tables};
use alloc::vec::Vec;
use grammar_tables::parser::END;

/// The most `EOF`s that are read in a row.
const MAX_IN_A_ROW: usize = 64;

impl Tables<'_> {
    /// Whether `config` could finish with no more tokens at all.
    pub(crate) fn can_finish(&self, base: &[u32], config: &Config) -> bool {
        self.feed(base, &mut config.clone(), END, &mut Vec::new()) != FeedResult::Refused
    }

    /// Like [`Self::feed`], but the end of the input comes after as many `EOF`s as it needs.
    pub(super) fn feed_input(
        &self,
        base: &[u32],
        config: &mut Config,
        kind: u16,
        steps: &mut Vec<Step>,
    ) -> FeedResult {
        if let (END, Some(eof)) = (kind, self.header().eof) {
            for _ in 0..MAX_IN_A_ROW {
                if self.can_finish(base, config) {
                    break;
                }
                if self.feed(base, config, eof, steps) != FeedResult::Taken {
                    return FeedResult::Refused;
                }
            }
        }
        self.feed(base, config, kind, steps)
    }

    /// The kind that `config` reads the end of the input as.
    pub(crate) fn kind_of_end(&self, base: &[u32], config: &Config) -> u16 {
        let finishes_later = || {
            self.feed_input(base, &mut config.clone(), END, &mut Vec::new()) != FeedResult::Refused
        };
        let eof = self.header().eof.filter(|_| !self.can_finish(base, config) && finishes_later());
        eof.unwrap_or(END)
    }
}
