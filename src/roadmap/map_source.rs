//! An editor's map, and how it differs from the one that was last committed.

use std::collections::BTreeMap;

use crate::map::{Grid, Map, MapError};

/// A grid's width, height, resolution and origin.
type Layout = (usize, usize, f64, [f64; 3]);

#[derive(Default)]
pub(super) struct MapSource {
    /// The committed map, with the patches since.
    map: Option<Map>,
    /// Its patched rows, as they were committed.
    old_rows: BTreeMap<usize, Vec<i8>>,
    /// A map that cannot be had by patching it.
    replacement: Option<Map>,
}

impl MapSource {
    pub(super) fn latest(&self) -> Option<&Map> {
        self.replacement.as_ref().or(self.map.as_ref())
    }

    pub(super) fn is_replaced(&self) -> bool {
        self.replacement.is_some()
    }

    pub(super) fn has_changed(&self) -> bool {
        self.is_replaced() || !self.old_rows.is_empty()
    }

    pub(super) fn patched_rows(&self) -> impl Iterator<Item = usize> {
        self.old_rows.keys().copied()
    }

    pub(super) fn set(&mut self, map: Map) {
        self.replacement = None;
        match (&mut self.map, &map) {
            (Some(Map::Grid(old)), Map::Grid(new)) if layout(old) == layout(new) => {
                write(old, [0, 0, new.width], &new.cells, &mut self.old_rows);
            }
            (Some(old @ Map::Polygons(_)), new) if old == new => {}
            _ => self.replacement = Some(map),
        }
    }

    pub(super) fn set_costs(&mut self, new: Layout, costs: &[u8]) -> Result<(), MapError> {
        match &mut self.map {
            Some(Map::Grid(old)) if layout(old) == new && old.cells.len() == costs.len() => {
                self.replacement = None;
                write(old, [0, 0, new.0], costs, &mut self.old_rows);
            }
            _ => {
                let (width, height, resolution, origin) = new;
                let cells = costs.iter().map(|cost| cost.occupancy()).collect();
                self.set(Map::Grid(Grid::new(
                    width, height, resolution, origin, cells,
                )?));
            }
        }
        Ok(())
    }

    pub(super) fn patch(
        &mut self,
        [x, y, width, height]: [usize; 4],
        cells: &[i8],
    ) -> Result<(), MapError> {
        let is_committed = self.replacement.is_none();
        let grid = match self.replacement.as_mut().or(self.map.as_mut()) {
            Some(Map::Grid(grid)) => grid,
            Some(_) => {
                return Err(MapError::new(
                    "a patch needs a grid, but the map is made of polygons",
                ));
            }
            None => {
                return Err(MapError::new(
                    "a patch needs a grid, but there is no map yet",
                ));
            }
        };
        if x.saturating_add(width) > grid.width || y.saturating_add(height) > grid.height {
            return Err(MapError::new(format!(
                "a patch of {width} x {height} cells at ({x}, {y}) reaches outside the grid of {} x {}",
                grid.width, grid.height
            )));
        }
        if width * height != cells.len() {
            let count = cells.len();
            return Err(MapError::new(format!(
                "a patch of {width} x {height} has {count} cells"
            )));
        }
        let old_rows = if is_committed {
            &mut self.old_rows
        } else {
            &mut BTreeMap::new()
        };
        write(grid, [x, y, width], cells, old_rows);
        Ok(())
    }

    pub(super) fn accept(&mut self) {
        self.map = self.replacement.take().or(self.map.take());
        self.old_rows.clear();
    }

    /// Takes back the replacement, or else the patches. Returns whether there was either.
    pub(super) fn revert(&mut self) -> bool {
        if self.replacement.take().is_some() {
            return true;
        }
        let rows = std::mem::take(&mut self.old_rows);
        if let Some(Map::Grid(grid)) = &mut self.map {
            for (&y, row) in &rows {
                grid.cells[y * grid.width..][..grid.width].copy_from_slice(row);
            }
        }
        !rows.is_empty()
    }
}

fn layout(grid: &Grid) -> Layout {
    (grid.width, grid.height, grid.resolution, grid.origin)
}

/// A cell as it is given: an occupancy, or one of Nav2's costs.
trait Value: Copy {
    fn occupancy(self) -> i8;

    fn all_equal(values: &[Self], cells: &[i8]) -> bool;
}

impl Value for i8 {
    fn occupancy(self) -> i8 {
        self
    }

    fn all_equal(values: &[Self], cells: &[i8]) -> bool {
        values == cells
    }
}

impl Value for u8 {
    #[inline(always)]
    fn occupancy(self) -> i8 {
        const LETHAL: u8 = 254;
        const NO_INFORMATION: u8 = 255;
        (100 & -i8::from(self == LETHAL)) | -i8::from(self == NO_INFORMATION)
    }

    /// It has no branch and no early exit, so that it compiles to vector instructions.
    fn all_equal(values: &[Self], cells: &[i8]) -> bool {
        let pairs = values.iter().zip(cells);
        pairs.fold(0, |differing, (cost, cell)| {
            differing | (cost.occupancy() ^ cell)
        }) == 0
    }
}

/// Overwrites rows of `width` cells from column `x` and row `y` on, and saves those that change.
fn write<V: Value>(
    grid: &mut Grid,
    [x, y, width]: [usize; 3],
    values: &[V],
    old_rows: &mut BTreeMap<usize, Vec<i8>>,
) {
    let rows = grid.cells.chunks_mut(grid.width).enumerate().skip(y);
    for ((y, row), values) in rows.zip(values.chunks(width.max(1))) {
        if !V::all_equal(values, &row[x..x + width]) {
            old_rows.entry(y).or_insert_with(|| row.to_vec());
            for (cell, value) in row[x..].iter_mut().zip(values) {
                *cell = value.occupancy();
            }
        }
    }
}
