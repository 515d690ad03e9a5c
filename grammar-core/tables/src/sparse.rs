//! A sparse matrix, in the row-displacement form of Tarjan and Yao, "Storing a sparse table" (1979).
//!
//! Each row has a default, and its other cells are laid into one array that all rows share, at an
//! offset where they collide with none. A cell names its column, so a row cannot mistake another
//! row's cell for its own. A look-up is two loads and no branch.
//!
//! ```text
//! row 0:  a . b      offset 0          shared:  a  c  b  d
//! row 1:  c . d      offset 1          column:  0  0  2  2
//! ```

record! {
    pub struct Row {
        /// Where its column 0 is among the shared cells.
        pub offset: u32,
        /// The value of every column that has no cell.
        pub default: u16,
        /// Whether it has no cells, so that its value is known without a column.
        pub is_constant: bool,
        /// Makes a row eight bytes long, which is cheaper to index.
        pub padding: u8,
    }
}

record! {
    pub struct Entry {
        pub column: u16,
        pub value: u16,
    }
}

impl Entry {
    pub const EMPTY: Entry = Entry { column: u16::MAX, value: 0 };
}

table! {
    pub struct Matrix, MatrixBuf {
        pub rows: [Row],
        /// Padded, so that any column of any row can be read.
        pub entries: [Entry],
    }
}

impl Matrix<'_> {
    #[inline(always)]
    pub fn at(&self, row: usize, column: u16) -> u16 {
        self.in_row(self.rows.at(row), column)
    }

    #[inline(always)]
    pub fn in_row(&self, row: Row, column: u16) -> u16 {
        let entry = self.entries.at(row.offset as usize + column as usize);
        // Written as a choice, this becomes a choice of address, and so one more load in the chain.
        let mask = u16::from(entry.column == column).wrapping_neg();
        row.default ^ ((row.default ^ entry.value) & mask)
    }
}
