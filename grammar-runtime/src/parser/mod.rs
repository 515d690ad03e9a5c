//! The parsers that stop at the first error.
//!
//! | Parser | For |
//! |---|---|
//! | [`descent`] | what generated recursive descent runs on |
//! | [`predictive`] | LL by its tables: `#[table]`, `#[trace]`, and wherever descent goes too deep |
//! | [`shift_reduce`] | LR |
//!
//! All read a token only when a choice needs it, so actions keep step with the input. All keep a
//! stack that the [`machine`](crate::machine) understands. An error is worked out from
//! that stack by [`diagnose`], with no second parse. Only the search for an unclosed bracket reads the
//! tokens again.

mod choices;
mod cursor;
mod descent;
pub(crate) mod diagnose;
mod far_lookahead;
mod listener;
mod predictive;
mod prefix;
mod shift_reduce;
mod spans;
mod trace;

pub(crate) use cursor::pick_reading;
pub use descent::{Descent, in_own_frame};
pub use listener::{Builder, Listener, Origin, Slot, push};
pub use predictive::parse as parse_ll;
pub use prefix::end_of_prefix;
pub use shift_reduce::{ShiftReduce, parse as parse_lr};
pub use spans::Spans;
pub use trace::Traced;
