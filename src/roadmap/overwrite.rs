//! Writes cells or costs into a grid, and keeps what they replace.

use std::ops::Range;

use super::old_rows::OldRows;
use crate::map::Grid;

/// Whole rows are compared about so many cells at a time, as most do not differ.
const CELLS_AT_ONCE: usize = 16_384;

/// Nav2's lethal cost is 254 and that of no information 255, so this gives 1 and 2, or else 0.
#[inline(always)]
fn class_of(cost: u8) -> i8 {
    cost.saturating_sub(253).cast_signed()
}

/// An occupied, an unknown or a free cell, whose two lowest bits are the cost's class.
#[inline(always)]
pub(super) fn cell_of(cost: u8) -> i8 {
    (101 & -i8::from(class_of(cost) == 1)) | (-2 & -i8::from(class_of(cost) == 2))
}

/// What is written.
pub(super) trait Format {
    type Value: Copy;

    fn cell(value: Self::Value) -> i8;

    fn all_equal(values: &[Self::Value], cells: &[i8]) -> bool;
}

pub(super) struct Occupancies;

impl Format for Occupancies {
    type Value = i8;

    fn cell(value: i8) -> i8 {
        value
    }

    fn all_equal(values: &[i8], cells: &[i8]) -> bool {
        // A call to compare memory costs more than a patch's short row.
        match values.len() <= 32 {
            true => values.iter().zip(cells).all(|(value, cell)| value == cell),
            false => values == cells,
        }
    }
}

/// `OVER_COSTS` if all the grid's cells came from costs, which halves the work of comparing.
pub(super) struct Costs<const OVER_COSTS: bool>;

impl<const OVER_COSTS: bool> Format for Costs<OVER_COSTS> {
    type Value = u8;

    #[inline(always)]
    fn cell(cost: u8) -> i8 {
        cell_of(cost)
    }

    /// It has no branch and no early exit, so that it compiles to vector instructions.
    fn all_equal(costs: &[u8], cells: &[i8]) -> bool {
        let pairs = costs.iter().zip(cells);
        match OVER_COSTS {
            true => pairs.fold(0, |bits, (&cost, cell)| bits | (class_of(cost) ^ cell)) & 3 == 0,
            false => pairs.fold(0, |bits, (&cost, cell)| bits | (cell_of(cost) ^ cell)) == 0,
        }
    }
}

/// Overwrites rows of `width` cells from column `x` and row `y` on, and saves those that change.
pub(super) fn write<F: Format>(
    grid: &mut Grid,
    [x, y, width]: [usize; 3],
    values: &[F::Value],
    old_rows: &mut OldRows,
) {
    if width == 0 {
        return;
    }
    let rows_at_once = match width == grid.width {
        true => CELLS_AT_ONCE.div_ceil(width),
        false => 1,
    };
    for (values, y) in (values.chunks(width * rows_at_once)).zip((y..).step_by(rows_at_once)) {
        if F::all_equal(values, &grid.cells[y * grid.width + x..][..values.len()]) {
            continue;
        }
        for (values, y) in values.chunks(width).zip(y..) {
            let row = &mut grid.cells[y * grid.width..][..grid.width];
            let Some(part) = differing::<F>(values, &row[x..x + width]) else {
                continue;
            };
            let left = x + part.start;
            old_rows.save(y, row, left..x + part.end);
            for (cell, value) in row[left..].iter_mut().zip(&values[part]) {
                *cell = F::cell(*value);
            }
        }
    }
}

/// A range with all the values that differ from their cells.
fn differing<F: Format>(values: &[F::Value], cells: &[i8]) -> Option<Range<usize>> {
    const STEP: usize = 64;
    let differs = |(values, cells)| !F::all_equal(values, cells);
    let mut parts = values.chunks(STEP).zip(cells.chunks(STEP));
    let first = parts.position(differs)?;
    let last = parts
        .rposition(differs)
        .map_or(first, |later| first + 1 + later);
    Some(STEP * first..values.len().min(STEP * (last + 1)))
}
