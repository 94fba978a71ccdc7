//! What an editor has been told, kept so that each change can be taken back until it is committed.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::terrain::Layers;
use crate::limits::{MAX_LAYERS, MAX_VERTICES};
use crate::map::{Grid, Map, MapError, MapOptions, Obstacle};

/// A value, and what it was at the last commit if it has been set since.
#[derive(Default)]
pub(super) struct Pending<T> {
    pub(super) value: T,
    committed: Option<T>,
}

impl<T: PartialEq> Pending<T> {
    pub(super) fn set(&mut self, value: T) {
        if value != self.value {
            let old = std::mem::replace(&mut self.value, value);
            self.committed.get_or_insert(old);
        }
    }

    pub(super) fn has_changed(&self) -> bool {
        self.committed.is_some()
    }

    fn revert(&mut self) -> bool {
        self.committed.take().map(|old| self.value = old).is_some()
    }
}

/// The step of a commit that failed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Keepout,
    Map,
    Layers,
}

#[derive(Default)]
pub(super) struct Sources {
    pub(super) options: Pending<MapOptions>,
    pub(super) keepout: Pending<Option<Grid>>,
    /// The committed map, with the patches since.
    map: Option<Map>,
    /// Its patched rows, as they were committed.
    pub(super) old_rows: BTreeMap<usize, Vec<i8>>,
    /// A map that cannot be had by patching it.
    pub(super) replacement: Option<Map>,
    pub(super) layers: Layers,
    committed_layers: Layers,
    layer_points: usize,
}

fn count_points(obstacles: &[Obstacle]) -> usize {
    obstacles
        .iter()
        .map(|obstacle| obstacle.points().len())
        .sum()
}

/// Overwrites rows of `width` cells from column `x` and row `y` on.
fn write(
    grid: &mut Grid,
    [x, y, width]: [usize; 3],
    cells: &[i8],
    mut before: impl FnMut(usize, &[i8]),
) {
    let rows = grid.cells.chunks_mut(grid.width).enumerate().skip(y);
    for ((y, row), cells) in rows.zip(cells.chunks(width.max(1))) {
        if row[x..x + width] != *cells {
            before(y, row);
            row[x..x + width].copy_from_slice(cells);
        }
    }
}

impl Sources {
    pub(super) fn new(options: MapOptions) -> Self {
        let mut sources = Self::default();
        sources.options.value = options;
        sources
    }

    pub(super) fn map(&self) -> Option<&Map> {
        self.replacement.as_ref().or(self.map.as_ref())
    }

    pub(super) fn set_map(&mut self, map: Map) -> Result<(), MapError> {
        let layout = |grid: &Grid| (grid.width, grid.height, grid.resolution, grid.origin);
        self.replacement = None;
        match (&self.map, &map) {
            (Some(Map::Grid(old)), Map::Grid(new)) if layout(old) == layout(new) => {
                return self.patch_grid([0, 0, new.width, new.height], &new.cells);
            }
            (Some(old @ Map::Polygons(_)), new) if old == new => {}
            _ => self.replacement = Some(map),
        }
        Ok(())
    }

    pub(super) fn patch_grid(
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
        write(grid, [x, y, width], cells, |y, row| {
            if is_committed {
                self.old_rows.entry(y).or_insert_with(|| row.to_vec());
            }
        });
        Ok(())
    }

    pub(super) fn set_layer(
        &mut self,
        name: &str,
        obstacles: Vec<Obstacle>,
    ) -> Result<(), MapError> {
        for (index, obstacle) in obstacles.iter().enumerate() {
            (obstacle.validate())
                .map_err(|error| error.within(format_args!("obstacle {index}")))?;
        }
        let old = self.layers.get(name).map_or(&[][..], |old| old);
        if *old == obstacles {
            return Ok(());
        }
        let points = self.layer_points - count_points(old) + count_points(&obstacles);
        if old.is_empty() && self.layers.len() >= MAX_LAYERS {
            return Err(MapError::new(format!(
                "the limit of {MAX_LAYERS} layers is reached"
            )));
        }
        if points > MAX_VERTICES {
            return Err(MapError::new(format!(
                "the layers would be over the limit of {MAX_VERTICES} vertices"
            )));
        }
        self.layer_points = points;
        match obstacles.is_empty() {
            true => self.layers.remove(name),
            false => self.layers.insert(name.into(), obstacles.into()),
        };
        Ok(())
    }

    pub(super) fn accept(&mut self) {
        (self.options.committed, self.keepout.committed) = (None, None);
        self.map = self.replacement.take().or(self.map.take());
        self.old_rows.clear();
        self.committed_layers.clone_from(&self.layers);
    }

    /// Takes back the change to this layer. If it has none and the map has none either, takes back
    /// that to the largest changed layer. Returns the layer's name.
    pub(super) fn revert_layer(&mut self, suspect: Option<&str>) -> Option<Arc<str>> {
        let changed = self.layers.iter().filter(|&(name, layer)| {
            !self
                .committed_layers
                .get(name)
                .is_some_and(|old| Arc::ptr_eq(old, layer))
        });
        let (name, _) =
            changed.max_by_key(|&(name, layer)| (suspect == Some(name), count_points(layer)))?;
        let map_has_changed = self.replacement.is_some()
            || !self.old_rows.is_empty()
            || self.options.has_changed()
            || self.keepout.has_changed();
        let name = (suspect == Some(name) || !map_has_changed).then(|| name.clone())?;
        match self.committed_layers.get(&name) {
            Some(old) => self.layers.insert(name.clone(), old.clone()),
            None => self.layers.remove(&name),
        };
        self.layer_points = self.layers.values().map(|layer| count_points(layer)).sum();
        Some(name)
    }

    /// Takes back the one change, other than to a layer, most likely to have failed at this stage.
    pub(super) fn revert_map(&mut self, stage: Stage) {
        let reverted = (stage == Stage::Keepout && self.keepout.revert())
            || self.replacement.take().is_some()
            || self.revert_patches()
            || self.options.revert();
        if !reverted {
            self.keepout.revert();
        }
    }

    fn revert_patches(&mut self) -> bool {
        let rows = std::mem::take(&mut self.old_rows);
        if let Some(Map::Grid(grid)) = &mut self.map {
            for (&y, row) in &rows {
                write(grid, [0, y, row.len()], row, |_, _| ());
            }
        }
        !rows.is_empty()
    }
}
