//! An editor's map, and how it differs from the one that was last committed.

use super::old_rows::OldRows;
use super::overwrite::{Costs, Occupancies, cell_of, write};
use crate::map::{Grid, Map, MapError, MapErrorKind};
use crate::outline::Span;

/// A grid's width, height, resolution and origin.
type Layout = (usize, usize, f64, [f64; 3]);

#[derive(Default)]
pub(super) struct MapSource {
    /// The committed map, with the patches since.
    map: Option<Map>,
    old_rows: OldRows,
    /// A map that cannot be had by patching it.
    replacement: Option<Map>,
    /// Whether every cell of the latest map came from a cost.
    is_of_costs: bool,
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

    pub(super) fn patched_spans(&self) -> Vec<Span> {
        self.old_rows.spans()
    }

    pub(super) fn set(&mut self, map: Map) {
        (self.replacement, self.is_of_costs) = (None, false);
        match (&mut self.map, &map) {
            (Some(Map::Grid(old)), Map::Grid(new)) if layout(old) == layout(new) => {
                write::<Occupancies>(old, [0, 0, new.width], &new.cells, &mut self.old_rows);
            }
            (Some(old @ Map::Polygons(_)), new) if old == new => {}
            _ => self.replacement = Some(map),
        }
    }

    pub(super) fn set_costs(&mut self, new: Layout, costs: &[u8]) -> Result<(), MapError> {
        match &mut self.map {
            Some(Map::Grid(old)) if layout(old) == new && old.cells.len() == costs.len() => {
                let write = match self.replacement.take().is_none() && self.is_of_costs {
                    true => write::<Costs<true>>,
                    false => write::<Costs<false>>,
                };
                write(old, [0, 0, new.0], costs, &mut self.old_rows);
            }
            _ => {
                let (width, height, resolution, origin) = new;
                let cells = costs.iter().map(|&cost| cell_of(cost)).collect();
                self.set(Map::Grid(Grid::new(
                    width, height, resolution, origin, cells,
                )?));
            }
        }
        self.is_of_costs = true;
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
                return Err(MapError::of(
                    MapErrorKind::NoMap,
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
            &mut OldRows::default()
        };
        write::<Occupancies>(grid, [x, y, width], cells, old_rows);
        self.is_of_costs = false;
        Ok(())
    }

    pub(super) fn accept(&mut self) {
        self.map = self.replacement.take().or(self.map.take());
        self.old_rows.clear();
    }

    /// Goes back to the committed map.
    pub(super) fn revert(&mut self) {
        (self.replacement, self.is_of_costs) = (None, false);
        let rows = std::mem::take(&mut self.old_rows);
        if let Some(Map::Grid(grid)) = &mut self.map {
            rows.put_back(grid);
        }
    }
}

fn layout(grid: &Grid) -> Layout {
    (grid.width, grid.height, grid.resolution, grid.origin)
}
