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

/// Defines traits that each type has for itself alone. They differ only in their errors.
macro_rules! same_type {
    ($($name:ident { $($wording:tt)* })*) => {$(
        #[diagnostic::on_unimplemented($($wording)*, label = "this gives `{Self}`")]
        pub trait $name<T> {
            fn same(self) -> T;
        }

        #[diagnostic::do_not_recommend]
        impl<T> $name<T> for T {
            #[inline(always)]
            fn same(self) -> T {
                self
            }
        }
    )*};
}

same_type! {
    TypeOfGroup {
        message = "this alternative gives `{Self}`, but the first one of its group gives `{T}`",
        note = "make the group a rule, and give each alternative an action"
    }
    TypeAfterBar {
        message = "this `|` gives the rule an empty alternative, which has no `{T}` to give",
        note = "remove it: a `|` stands only between alternatives"
    }
    TypeOfLiteral {
        message = "this alternative needs an action: its rule has the type `{T}`, not `{Self}`",
        note = "to share one action, put the literals in a group: `(\"a\" | \"b\") => {{ … }}`"
    }
    TypeOfNothing {
        message = "this alternative needs an action: its rule has the type `{T}`, not `{Self}`",
        note = "add `=> {{ … }}`, with its value in the braces"
    }
    TypeOfItem {
        message = "this alternative needs an action: its rule has the type `{T}`, not `{Self}`",
        note = "bind the item and convert it, as in `x:NAME => {{ x.to_string() }}`"
    }
    TypeOfItems {
        message = "this alternative needs an action: its rule has the type `{T}`, not `{Self}`",
        note = "with no action, all items but bare literals count towards its value, and so does `\";\"?`",
        note = "bind the items that you want, as in `name:item`, or add `=> {{ … }}`"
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
