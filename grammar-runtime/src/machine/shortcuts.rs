//! Remembers where simulations on a tall stack ended.
//!
//! A right-recursive list keeps all its items on the stack, and a token that may follow it finishes
//! them all. Suppose that the soft keyword `end` does so, and only then turns out not to fit. It is
//! read as a name, the list grows, and the next `end` would finish it all again. Likewise each error
//! in the list would, for each token that it tries. That is quadratic.
//!
//! So a simulation goes down a tall stack in strides, and the outcome is noted for the
//! configurations in which it paused. A later one that pauses in the same configuration, with the
//! same token, has the same outcome. Only the 1st, 2nd, 4th, 8th… pause is noted: a later simulation
//! starts above the first, unless the parser itself has come down about as far as the next one.

use super::{Config, FeedResult};
use alloc::vec::Vec;

/// Up to this height, a stack is short enough to simulate on again and again.
pub(crate) const TALL: usize = 1024;
const STRIDE: usize = 32;

/// For each stride of the stack, the simulations that have paused in it.
#[derive(Default)]
pub(super) struct Shortcuts(Vec<Vec<Shortcut>>);

struct Shortcut {
    kind: u16,
    from: Config,
    to: Config,
    result: FeedResult,
}

impl Shortcuts {
    /// Forgets what depends on the stack from `height` up.
    #[inline]
    pub(super) fn forget_from(&mut self, height: usize) {
        if self.0.len() > height / STRIDE {
            self.0.truncate(height / STRIDE);
        }
    }

    /// Calls `step` on `config` until it does not pause. `kind` tells different `step`s apart.
    #[cold]
    pub(super) fn descend(
        &mut self,
        config: &mut Config,
        kind: u16,
        step: &mut dyn FnMut(&mut Config) -> FeedResult,
    ) -> FeedResult {
        let mut noted = Vec::new();
        let mut pauses = 0_usize;
        let result = loop {
            config.floor = config.keep - config.keep % STRIDE;
            let result = step(config);
            config.floor = 0;
            if result != FeedResult::Paused {
                break result;
            }
            if let Some(known) = self.find(config, kind) {
                config.copy_from(&known.to);
                break known.result;
            }
            pauses += 1;
            if pauses.is_power_of_two() {
                noted.push(config.clone());
            }
        };
        while let Some(from) = noted.pop() {
            while self.0.len() <= from.keep / STRIDE {
                self.0.push(Vec::new());
            }
            self.0[from.keep / STRIDE].push(Shortcut { kind, from, to: config.clone(), result });
        }
        result
    }

    fn find(&self, from: &Config, kind: u16) -> Option<&Shortcut> {
        self.0
            .get(from.keep / STRIDE)?
            .iter()
            .find(|known| known.kind == kind && known.from == *from)
    }
}
