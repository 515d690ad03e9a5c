//! Row displacement (Tarjan and Yao, "Storing a sparse table"): rows are laid over one another so
//! that their cells do not collide, and each cell names its column.

use super::Writer;
use crate::sort::Sort;
use std::collections::HashMap;

#[derive(Default)]
pub struct Row {
    pub default: u16,
    /// Columns with their values, in ascending order.
    pub cells: Vec<(u16, u16)>,
}

impl Row {
    /// A row whose default is the commonest value for which `may_default` holds.
    pub fn with_common_default(mut cells: Vec<(u16, u16)>, may_default: fn(u16) -> bool) -> Row {
        // Values come in runs, and there are few different ones.
        let mut counts: Vec<(u16, usize)> = Vec::new();
        for run in cells.chunk_by(|a, b| a.1 == b.1).filter(|run| may_default(run[0].1)) {
            match counts.binary_search_by_key(&run[0].1, |count| count.0) {
                Ok(index) => counts[index].1 += run.len(),
                Err(index) => counts.insert(index, (run[0].1, run.len())),
            }
        }
        let default = counts.iter().max_by_key(|count| count.1).map_or(0, |count| count.0);
        cells.retain(|cell| cell.1 != default);
        Row { default, cells }
    }
}

/// Offsets tried for one row before it is put at the end. Dense rows of large grammars rarely fit
/// between others, and trying everywhere would take most of the build's time.
const TRIES: usize = 4_000;
const EMPTY: u32 = u16::MAX as u32;

pub fn write(out: &mut Writer, rows: &[Row], columns: usize) {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.order_by_key(|&row| std::cmp::Reverse(rows[row].cells.len()));
    let (mut layout, mut offsets) = (Layout::default(), vec![0; rows.len()]);
    let mut placed: HashMap<Vec<u8>, u32> = HashMap::new();
    for row in order {
        let cells = rows[row].cells.as_slice();
        let mut key = Vec::with_capacity(4 * cells.len());
        for &(column, value) in cells {
            key.extend_from_slice(&(u32::from(value) << 16 | u32::from(column)).to_le_bytes());
        }
        offsets[row] = *placed.entry(key).or_insert_with(|| layout.place(cells) as u32);
    }
    // Padding lets the runtime read any column of any row.
    let end = offsets.iter().max().map_or(0, |&offset| offset as usize) + columns;
    layout.cells.resize(end, EMPTY);
    out.u32s(&offsets);
    out.u16s(&rows.iter().map(|row| row.default).collect::<Vec<_>>());
    out.u32s(&layout.cells);
}

#[derive(Default)]
struct Layout {
    cells: Vec<u32>,
    /// Different rows need different offsets, or they would answer for each other's columns.
    offset_taken: Vec<bool>,
    /// Where the search for rows of the current size goes on.
    resume: (usize, usize),
}

impl Layout {
    fn place(&mut self, row: &[(u16, u16)]) -> usize {
        let (first, last) = (row.first().map_or(0, |c| c.0), row.last().map_or(0, |c| c.0));
        let end = self.cells.len().saturating_sub(first.into());
        // A row of the same size has just failed at the offsets before `resume`.
        let mut offset = if self.resume.0 == row.len() { self.resume.1 } else { 0 };
        let give_up = offset + TRIES;
        while !self.fits(row, offset) {
            offset = if offset == give_up { end.max(offset + 1) } else { offset + 1 };
        }
        self.resume = (row.len(), offset.min(give_up));
        self.cells.resize(self.cells.len().max(offset + usize::from(last) + 1), EMPTY);
        self.offset_taken.resize(self.cells.len(), false);
        self.offset_taken[offset] = true;
        for &(column, value) in row {
            self.cells[offset + usize::from(column)] = u32::from(value) << 16 | u32::from(column);
        }
        offset
    }

    fn fits(&self, row: &[(u16, u16)], offset: usize) -> bool {
        let (cells, mut index) = (self.cells.as_slice(), 0);
        while index < row.len() {
            let cell = offset + row[index].0 as usize;
            if cell < cells.len() && cells[cell] != EMPTY {
                return false;
            }
            index += 1;
        }
        self.offset_taken.get(offset) != Some(&true)
    }
}
