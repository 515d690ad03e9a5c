//! Finds the cause of an action's error, whose type need not implement `Error`.
//!
//! Generic code cannot ask whether a type implements a trait, but generated code knows the type.
//! It writes `Causes::of(error).source()`, and rustc takes the first of the three methods here that
//! applies: for an error, for a pointer to one (`Box<dyn Error>`, `anyhow::Error`), or for neither.

use core::error::Error;
use core::ops::Deref;

pub(super) type SourceFn<E> = for<'e> fn(&'e E) -> Option<&'e (dyn Error + 'static)>;

pub struct Causes<'e, E>(OfPointer<'e, E>);
pub struct OfPointer<'e, E>(&'e E);
pub struct OfOther;

impl<'e, E> Causes<'e, E> {
    pub fn of(error: &'e E) -> Self {
        Causes(OfPointer(error))
    }
}

impl<'e, E: Error> Causes<'e, E> {
    pub fn source(&self) -> Option<&'e (dyn Error + 'static)> {
        self.0.0.source()
    }
}

impl<'e, E: Deref<Target: Error>> OfPointer<'e, E> {
    pub fn source(&self) -> Option<&'e (dyn Error + 'static)> {
        self.0.deref().source()
    }
}

impl OfOther {
    pub fn source(&self) -> Option<&'static (dyn Error + 'static)> {
        None
    }
}

impl<'e, E> Deref for Causes<'e, E> {
    type Target = OfPointer<'e, E>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<E> Deref for OfPointer<'_, E> {
    type Target = OfOther;

    fn deref(&self) -> &OfOther {
        &OfOther
    }
}
