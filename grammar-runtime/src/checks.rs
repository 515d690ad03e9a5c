//! Checks of the user's types that only rustc can make, with errors in the grammar's own terms.

use core::marker::PhantomData;
use core::ops::Deref;

#[diagnostic::on_unimplemented(
    message = "this action gives `{T}`, but its rule has no type",
    label = "this gives `{T}`",
    note = "add `-> Type` after the rule's name, as in `sum -> i64 ::= …;`"
)]
pub trait RuleWithNoType<T> {}

#[diagnostic::do_not_recommend]
impl RuleWithNoType<()> for () {}

/// The value of an action in a rule that has no type.
pub struct Untyped<T>(pub T);

impl<T> Untyped<T> {
    /// With `()` as `Self`, the one `impl` lets rustc infer `T` where the action leaves it open.
    #[inline(always)]
    pub fn check(self)
    where
        (): RuleWithNoType<T>,
    {
    }
}

#[diagnostic::on_unimplemented(
    message = "a grammar's parameter must be a reference or `Copy`, and `{Self}` is neither",
    label = "every action gets this, so none can own it",
    note = "write `&{Self}`, or `&mut {Self}` if actions change it"
)]
pub trait ReferenceOrCopy {}

#[diagnostic::do_not_recommend]
impl<T: Copy> ReferenceOrCopy for T {}

/// `Parameter::<T>::NEW.check()` compiles if `T` is `&mut _`, or else by way of `Deref` if it is `Copy`.
pub struct Parameter<T>(ByCopy<T>);
pub struct ByCopy<T>(PhantomData<T>);

impl<T> Parameter<T> {
    pub const NEW: Self = Parameter(ByCopy(PhantomData));
}

impl<T: ?Sized> Parameter<&mut T> {
    #[inline(always)]
    pub fn check(&self) {}
}

impl<T> ByCopy<T> {
    #[inline(always)]
    pub fn check(&self)
    where
        T: ReferenceOrCopy,
    {
    }
}

impl<T> Deref for Parameter<T> {
    type Target = ByCopy<T>;

    #[inline(always)]
    fn deref(&self) -> &ByCopy<T> {
        &self.0
    }
}
