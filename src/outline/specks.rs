//! Finds the small patches of unknown cells, which count as free.
//!
//! Cells that share a side or a corner are one patch, as they are one obstacle.

use super::bitmap::CellRule;
use super::row_bits::{RowBits, find_bounds};
use super::span::Span;
use crate::map::{Grid, MapOptions};

/// A column and a row.
type Place = [u32; 2];

/// A bit for each cell of a grid. A row has words only up to the last bit that was set.
struct Plane(Vec<Vec<u64>>);

impl Plane {
    fn clear(grid: &Grid) -> Self {
        Self(vec![Vec::new(); grid.height])
    }

    fn row(&self, y: usize) -> &[u64] {
        &self.0[y]
    }

    #[inline]
    fn has(&self, [x, y]: Place) -> bool {
        self.0[y as usize]
            .get(x as usize / 64)
            .is_some_and(|word| word >> (x % 64) & 1 == 1)
    }

    #[inline]
    fn toggle(&mut self, [x, y]: Place) {
        let (row, index) = (&mut self.0[y as usize], x as usize / 64);
        if index >= row.len() {
            row.resize(index + 1, 0);
        }
        row[index] ^= 1 << (x % 64);
    }
}

pub(crate) struct Specks {
    most_cells: usize,
    cells: Plane,
}

impl Specks {
    /// The cells in the largest speck.
    pub(crate) fn most_cells(grid: &Grid, options: &MapOptions) -> usize {
        // A resolution from a message has only been a 32-bit number.
        let cells = options.unknown_speck_area / grid.resolution.powi(2) * (1.0 + 1e-6);
        (cells as usize).min(grid.cells.len())
    }

    /// Knows of none until its first update. `None` if no patch can be small enough.
    pub(crate) fn new(grid: &Grid, options: &MapOptions) -> Option<Self> {
        let most_cells = Self::most_cells(grid, options);
        (most_cells > 0).then(|| Self {
            most_cells,
            cells: Plane::clear(grid),
        })
    }

    /// Makes a row's specks free and known.
    pub(crate) fn clear_row(&self, y: usize, bits: &mut RowBits) {
        for words in [&mut bits.blocked, &mut bits.unknown] {
            for (word, specks) in words.iter_mut().zip(self.cells.row(y)) {
                *word &= !specks;
            }
        }
    }

    /// Follows a change to these rows, and adds those in which a speck may have come or gone.
    pub(crate) fn update(&mut self, grid: &Grid, rule: CellRule, rows: &mut Vec<usize>) {
        // A patch that grew, shrank, split or joined another has a cell in or beside a changed row.
        let beside = rows
            .iter()
            .flat_map(|&y| y.saturating_sub(1)..grid.height.min(y + 2));
        let mut near: Vec<usize> = beside.collect();
        near.sort_unstable();
        near.dedup();

        let (mut bits, mut bounds, mut patch) = (RowBits::default(), Vec::new(), Vec::new());
        let mut note_rows = |patch: &[Place]| {
            let ys = || patch.iter().map(|&[_, y]| y as usize);
            rows.extend(ys().min().unwrap_or(1)..=ys().max().unwrap_or(0));
        };
        for &y in &near {
            find_bounds(self.cells.row(y), &mut bounds);
            for &[x, _] in bounds.as_chunks().0 {
                self.forget(grid, [x, y as u32], &mut patch);
                note_rows(&patch);
            }
        }
        let mut large = Plane::clear(grid);
        for &y in &near {
            bits.read(grid, &Span::row(grid, y), rule);
            find_bounds(&bits.unknown, &mut bounds);
            for &[x, end] in bounds.as_chunks().0 {
                if (end - x) as usize <= self.most_cells
                    && self.find(grid, [x, y as u32], &mut large, &mut patch)
                {
                    note_rows(&patch);
                }
            }
        }
        rows.sort_unstable();
        rows.dedup();
    }

    /// Takes out the speck at a cell, if there is one, and leaves its cells in `patch`.
    fn forget(&mut self, grid: &Grid, seed: Place, patch: &mut Vec<Place>) {
        flood(grid, seed, patch, |cell| {
            let is_speck = self.cells.has(cell);
            if is_speck {
                self.cells.toggle(cell);
            }
            Some(is_speck)
        });
    }

    /// Whether a new speck is at a cell. `large` has cells that are known to be in none.
    fn find(
        &mut self,
        grid: &Grid,
        seed: Place,
        large: &mut Plane,
        patch: &mut Vec<Place>,
    ) -> bool {
        let mut room = self.most_cells;
        let is_small = flood(grid, seed, patch, |cell @ [x, y]| {
            if grid.cells[y as usize * grid.width + x as usize] >= 0 || self.cells.has(cell) {
                return Some(false);
            }
            room = room.checked_sub(1).filter(|_| !large.has(cell))?;
            self.cells.toggle(cell);
            Some(true)
        });
        if !is_small {
            for &cell in &*patch {
                self.cells.toggle(cell);
                large.toggle(cell);
            }
        }
        is_small && !patch.is_empty()
    }
}

/// Lists the connected cells that `take` accepts, once each. False if it stops the flood with `None`.
fn flood(
    grid: &Grid,
    seed: Place,
    patch: &mut Vec<Place>,
    mut take: impl FnMut(Place) -> Option<bool>,
) -> bool {
    let around = |at: u32, count: usize| at.saturating_sub(1)..(at + 2).min(count as u32);
    patch.clear();
    let (mut columns, mut rows) = (seed[0]..seed[0] + 1, seed[1]..seed[1] + 1);
    for done in 0.. {
        for y in rows {
            for x in columns.clone() {
                match take([x, y]) {
                    Some(is_taken) => patch.extend(is_taken.then_some([x, y])),
                    None => return false,
                }
            }
        }
        let Some(&[x, y]) = patch.get(done) else {
            break;
        };
        (columns, rows) = (around(x, grid.width), around(y, grid.height));
    }
    true
}
