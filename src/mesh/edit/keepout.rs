//! Brings a keepout mask into a map: as cells where the two grids line up, or else as outlines.

use std::sync::Arc;

use crate::map::{Grid, Map, MapError, MapOptions};
use crate::mesh::Site;
use crate::outline::{Bitmap, Budget, CellRule, Cells, Shapes, Span, corner_point, outlines};

/// Cells that are this near each other, in metres, are the same cell.
const ALIGNED: f64 = 1e-9;

pub(crate) struct Keepout {
    pub(crate) cells: Arc<Cells>,
    placement: Placement,
}

enum Placement {
    /// The map's column and row of the mask's first cell.
    Cells([i64; 2]),
    Outlines(Shapes),
}

impl Keepout {
    pub(crate) fn new(
        mask: &Grid,
        map: &Map,
        options: &MapOptions,
        budget: &Budget,
    ) -> Result<Self, MapError> {
        let (rule, bytes) = (CellRule::for_mask(options), mask.cells.len() / 4);
        budget.check(bytes, bytes)?;
        let mut bitmap = Bitmap::new(mask.width, mask.height, false);
        let cells = Cells::read(mask, rule, None, budget, bytes, |y, blocked| {
            bitmap.set(&Span::row(mask, y), blocked);
        })?;

        let site = Site::of(map);
        let frame = site.frame.inv_mul(&mask.frame());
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
            None => Placement::Outlines(outlines(&bitmap, simplify, site.window(), budget, place)?),
        };
        let cells = Arc::new(cells);
        Ok(Self { cells, placement })
    }

    /// What must be added to the map's mesh.
    pub(crate) fn outlines(&self) -> Option<&Shapes> {
        match &self.placement {
            Placement::Outlines(shapes) => Some(shapes),
            Placement::Cells(_) => None,
        }
    }

    /// Blocks what must be added to a part of a row of the map's cells.
    pub(crate) fn block(&self, span: &Span, blocked: &mut [u64]) {
        let Placement::Cells([left, bottom]) = self.placement else {
            return;
        };
        let (left, width) = (
            left - 64 * span.words.start as i64,
            64 * blocked.len() as i64,
        );
        for run in self.cells.blocked_runs((span.y as i64 - bottom) as usize) {
            let [mut x, end] = run.map(|x| (i64::from(x) + left).clamp(0, width) as usize);
            while x < end {
                let count = (end - x).min(64 - x % 64);
                blocked[x / 64] |= u64::MAX >> (64 - count) << (x % 64);
                x += count;
            }
        }
    }
}
