//! Brings a keepout mask into a map: as cells where the two grids line up, or else as outlines.

use std::sync::Arc;

use super::build::{corner_point, outlines};
use super::cells::{Cells, RowBits};
use super::site::Site;
use crate::map::{Grid, Map, MapError, MapOptions};
use crate::outline::{Bitmap, CellRule, Shapes};

/// Cells that are this near each other, in metres, are the same cell.
const ALIGNED: f64 = 1e-9;

pub(super) struct Keepout {
    pub(super) cells: Arc<Cells>,
    placement: Placement,
}

enum Placement {
    /// The map's column and row of the mask's first cell.
    Cells([i64; 2]),
    Outlines(Shapes),
}

impl Keepout {
    pub(super) fn new(mask: &Grid, map: &Map, options: &MapOptions) -> Result<Self, MapError> {
        let (mut cells, mut bits) = (Cells::free(mask), RowBits::default());
        let mut bitmap = Bitmap::new(mask.width, mask.height, false);
        for y in 0..mask.height {
            cells.read_row(mask, y, CellRule::for_mask(options), &mut bits);
            bitmap.replace_row(y, &mut bits.blocked);
        }

        let site = Site::of(map);
        let frame = site.frame.inv_mul(&Site::of_grid(mask).frame);
        let place = |corner| frame * corner_point(corner, mask.resolution);
        let (mut simplify, mut offset) = (options.simplify, None);
        if let Map::Grid(grid) = map {
            // A coarser mask may cost no more clearance than the map does.
            simplify *= (grid.resolution / mask.resolution).min(1.0);
            let first = (place([0, 0]) / grid.resolution).map(f64::round);
            let (width, height) = (mask.width as i32, mask.height as i32);
            let lines_up = |corner| {
                let in_map = (corner_point(corner, 1.0) + first.coords) * grid.resolution;
                (place(corner) - in_map).amax() <= ALIGNED
            };
            let corners = [[0, 0], [width, 0], [0, height]];
            offset = corners
                .into_iter()
                .all(lines_up)
                .then_some([first.x as i64, first.y as i64]);
        }
        let placement = match offset {
            Some(offset) => Placement::Cells(offset),
            None => Placement::Outlines(outlines(&bitmap, simplify, &site, place)?),
        };
        let cells = Arc::new(cells);
        Ok(Self { cells, placement })
    }

    /// What must be added to the map's mesh.
    pub(super) fn outlines(&self) -> Option<&Shapes> {
        match &self.placement {
            Placement::Outlines(shapes) => Some(shapes),
            Placement::Cells(_) => None,
        }
    }

    /// Blocks what must be added to a row of the map's cells.
    pub(super) fn block_row(&self, y: usize, blocked: &mut [u64]) {
        let Placement::Cells([left, bottom]) = self.placement else {
            return;
        };
        let width = 64 * blocked.len() as i64;
        for run in self.cells.blocked_runs((y as i64 - bottom) as usize) {
            let [mut x, end] = run.map(|x| (i64::from(x) + left).clamp(0, width) as usize);
            while x < end {
                let count = (end - x).min(64 - x % 64);
                blocked[x / 64] |= u64::MAX >> (64 - count) << (x % 64);
                x += count;
            }
        }
    }
}
