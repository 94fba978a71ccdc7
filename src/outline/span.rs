//! Names a part of a grid's row.

use std::ops::Range;

use crate::map::Grid;

/// Some cells of one row, in words of 64.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(crate) y: usize,
    pub(crate) words: Range<usize>,
}

impl Span {
    pub(crate) fn over(y: usize, columns: Range<usize>) -> Self {
        let words = columns.start / 64..columns.end.div_ceil(64);
        Self { y, words }
    }

    pub(crate) fn row(grid: &Grid, y: usize) -> Self {
        Self::over(y, 0..grid.width)
    }
}
