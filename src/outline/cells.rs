//! A grid's blocked and unknown cells as runs, in far less memory than the grid.

use std::ops::Range;
use std::sync::Arc;

use nalgebra::Isometry2;

use super::bitmap::CellRule;
use crate::geometry::Point;
use crate::map::Grid;

/// Rows that copies share as one.
const BAND: usize = 16;

/// For each row, the columns where its blocked runs begin and end, then those of its unknown runs.
#[derive(Clone)]
struct Band {
    bounds: Vec<u32>,
    /// Where each list of bounds begins, and the last one ends.
    starts: [u32; 2 * BAND + 1],
}

impl Band {
    fn range(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    fn list(&self, list: usize) -> &[u32] {
        &self.bounds[self.range(list)]
    }

    fn set(&mut self, list: usize, bounds: &[u32]) {
        let old = self.range(list);
        let growth = (bounds.len() as u32).wrapping_sub(old.len() as u32);
        self.bounds.splice(old, bounds.iter().copied());
        for start in &mut self.starts[list + 1..] {
            *start = start.wrapping_add(growth);
        }
    }
}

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
    bands: Vec<Arc<Band>>,
}

/// One row of a grid, a bit for each cell.
#[derive(Default)]
pub(crate) struct RowBits {
    pub(crate) blocked: Vec<u64>,
    pub(crate) unknown: Vec<u64>,
    bounds: Vec<u32>,
}

impl RowBits {
    pub(crate) fn read(&mut self, grid: &Grid, y: usize, rule: CellRule) {
        let (whole, rest) = grid.cells[y * grid.width..][..grid.width].as_chunks::<64>();
        let mut last = [0; 64];
        last[..rest.len()].copy_from_slice(rest);
        self.blocked.resize(grid.width.div_ceil(64), 0);
        self.unknown.resize(self.blocked.len(), 0);
        let words = self.blocked.iter_mut().zip(&mut self.unknown);
        for (word, (blocked, unknown)) in words.enumerate() {
            (*blocked, *unknown) = rule.classify(whole.get(word).unwrap_or(&last));
        }
    }
}

/// Finds where the runs of set bits begin and end.
pub(super) fn find_bounds(words: &[u64], bounds: &mut Vec<u32>) {
    bounds.clear();
    let mut carry = 0;
    for (index, &word) in words.iter().enumerate() {
        let mut changes = word ^ (word << 1 | carry);
        carry = word >> 63;
        while changes != 0 {
            bounds.push(64 * index as u32 + changes.trailing_zeros());
            changes &= changes - 1;
        }
    }
    bounds.extend((carry == 1).then_some(64 * words.len() as u32));
}

/// The bounds of the cells that are in one set of runs or the other, but not in both.
fn either(one: &[u32], other: &[u32]) -> Vec<u32> {
    let mut all = [one, other].concat();
    all.sort();
    let single = all.chunk_by(u32::eq).filter(|alike| alike.len() == 1);
    single.map(|alike| alike[0]).collect()
}

impl Cells {
    /// As many free cells as the grid has cells.
    pub(crate) fn free(grid: &Grid) -> Self {
        let band = Arc::new(Band {
            bounds: Vec::new(),
            starts: [0; 2 * BAND + 1],
        });
        Self {
            frame: grid.frame(),
            resolution: grid.resolution,
            width: grid.width,
            height: grid.height,
            bands: vec![band; grid.height.div_ceil(BAND)],
        }
    }

    /// Empty beyond the last row.
    fn bounds(&self, y: usize, kind: usize) -> &[u32] {
        self.bands
            .get(y / BAND)
            .map_or(&[], |band| band.list(y % BAND * 2 + kind))
    }

    /// The ranges of columns that are blocked in a row, if there is such a row.
    pub(crate) fn blocked_runs(&self, y: usize) -> &[[u32; 2]] {
        self.bounds(y, 0).as_chunks().0
    }

    /// The same for the unknown cells, whether they block or not.
    pub(crate) fn unknown_runs(&self, y: usize) -> &[[u32; 2]] {
        self.bounds(y, 1).as_chunks().0
    }

    /// Returns the bytes that this took.
    pub(crate) fn set_row(&mut self, y: usize, bits: &mut RowBits) -> usize {
        let mut bytes = 0;
        for (kind, words) in [&bits.blocked, &bits.unknown].into_iter().enumerate() {
            find_bounds(words, &mut bits.bounds);
            if !self.bounds(y, kind).iter().eq(&bits.bounds) {
                Arc::make_mut(&mut self.bands[y / BAND]).set(y % BAND * 2 + kind, &bits.bounds);
                bytes += 2 * size_of_val(&bits.bounds[..]);
            }
        }
        bytes
    }

    /// Whether every cell is blocked that is in an earlier state of the same grid.
    pub(crate) fn blocks_all_of(&self, earlier: &Self) -> bool {
        let covers = |now: &[u32], before: &[u32]| {
            let mut runs = now.as_chunks().0.iter().peekable();
            before.as_chunks().0.iter().all(|&[from, to]| {
                while runs.next_if(|&&[_, end]| end < to).is_some() {}
                runs.peek().is_some_and(|&&[start, _]| start <= from)
            })
        };
        self.bands.iter().zip(&earlier.bands).all(|(now, before)| {
            let mut rows = (0..BAND).map(|row| (now.list(2 * row), before.list(2 * row)));
            Arc::ptr_eq(now, before)
                || rows.all(|(now, before)| now == before || covers(now, before))
        })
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
            self.bounds(row, kind)
                .partition_point(|&bound| bound <= column)
                % 2
                == 1
        };
        match [holds(0), holds(1)] {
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
            true => either(self.bounds(y, 0), &[0, self.width as u32]),
            false => self.bounds(y, 0).to_vec(),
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
        let bytes = |band: &Arc<Band>| size_of::<Band>() + 4 * band.bounds.capacity();
        self.bands.iter().map(bytes).sum()
    }
}
