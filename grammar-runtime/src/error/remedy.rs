//! What recovery did about an error.

use super::report::{Opener, Shown};
use crate::text::{Position, Span};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

/// One change that recovery made to the input in order to go on. See
/// [`Error::repairs`](super::Error::repairs).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was assumed.
    #[non_exhaustive]
    Inserted {
        /// The token, named as in [`Error::expected`](super::Error::expected).
        token: String,
        /// The offset at which it was assumed.
        at: usize,
    },
    /// One or more tokens were left out.
    #[non_exhaustive]
    Deleted {
        /// Their text.
        span: Span,
    },
    /// A token was read as another.
    #[non_exhaustive]
    Replaced {
        /// The text that was there.
        span: Span,
        /// What it was read as, named as in [`Error::expected`](super::Error::expected).
        token: String,
    },
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Remedy {
    pub(crate) repairs: Vec<Repair>,
    /// One for each of the first [`Self::SPELLED`] repairs.
    pub(crate) details: Vec<RepairDetail>,
    /// The first repair that closed a bracket, by its index, and that bracket.
    pub(crate) closed: Option<(usize, Opener)>,
}

/// What a message says about a repair, beyond what [`Repair`] holds.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct RepairDetail {
    /// The text that was deleted or replaced.
    pub(crate) old: Shown,
    /// Whether `old` shows only the first of several tokens.
    pub(crate) is_partial: bool,
    /// Where the repair is, if that is before the error.
    pub(crate) position: Option<Position>,
}

impl Remedy {
    /// The most repairs that a message spells out.
    pub(crate) const SPELLED: usize = 4;

    pub(super) fn closed(&self) -> Option<&Opener> {
        self.closed.as_ref().map(|(_, opener)| opener)
    }
}

/// The end of a message, such as ``; inserted `)` to close the `(` at 1:5``.
impl Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (repair, detail)) in self.repairs.iter().zip(&self.details).enumerate() {
            f.write_str(if index == 0 { "; " } else { ", " })?;
            let RepairDetail { old, is_partial, position } = detail;
            match repair {
                Repair::Inserted { token, .. } => write!(f, "inserted {token}")?,
                Repair::Deleted { .. } if *is_partial => write!(f, "deleted {old} and more")?,
                Repair::Deleted { .. } => write!(f, "deleted {old}")?,
                Repair::Replaced { token, .. } => write!(f, "replaced {old} with {token}")?,
            }
            if let Some(position) = position {
                write!(f, " at {position}")?;
            }
            if let Some((closer, Opener { shown, position, .. })) = &self.closed
                && *closer == index
            {
                write!(f, " to close the {shown} at {position}")?;
            }
        }
        match self.repairs.len() - self.details.len() {
            0 => Ok(()),
            more => write!(f, ", and {more} more"),
        }
    }
}
