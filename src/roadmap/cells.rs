//! A grid's blocked and unknown cells as runs, in far less memory than the grid.

use std::sync::Arc;

use super::Blocker;
use super::site::Site;
use crate::geometry::Point;
use crate::map::Grid;
use crate::outline::CellRule;

/// The columns where a row's runs of cells begin and end.
type Runs = Arc<[u32]>;

#[derive(Clone)]
pub(super) struct Cells {
    site: Site,
    resolution: f64,
    width: usize,
    /// By row: the blocked cells, then those of them that are unknown.
    rows: Vec<[Runs; 2]>,
}

/// One row of a grid, a bit for each cell.
#[derive(Default)]
pub(super) struct RowBits {
    pub(super) blocked: Vec<u64>,
    unknown: Vec<u64>,
    bounds: Vec<u32>,
}

impl Cells {
    /// As many free cells as the grid has cells.
    pub(super) fn free(grid: &Grid) -> Self {
        let none: Runs = Arc::new([]);
        Self {
            site: Site::of_grid(grid),
            resolution: grid.resolution,
            width: grid.width,
            rows: vec![[none.clone(), none]; grid.height],
        }
    }

    /// The ranges of columns that are blocked in a row, if there is such a row.
    pub(super) fn blocked_runs(&self, y: usize) -> impl Iterator<Item = [u32; 2]> {
        let runs = self
            .rows
            .get(y)
            .into_iter()
            .flat_map(|[blocked, _]| blocked.chunks(2));
        runs.map(|run| [run[0], run.get(1).copied().unwrap_or(self.width as u32)])
    }

    /// Takes over a row of the grid, and leaves its blocked cells in `bits`.
    pub(super) fn read_row(&mut self, grid: &Grid, y: usize, rule: CellRule, bits: &mut RowBits) {
        let (whole, rest) = grid.cells[y * grid.width..][..grid.width].as_chunks::<64>();
        let mut last = [0; 64];
        last[..rest.len()].copy_from_slice(rest);
        bits.blocked.resize(grid.width.div_ceil(64), 0);
        bits.unknown.resize(bits.blocked.len(), 0);
        for (word, (blocked, unknown)) in bits.blocked.iter_mut().zip(&mut bits.unknown).enumerate()
        {
            (*blocked, *unknown) = rule.classify(whole.get(word).unwrap_or(&last));
            *unknown &= *blocked;
        }
        for (kind, words) in [&bits.blocked, &bits.unknown].into_iter().enumerate() {
            bits.bounds.clear();
            let mut carry = 0;
            for (&word, start) in words.iter().zip((0..).step_by(64)) {
                let mut changes = word ^ (word << 1 | carry);
                carry = word >> 63;
                while changes != 0 {
                    bits.bounds.push(start + changes.trailing_zeros());
                    changes &= changes - 1;
                }
            }
            let below = &self.rows[y.saturating_sub(1)][kind];
            self.rows[y][kind] = match **below == *bits.bounds {
                true => below.clone(),
                false => bits.bounds[..].into(),
            };
        }
    }

    /// `None` for a free cell.
    pub(super) fn at(&self, world: Point) -> Option<Blocker> {
        let cell = self.site.frame.inverse_transform_point(&world) / self.resolution;
        let is_within = |value: f64, count: usize| (0.0..=count as f64).contains(&value);
        if !is_within(cell.x, self.width) || !is_within(cell.y, self.rows.len()) {
            return Some(Blocker::OutsideMap);
        }
        let column = (cell.x as usize).min(self.width - 1) as u32;
        let row = &self.rows[(cell.y as usize).min(self.rows.len() - 1)];
        let holds = |runs: &Runs| runs.partition_point(|&bound| bound <= column) % 2 == 1;
        match [holds(&row[0]), holds(&row[1])] {
            [_, true] => Some(Blocker::Unknown),
            [blocked, _] => blocked.then_some(Blocker::Occupied),
        }
    }

    /// For a point on an outline, or in a hollow that simplifying filled: the cell beside it.
    pub(super) fn beside(&self, world: Point) -> Option<Blocker> {
        [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]
            .map(|step| self.site.frame * (Point::from(step).coords * 0.51 * self.resolution))
            .into_iter()
            .filter_map(|step| self.at(world + step))
            .find(|blocker| *blocker != Blocker::OutsideMap)
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let distinct = |kind: usize| {
            let alike = self
                .rows
                .chunk_by(move |a, b| Arc::ptr_eq(&a[kind], &b[kind]));
            alike
                .map(|rows| 16 + size_of_val(&*rows[0][kind]))
                .sum::<usize>()
        };
        size_of_val(&self.rows[..]) + distinct(0) + distinct(1)
    }
}
