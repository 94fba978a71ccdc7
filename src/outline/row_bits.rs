//! A part of a grid's row, a bit for each cell.

use super::bitmap::CellRule;
use super::span::Span;
use crate::map::Grid;

#[derive(Default)]
pub(crate) struct RowBits {
    pub(crate) blocked: Vec<u64>,
    pub(crate) unknown: Vec<u64>,
}

impl RowBits {
    pub(crate) fn read(&mut self, grid: &Grid, span: &Span, rule: CellRule) {
        let columns = 64 * span.words.start..grid.width.min(64 * span.words.end);
        let (whole, rest) = grid.cells[span.y * grid.width..][columns].as_chunks::<64>();
        self.blocked.resize(span.words.len(), 0);
        self.unknown.resize(span.words.len(), 0);
        let words = self.blocked.iter_mut().zip(&mut self.unknown);
        for (cells, (blocked, unknown)) in whole.iter().zip(words) {
            (*blocked, *unknown) = rule.classify(cells);
        }
        if let Some(&filler) = rest.first() {
            let mut last = [filler; 64];
            last[..rest.len()].copy_from_slice(rest);
            let ((blocked, unknown), inside) = (rule.classify(&last), (1 << rest.len()) - 1);
            self.blocked[whole.len()] = blocked & inside;
            self.unknown[whole.len()] = unknown & inside;
        }
    }
}

/// Appends the columns where runs of set bits begin and end. The words begin at column `left`, and
/// `beside` has the bits before and after them.
#[inline]
pub(super) fn append_bounds(words: &[u64], left: u32, beside: [bool; 2], bounds: &mut Vec<u32>) {
    let (mut carry, mut column) = (u64::from(beside[0]), left);
    for &word in words {
        let mut changes = word ^ (word << 1 | carry);
        while changes != 0 {
            bounds.push(column + changes.trailing_zeros());
            changes &= changes - 1;
        }
        (carry, column) = (word >> 63, column + 64);
    }
    if carry != u64::from(beside[1]) {
        bounds.push(column);
    }
}

/// Finds where the runs of set bits in a whole row begin and end.
pub(super) fn find_bounds(words: &[u64], bounds: &mut Vec<u32>) {
    bounds.clear();
    append_bounds(words, 0, [false; 2], bounds);
}
