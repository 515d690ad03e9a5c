//! Lays the rows of a sparse matrix over one another, in the form that [`grammar_tables::sparse`] shows.
//!
//! This is first-fit decreasing: the fullest row goes first, each at the first offset where its cells are free.
//! After `a . b` at offset 0, the row `c . d` collides there and fits at offset 1. Equal rows share an offset.
//! A row is tried at no more than [`TRIES`] offsets, so the time is linear in the cells.

use grammar_tables::Cell;
use grammar_tables::sparse::{self as format, Entry, MatrixBuf};
use std::collections::HashMap;

pub struct Row {
    pub default: u16,
    /// Columns with their values, in ascending order.
    pub cells: Vec<(u16, u16)>,
}

impl Row {
    /// A row whose default is the commonest value for which `may_default` holds, or else `fallback`.
    pub fn with_common_default(
        mut cells: Vec<(u16, u16)>,
        may_default: fn(u16) -> bool,
        fallback: u16,
    ) -> Row {
        // Values come in runs, and there are few different ones.
        let mut counts: Vec<(u16, usize)> = Vec::new();
        for run in cells.chunk_by(|a, b| a.1 == b.1).filter(|run| may_default(run[0].1)) {
            match counts.binary_search_by_key(&run[0].1, |count| count.0) {
                Ok(index) => counts[index].1 += run.len(),
                Err(index) => counts.insert(index, (run[0].1, run.len())),
            }
        }
        let default = counts.iter().max_by_key(|count| count.1).map_or(fallback, |count| count.0);
        cells.retain(|cell| cell.1 != default);
        Row { default, cells }
    }
}

/// Offsets tried for one row before it is put at the end. Dense rows of large grammars rarely fit
/// between others, and trying everywhere would take most of the build's time.
const TRIES: usize = 4_000;

pub fn matrix(rows: &[Row], columns: usize) -> MatrixBuf {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].cells.len()));
    let mut layout = Layout::default();
    let mut offsets = vec![0; rows.len()];
    let mut placed: HashMap<Vec<u8>, u32> = HashMap::new();
    for row in order {
        let cells = rows[row].cells.as_slice();
        let mut key = Vec::with_capacity(4 * cells.len());
        for &(column, value) in cells {
            (u32::from(value) << 16 | u32::from(column)).write(&mut key);
        }
        offsets[row] = *placed.entry(key).or_insert_with(|| layout.place(cells) as u32);
    }
    // Padding lets the runtime read any column of any row.
    let end = offsets.iter().max().map_or(0, |&offset| offset as usize) + columns;
    layout.cells.resize(end, Entry::EMPTY);
    let packed = |(row, offset): (&Row, u32)| format::Row {
        offset,
        default: row.default,
        is_constant: row.cells.is_empty(),
        padding: 0,
    };
    MatrixBuf { rows: rows.iter().zip(offsets).map(packed).collect(), entries: layout.cells }
}

#[derive(Default)]
struct Layout {
    cells: Vec<Entry>,
    /// Different rows need different offsets, or they would answer for each other's columns.
    offset_taken: Vec<bool>,
    /// Where the search for rows of the current size goes on.
    resume: (usize, usize),
}

impl Layout {
    fn place(&mut self, row: &[(u16, u16)]) -> usize {
        let first = row.first().map_or(0, |c| c.0);
        let last = row.last().map_or(0, |c| c.0);
        let end = self.cells.len().saturating_sub(first.into());
        // A row of the same size has just failed at the offsets before `resume`.
        let mut offset = if self.resume.0 == row.len() { self.resume.1 } else { 0 };
        let give_up = offset + TRIES;
        while !self.fits(row, offset) {
            offset = if offset == give_up { end.max(offset + 1) } else { offset + 1 };
        }
        self.resume = (row.len(), offset.min(give_up));
        self.cells.resize(self.cells.len().max(offset + usize::from(last) + 1), Entry::EMPTY);
        self.offset_taken.resize(self.cells.len(), false);
        self.offset_taken[offset] = true;
        for &(column, value) in row {
            self.cells[offset + usize::from(column)] = Entry { column, value };
        }
        offset
    }

    fn fits(&self, row: &[(u16, u16)], offset: usize) -> bool {
        let cells = self.cells.as_slice();
        let mut index = 0;
        while index < row.len() {
            let cell = offset + row[index].0 as usize;
            if cell < cells.len() && cells[cell].column != Entry::EMPTY.column {
                return false;
            }
            index += 1;
        }
        self.offset_taken.get(offset) != Some(&true)
    }
}
