//! A grid's blocked and unknown cells as runs, in far less memory than the grid.

use nalgebra::Isometry2;

use super::bitmap::CellRule;
use super::memory::{Budget, Shortfall};
use super::row_bits::RowBits;
use super::runs::{BLOCKED, Runs, RunsWriter, UNKNOWN};
use super::span::Span;
use super::specks::Specks;
use crate::geometry::Point;
use crate::map::Grid;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell {
    Outside,
    Free,
    Occupied,
    /// And blocked for that reason.
    Unknown,
}

/// A clone shares the rows, and copies only those that it changes.
#[derive(Clone)]
pub(crate) struct Cells {
    /// From metres along the rows and columns to the world.
    pub(crate) frame: Isometry2<f64>,
    pub(crate) resolution: f64,
    pub(crate) width: usize,
    pub(crate) height: usize,
    runs: Runs,
}

/// The bounds of the cells that are in one set of runs or the other, but not in both.
fn either(one: &[u32], other: &[u32]) -> Vec<u32> {
    let mut all = [one, other].concat();
    all.sort();
    let single = all.chunk_by(u32::eq).filter(|alike| alike.len() == 1);
    single.map(|alike| alike[0]).collect()
}

impl Cells {
    /// Also hands the blocked cells of each row to `visit`. `bytes` of the budget are spent already.
    pub(crate) fn read(
        grid: &Grid,
        rule: CellRule,
        specks: Option<&Specks>,
        budget: &Budget,
        mut bytes: usize,
        mut visit: impl FnMut(usize, &[u64]),
    ) -> Result<Self, Shortfall> {
        let (mut runs, mut bits, mut below) = (RunsWriter::default(), RowBits::default(), &[][..]);
        for (y, row) in grid.cells.chunks(grid.width).enumerate() {
            // Margins and drawn maps repeat their rows, and comparing is far quicker than reading.
            let is_repeat = specks.is_none() && row == std::mem::replace(&mut below, row);
            if !is_repeat {
                bits.read(grid, &Span::row(grid, y), rule);
            }
            if let Some(specks) = specks {
                specks.clear_row(y, &mut bits);
            }
            bytes += runs.push(&bits, is_repeat);
            budget.check(bytes, bytes)?;
            visit(y, &bits.blocked);
        }
        Ok(Self {
            frame: grid.frame(),
            resolution: grid.resolution,
            width: grid.width,
            height: grid.height,
            runs: runs.finish(),
        })
    }

    /// The ranges of columns that are blocked in a row, if there is such a row.
    pub(crate) fn blocked_runs(&self, y: usize) -> &[[u32; 2]] {
        self.runs.bounds(y, BLOCKED).as_chunks().0
    }

    /// The same for the unknown cells, whether they block or not.
    pub(crate) fn unknown_runs(&self, y: usize) -> &[[u32; 2]] {
        self.runs.bounds(y, UNKNOWN).as_chunks().0
    }

    /// Returns the bytes that this took.
    pub(crate) fn set(&mut self, span: &Span, bits: &RowBits, scratch: &mut Vec<u32>) -> usize {
        self.runs.set(span, bits, scratch)
    }

    /// Whether every cell is blocked that is in an `earlier` state of the same grid. `proven` begins
    /// as a clone of that, and spares the next call the rows that have not changed since this one.
    pub(crate) fn blocks_all_of(&self, earlier: &Self, proven: &mut Self) -> bool {
        self.runs.blocks_all_of(&earlier.runs, &mut proven.runs)
    }

    pub(crate) fn at(&self, world: Point) -> Cell {
        let cell = self.frame.inverse_transform_point(&world) / self.resolution;
        let is_within = |value: f64, count: usize| (0.0..=count as f64).contains(&value);
        if !is_within(cell.x, self.width) || !is_within(cell.y, self.height) {
            return Cell::Outside;
        }
        let column = (cell.x as usize).min(self.width - 1) as u32;
        let row = (cell.y as usize).min(self.height - 1);
        let holds = |kind| {
            self.runs
                .bounds(row, kind)
                .partition_point(|&bound| bound <= column)
                % 2
                == 1
        };
        match [holds(BLOCKED), holds(UNKNOWN)] {
            [true, true] => Cell::Unknown,
            [true, false] => Cell::Occupied,
            [false, _] => Cell::Free,
        }
    }

    /// For a point on an outline, or in a hollow that simplifying filled: the blocked cell beside it.
    pub(crate) fn beside(&self, world: Point) -> Cell {
        [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]
            .map(|step| self.frame * (Point::from(step).coords * 0.51 * self.resolution))
            .into_iter()
            .map(|step| self.at(world + step))
            .find(|cell| matches!(cell, Cell::Occupied | Cell::Unknown))
            .unwrap_or(Cell::Free)
    }

    /// Whether a blocked cell, or the outside, is within `radius` of a point.
    pub(crate) fn blocks_within(&self, world: Point, radius: f64) -> bool {
        let centre = self.frame.inverse_transform_point(&world) / self.resolution;
        let reach = radius / self.resolution;
        let is_inside = |at: f64, count: usize| reach < at && at + reach < count as f64;
        !(is_inside(centre.x, self.width) && is_inside(centre.y, self.height))
            || ((centre.y - reach) as usize..=(centre.y + reach) as usize).any(|y| {
                let rise = ((y as f64 + 0.5 - centre.y).abs() - 0.5).max(0.0);
                let (half, runs) = ((reach * reach - rise * rise).sqrt(), self.blocked_runs(y));
                let first = runs.partition_point(|run| f64::from(run[1]) < centre.x - half);
                runs.get(first)
                    .is_some_and(|run| f64::from(run[0]) <= centre.x + half)
            })
    }

    /// The edges between blocked and free cells within `radius` of a point, and a few more, all in
    /// the world's frame.
    pub(crate) fn edges_near(
        &self,
        world: Point,
        radius: f64,
        outside_is_blocked: bool,
    ) -> Vec<[Point; 2]> {
        let centre = self.frame.inverse_transform_point(&world) / self.resolution;
        let reach = radius / self.resolution;
        let is_near = |from: u32, to: u32| {
            f64::from(from) <= centre.x + reach && centre.x - reach <= f64::from(to)
        };
        let unlike_outside = |y: usize| match outside_is_blocked && y < self.height {
            true => either(self.runs.bounds(y, BLOCKED), &[0, self.width as u32]),
            false => self.runs.bounds(y, BLOCKED).to_vec(),
        };
        let corner =
            |x: u32, y: usize| self.frame * (Point::new(x.into(), y as f64) * self.resolution);

        let first = (centre.y - reach - 1.0) as usize;
        let (mut edges, mut below) = (Vec::new(), unlike_outside(first.wrapping_sub(1)));
        for y in first..=self.height.min((centre.y + reach) as usize) {
            let row = unlike_outside(y);
            for &[from, to] in either(&below, &row).as_chunks().0 {
                edges.extend(is_near(from, to).then(|| [corner(from, y), corner(to, y)]));
            }
            let upright = row.iter().filter(|&&x| is_near(x, x));
            edges.extend(upright.map(|&x| [corner(x, y), corner(x, y + 1)]));
            below = row;
        }
        edges
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        self.runs.memory_bytes()
    }
}
