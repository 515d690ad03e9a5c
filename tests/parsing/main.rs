//! What generated parsers do, in every back end that takes each grammar.

/// Defines the grammar `G` with `$rules` and the items `$tests` once for each named back end.
macro_rules! back_ends {
    ($name:ident [$($back_end:ident)*] $(#[$($attribute:tt)*])* grammar $parameters:tt $rules:tt $($tests:item)*) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            back_ends!(@each [$($back_end)*] { $(#[$($attribute)*])* } $parameters $rules { $($tests)* });
        }
    };
    (@each [$($back_end:ident)*] $attributes:tt $parameters:tt $rules:tt $tests:tt) => {
        $(mod $back_end {
            #[allow(unused_imports)]
            use super::*;
            back_ends!(@class $back_end $attributes $parameters $rules $tests);
        })*
    };
    (@class descent $($rest:tt)*) => { back_ends!(@one {} {LL(1)} {} $($rest)*); };
    (@class descent3 $($rest:tt)*) => { back_ends!(@one {} {LL(3)} {} $($rest)*); };
    (@class predictive $($rest:tt)*) => { back_ends!(@one {#[table]} {LL(1)} {} $($rest)*); };
    (@class coded $($rest:tt)*) => { back_ends!(@one {} {LALR(1)} {} $($rest)*); };
    // A rule of 2,048 symbols makes any grammar too large for an LR parser in code.
    (@class shift_reduce $($rest:tt)*) => { back_ends!(@pad [1 2 3 4 5 6 7 8 9 10 11] [_nothing] $($rest)*); };
    (@pad [$_:tt $($more:tt)*] [$($symbols:tt)*] $($rest:tt)*) => {
        back_ends!(@pad [$($more)*] [$($symbols)* $($symbols)*] $($rest)*);
    };
    (@pad [] [$($symbols:tt)*] $($rest:tt)*) => {
        back_ends!(@one {} {LALR(1)} {pub padding ::= $($symbols)*; _nothing ::= ();} $($rest)*);
    };
    (@one {$($own:tt)*} {$($class:tt)*} {$($extra:tt)*} {$($attributes:tt)*} $parameters:tt {$($rules:tt)*} {$($tests:tt)*}) => {
        grammar_runtime::grammar! { $($attributes)* $($own)* grammar G $parameters: $($class)*; $($rules)* $($extra)* }
        $($tests)*
    };
}

/// [`back_ends!`] with all that take an LL(1) grammar.
macro_rules! everywhere {
    ($name:ident $($rest:tt)*) => {
        back_ends!($name [descent predictive coded shift_reduce] $($rest)*);
    };
}

mod allocation;
mod conditions;
mod declared;
mod depth;
mod ends;
mod errors;
mod external;
mod forks;
mod imports;
mod inline;
mod json;
mod messages;
mod operators;
mod recovery;
mod scope;
mod stack;
mod timing;
mod tokens;
mod trace;
mod trees;
mod values;

use grammar_runtime::Error;

fn expected<E>(error: &Error<E>) -> Vec<&str> {
    error.expected().collect()
}
