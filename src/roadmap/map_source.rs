//! An editor's map, and how it differs from the one that was last committed.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::map::{Grid, Map, MapError};
use crate::outline::Span;

/// A grid's width, height, resolution and origin.
type Layout = (usize, usize, f64, [f64; 3]);

/// Whole rows are compared about so many cells at a time, as most do not differ.
const CELLS_AT_ONCE: usize = 16_384;

/// The part of a row that was patched, as it was committed.
struct OldRow {
    left: usize,
    cells: Vec<i8>,
}

impl OldRow {
    fn columns(&self) -> Range<usize> {
        self.left..self.left + self.cells.len()
    }

    /// Takes in these columns of the row, which are about to change.
    fn widen(&mut self, row: &[i8], columns: Range<usize>) {
        let held = self.columns();
        if columns.start < held.start {
            self.left = columns.start;
            self.cells = [&row[columns.start..held.start], &self.cells].concat();
        }
        self.cells
            .extend_from_slice(&row[held.end..columns.end.max(held.end)]);
    }
}

#[derive(Default)]
pub(super) struct MapSource {
    /// The committed map, with the patches since.
    map: Option<Map>,
    old_rows: BTreeMap<usize, OldRow>,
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

    pub(super) fn patched_spans(&self) -> impl Iterator<Item = Span> {
        (self.old_rows.iter()).map(|(&y, old)| Span::over(y, old.columns()))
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
            for (&y, old) in &rows {
                grid.cells[y * grid.width..][old.columns()].copy_from_slice(&old.cells);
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
    old_rows: &mut BTreeMap<usize, OldRow>,
) {
    if width == 0 {
        return;
    }
    let rows_at_once = match width == grid.width {
        true => CELLS_AT_ONCE.div_ceil(width),
        false => 1,
    };
    for (values, y) in (values.chunks(width * rows_at_once)).zip((y..).step_by(rows_at_once)) {
        if V::all_equal(values, &grid.cells[y * grid.width + x..][..values.len()]) {
            continue;
        }
        for (values, y) in values.chunks(width).zip(y..) {
            let row = &mut grid.cells[y * grid.width..][..grid.width];
            let Some(part) = differing(values, &row[x..x + width]) else {
                continue;
            };
            let (left, cells) = (x + part.start, Vec::new());
            let old = old_rows.entry(y).or_insert(OldRow { left, cells });
            old.widen(row, left..x + part.end);
            for (cell, value) in row[left..].iter_mut().zip(&values[part]) {
                *cell = value.occupancy();
            }
        }
    }
}

/// A range with all the values that differ from their cells.
fn differing<V: Value>(values: &[V], cells: &[i8]) -> Option<Range<usize>> {
    const STEP: usize = 64;
    let differs = |(values, cells)| !V::all_equal(values, cells);
    let mut parts = values.chunks(STEP).zip(cells.chunks(STEP));
    let first = parts.position(differs)?;
    let last = parts
        .rposition(differs)
        .map_or(first, |later| first + 1 + later);
    Some(STEP * first..values.len().min(STEP * (last + 1)))
}
