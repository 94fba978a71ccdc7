//! The parts of a grid's rows that were patched, as they were committed.

use std::ops::Range;

use crate::map::Grid;
use crate::outline::Span;

/// Cells that a row keeps room for from one commit to the next.
const KEPT_ROOM: usize = 128;

#[derive(Default)]
struct OldRow {
    left: usize,
    /// Empty if the row was not patched.
    cells: Vec<i8>,
}

impl OldRow {
    fn columns(&self) -> Range<usize> {
        self.left..self.left + self.cells.len()
    }
}

#[derive(Default)]
pub(super) struct OldRows {
    /// From the first row up to the last that was ever patched.
    rows: Vec<OldRow>,
    patched: Vec<usize>,
}

impl OldRows {
    pub(super) fn is_empty(&self) -> bool {
        self.patched.is_empty()
    }

    /// Takes in these columns of a row, which are about to change. There must be some.
    #[inline]
    pub(super) fn save(&mut self, y: usize, row: &[i8], columns: Range<usize>) {
        if self.rows.len() <= y {
            self.rows.resize_with(y + 1, OldRow::default);
        }
        let old = &mut self.rows[y];
        if old.cells.is_empty() {
            old.left = columns.start;
            self.patched.push(y);
        }
        let held = old.columns();
        if columns.start < held.start {
            old.left = columns.start;
            old.cells = [&row[columns.start..held.start], &old.cells].concat();
        }
        (old.cells).extend_from_slice(&row[held.end..columns.end.max(held.end)]);
    }

    /// By rising row.
    pub(super) fn spans(&self) -> Vec<Span> {
        let span = |&y: &usize| Span::over(y, self.rows[y].columns());
        let mut spans: Vec<_> = self.patched.iter().map(span).collect();
        spans.sort_unstable_by_key(|span| span.y);
        spans
    }

    pub(super) fn put_back(&self, grid: &mut Grid) {
        for &y in &self.patched {
            let old = &self.rows[y];
            grid.cells[y * grid.width..][old.columns()].copy_from_slice(&old.cells);
        }
    }

    pub(super) fn clear(&mut self) {
        for y in self.patched.drain(..) {
            self.rows[y].cells.clear();
            self.rows[y].cells.shrink_to(KEPT_ROOM);
        }
    }
}
