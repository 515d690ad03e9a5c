//! Remembers the tokens that were refused only deep in the stack.
//!
//! The tables may let a token finish a whole right-recursive list before it turns out not to fit.
//! A soft keyword is then read as a name, the list grows, and the next one would finish it all
//! again. So such a token is followed down the stack in strides, and refused as soon as it meets
//! the trail of an earlier one.

use super::{Config, Fed, STRIDE, Tables};
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct DeadEnds {
    /// The tokens that have been refused deep in the stack.
    kinds: Vec<u16>,
    /// For each stride of the stack, the states in which they entered it.
    trails: Vec<Vec<(u16, Config)>>,
}

impl DeadEnds {
    #[cold]
    pub(super) fn watch(&mut self, kind: u16) {
        self.kinds.push(kind);
    }

    #[inline(always)]
    pub(super) fn watches(&self, kind: u16) -> bool {
        !self.kinds.is_empty() && self.kinds.contains(&kind)
    }

    /// Forgets what depends on the stack from `height` up.
    pub(super) fn forget_from(&mut self, height: usize) {
        self.trails.truncate(height / STRIDE);
    }

    #[cold]
    pub(super) fn refuses(
        &mut self,
        tables: &Tables,
        stack: &[u32],
        from: &Config,
        kind: u16,
    ) -> bool {
        let (mut config, mut trail, mut events) = (from.clone(), Vec::new(), Vec::new());
        self.trails.resize(self.trails.len().max(from.keep / STRIDE + 1), Vec::new());
        loop {
            config.floor = config.keep - config.keep % STRIDE;
            if (tables.engine.feed)(tables, stack, &mut config, kind, &mut events) != Fed::Refused {
                return false;
            }
            let step = (kind, config.clone());
            if !config.is_paused() || self.trails[config.keep / STRIDE].contains(&step) {
                trail
                    .into_iter()
                    .for_each(|step: (_, Config)| self.trails[step.1.keep / STRIDE].push(step));
                return true;
            }
            trail.push(step);
        }
    }
}
