//! How a table is stored: as one byte string, which rustc handles as one token however long it is.
//!
//! A table is a row of arrays. Each is written as its length in bytes (32 bits) and then its cells,
//! with numbers in little-endian order. So a table with the fields `a: [u16] = [1, 2]` and
//! `b: [u8] = [7]` is `04 00 00 00, 01 00, 02 00, 01 00 00 00, 07`.
//!
//! `table!` and `record!` derive the writer and the reader from one list of fields. The reader is
//! `const` and only cuts the string into slices, so a generated parser has no set-up.

use alloc::vec::Vec;
use core::marker::PhantomData;

/// A value that takes a fixed number of bytes in a table.
pub trait Cell: Copy {
    const SIZE: usize;

    fn read(bytes: &[u8], at: usize) -> Self;

    fn write(self, out: &mut Vec<u8>);
}

macro_rules! numbers {
    ($($number:ty: $($offset:literal)*;)*) => {$(
        impl Cell for $number {
            const SIZE: usize = size_of::<$number>();

            // Plain indexing keeps this quick in a debug build, where slicing is several calls.
            #[inline(always)]
            fn read(bytes: &[u8], at: usize) -> Self {
                <$number>::from_le_bytes([$(bytes[at + $offset]),*])
            }

            fn write(self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}

numbers! {
    u8: 0;
    u16: 0 1;
    i16: 0 1;
    u32: 0 1 2 3;
    u64: 0 1 2 3 4 5 6 7;
}

impl Cell for bool {
    const SIZE: usize = 1;

    #[inline(always)]
    fn read(bytes: &[u8], at: usize) -> Self {
        bytes[at] != 0
    }

    fn write(self, out: &mut Vec<u8>) {
        out.push(self.into());
    }
}

/// `None` is stored as the largest number.
impl Cell for Option<u16> {
    const SIZE: usize = 2;

    #[inline(always)]
    fn read(bytes: &[u8], at: usize) -> Self {
        match u16::read(bytes, at) {
            u16::MAX => None,
            number => Some(number),
        }
    }

    fn write(self, out: &mut Vec<u8>) {
        self.unwrap_or(u16::MAX).write(out);
    }
}

/// Defines a struct that is a [`Cell`], stored as its fields in order.
macro_rules! record {
    ($(#[$doc:meta])* pub struct $name:ident { $($(#[$about:meta])* pub $field:ident: $ty:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name { $($(#[$about])* pub $field: $ty,)* }

        impl $crate::Cell for $name {
            const SIZE: usize = 0 $(+ <$ty as $crate::Cell>::SIZE)*;

            #[inline(always)]
            fn read(bytes: &[u8], mut at: usize) -> Self {
                $(
                    let $field = <$ty as $crate::Cell>::read(bytes, at);
                    at += <$ty as $crate::Cell>::SIZE;
                )*
                let _ = at;
                $name { $($field),* }
            }

            fn write(self, out: &mut alloc::vec::Vec<u8>) {
                $($crate::Cell::write(self.$field, out);)*
            }
        }
    };
}

/// Defines an enum that is a [`Cell`], stored in one byte.
macro_rules! choice {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$about:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($(#[$about])* $variant,)* }

        impl $crate::Cell for $name {
            const SIZE: usize = 1;

            #[inline(always)]
            fn read(bytes: &[u8], at: usize) -> Self {
                [$($name::$variant),*][bytes[at] as usize]
            }

            fn write(self, out: &mut alloc::vec::Vec<u8>) {
                out.push(self as u8);
            }
        }
    };
}

/// Defines a table twice: a view that borrows the stored bytes, and an owned form to fill and
/// write. A field is `[T]` for an array of cells, or `(View, Owned)` for another table.
macro_rules! table {
    ($(#[$doc:meta])* pub struct $view:ident, $owned:ident { $($(#[$about:meta])* pub $field:ident: $ty:tt,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $view<'t> { $($(#[$about])* pub $field: table!(@view 't $ty),)* }

        #[doc = concat!("The owned form of [`", stringify!($view), "`].")]
        #[derive(Default)]
        pub struct $owned { $(pub $field: table!(@owned $ty),)* }

        impl<'t> $view<'t> {
            /// Takes the table off the front of `bytes`.
            ///
            /// # Panics
            /// If `bytes` is not what the owned form wrote.
            pub const fn read(bytes: &mut &'t [u8]) -> Self {
                $view { $($field: <table!(@view 't $ty)>::read(bytes),)* }
            }
        }

        impl $owned {
            pub fn write(&self, out: &mut alloc::vec::Vec<u8>) {
                $(table!(@write $ty &self.$field, out);)*
            }
        }
    };
    (@view $t:lifetime [$cell:ty]) => { $crate::Array<$t, $cell, { <$cell as $crate::Cell>::SIZE }> };
    (@view $t:lifetime ($view:ident, $owned:ident)) => { $view<$t> };
    (@owned [$cell:ty]) => { alloc::vec::Vec<$cell> };
    (@owned ($view:ident, $owned:ident)) => { $owned };
    (@write [$cell:ty] $cells:expr, $out:expr) => { $crate::storage::write_array($cells, $out) };
    (@write ($view:ident, $owned:ident) $table:expr, $out:expr) => { $owned::write($table, $out) };
}

pub(crate) fn write_array<T: Cell>(cells: &[T], out: &mut Vec<u8>) {
    ((cells.len() * T::SIZE) as u32).write(out);
    for &cell in cells {
        cell.write(out);
    }
}

/// Stored cells of type `T`, which take `SIZE` bytes each.
#[derive(Clone, Copy)]
pub struct Array<'t, T, const SIZE: usize>(&'t [[u8; SIZE]], PhantomData<T>);

impl<'t, T: Cell, const SIZE: usize> Array<'t, T, SIZE> {
    // With dozens of these inlined in a row, LLVM takes exponential time to relate their bounds.
    #[inline(never)]
    pub(crate) const fn read(bytes: &mut &'t [u8]) -> Self {
        let (length, rest) = bytes.split_first_chunk().expect("a table ends too early");
        let (cells, rest) = rest.split_at(u32::from_le_bytes(*length) as usize);
        *bytes = rest;
        Array(cells.as_chunks().0, PhantomData)
    }

    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> T {
        T::read(&self.0[index], 0)
    }

    /// As for a slice: the index of the first cell for which `is_before` does not hold.
    #[inline]
    pub fn partition_point(&self, is_before: impl Fn(T) -> bool) -> usize {
        self.0.partition_point(|cell| is_before(T::read(cell, 0)))
    }
}

table! {
    /// A list of strings.
    pub struct Strings, StringsBuf {
        /// Where each string ends in `text`.
        pub ends: [u32],
        pub text: [u8],
    }
}

impl<'t> Strings<'t> {
    pub fn at(&self, index: usize) -> &'t str {
        let start = if index == 0 { 0 } else { self.ends.at(index - 1) };
        let text = &self.text.0.as_flattened()[start as usize..self.ends.at(index) as usize];
        core::str::from_utf8(text).unwrap_or_default()
    }
}

impl StringsBuf {
    pub fn push(&mut self, string: &str) {
        self.text.extend_from_slice(string.as_bytes());
        self.ends.push(self.text.len() as u32);
    }
}
