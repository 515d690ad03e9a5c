//! Reads tables that are stored as byte strings, which rustc handles as one token however long.
//! The reading is `const`, so a generated parser has no set-up.

/// The rest of a table that `grammar_core::pack::Writer` wrote.
pub(crate) struct Sections<'t>(pub(crate) &'t [u8]);

impl<'t> Sections<'t> {
    pub(crate) const fn bytes(&mut self) -> &'t [u8] {
        let (length, rest) = self.0.split_first_chunk().expect("a table ends too early");
        let (section, rest) = rest.split_at(u32::from_le_bytes(*length) as usize);
        self.0 = rest;
        section
    }

    pub(crate) const fn cells<const WIDTH: usize>(&mut self) -> Cells<'t, WIDTH> {
        Cells(self.bytes().as_chunks().0)
    }

    pub(crate) const fn strings(&mut self) -> Strings<'t> {
        Strings { ends: self.cells(), text: self.bytes() }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Strings<'t> {
    ends: Cells<'t, 4>,
    text: &'t [u8],
}

impl<'t> Strings<'t> {
    pub(crate) fn len(self) -> usize {
        self.ends.len()
    }

    pub(crate) fn at(self, index: usize) -> &'t str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends.at(before));
        core::str::from_utf8(&self.text[start as usize..self.ends.at(index) as usize]).unwrap_or("")
    }
}

/// Little-endian numbers of `WIDTH` bytes each.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'t, const WIDTH: usize = 2>(&'t [[u8; WIDTH]]);

impl<const WIDTH: usize> Cells<'_, WIDTH> {
    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }
}

impl Cells<'_, 2> {
    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }
}

impl Cells<'_, 4> {
    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Option<u32> {
        if index < self.len() { Some(self.at(index)) } else { None }
    }
}
