//! The mesh of the map alone, and what it takes to follow changes to its grid.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use super::keepout::Keepout;
use super::patch::replace_walls;
use super::retrace::{Window, retrace};
use super::revision::Revision;
use super::spares::Spares;
use crate::geometry::Point;
use crate::map::{Grid, Map, MapError, MapOptions};
use crate::mesh::build::{self, Stages, packed};
use crate::mesh::{Mesh, Site};
use crate::outline::{Bitmap, CellRule, Cells, RowBits};

/// Changed cells are gathered into one window for each tile of 64 columns and this many rows.
const TILE_ROWS: usize = 32;

pub(crate) struct MapTier {
    pub(crate) site: Site,
    pub(crate) mesh: Arc<Mesh>,
    pub(crate) stages: Stages,
    /// `None` for polygons.
    pub(crate) cells: Option<Arc<Cells>>,
    /// The outer rings of the walkable areas, in the world. Empty for a grid.
    pub(crate) boundaries: Arc<[Vec<Point>]>,
    /// The cells that the mesh shows as blocked. Empty for polygons.
    bitmap: Bitmap,
}

/// A grid with all that decides which of its cells block.
#[derive(Clone, Copy)]
pub(crate) struct GridSource<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) options: &'a MapOptions,
    pub(crate) keepout: Option<&'a Keepout>,
}

impl GridSource<'_> {
    /// Copies rows into `cells` and `bitmap`, and reports the bits that change in each word.
    fn read(
        self,
        rows: impl Iterator<Item = usize>,
        (cells, bitmap): (&mut Cells, &mut Bitmap),
        mut changed: impl FnMut(usize, usize, u64),
    ) {
        let mut bits = RowBits::default();
        for y in rows {
            bits.read(self.grid, y, CellRule::for_map(self.options));
            cells.set_row(y, &mut bits);
            if let Some(keepout) = self.keepout {
                keepout.block_row(y, &mut bits.blocked);
            }
            bitmap.replace_row(y, &mut bits.blocked);
            for (word, &bits) in bits.blocked.iter().enumerate() {
                changed(word, y, bits);
            }
        }
    }

    fn build(self, bitmap: &Bitmap, began: Instant) -> Result<(Mesh, Stages), MapError> {
        let (site, resolution) = (Site::of_grid(self.grid), self.grid.resolution);
        build::from_bitmap(bitmap, resolution, self.options.simplify, &site, began)
    }
}

impl MapTier {
    pub(crate) fn build(
        map: &Map,
        options: &MapOptions,
        keepout: Option<&Keepout>,
    ) -> Result<Self, MapError> {
        let (site, began) = (Site::of(map), Instant::now());
        let ((mesh, stages), cells, bitmap) = match map {
            Map::Grid(grid) => {
                let source = GridSource {
                    grid,
                    options,
                    keepout,
                };
                let (mut cells, mut bitmap) = (
                    Cells::free(grid),
                    Bitmap::new(grid.width, grid.height, true),
                );
                source.read(0..grid.height, (&mut cells, &mut bitmap), |_, _, _| ());
                (source.build(&bitmap, began)?, Some(Arc::new(cells)), bitmap)
            }
            Map::Polygons(map) => {
                let built = build::from_polygons(map, &site)?;
                (built, None, Bitmap::new(0, 0, true))
            }
        };
        let areas = if let Map::Polygons(map) = map {
            &map.areas[..]
        } else {
            &[]
        };
        let mesh = Arc::new(mesh);
        Ok(Self {
            boundaries: areas.iter().map(|area| area.outer.clone()).collect(),
            site,
            mesh,
            stages,
            cells,
            bitmap,
        })
    }

    /// Follows the grid where these rows may have changed. The mesh stays if no blocked cell did.
    pub(crate) fn update(
        mut self,
        source: GridSource,
        rows: Vec<usize>,
        spares: &mut Spares,
    ) -> Result<Self, MapError> {
        if rows.is_empty() {
            return Ok(self);
        }
        let began = Instant::now();
        let windows = self.read_changes(source, rows.into_iter());
        if windows.is_empty() {
            return Ok(self);
        }
        let mesh = match self.patched(source, &windows, spares) {
            Some(mesh) => {
                self.stages.local_edits += 1;
                mesh
            }
            None => {
                let (mesh, stages) = source.build(&self.bitmap, began)?;
                self.stages = stages;
                mesh
            }
        };
        spares.retire(std::mem::replace(&mut self.mesh, Arc::new(mesh)));
        Ok(self)
    }

    fn read_changes(
        &mut self,
        source: GridSource,
        rows: impl Iterator<Item = usize>,
    ) -> Vec<Window> {
        let Some(cells) = &mut self.cells else {
            return Vec::new();
        };
        let mut windows = BTreeMap::new();
        source.read(
            rows,
            (Arc::make_mut(cells), &mut self.bitmap),
            |word, y, bits| {
                if bits != 0 {
                    let left = (64 * word + bits.trailing_zeros() as usize) as i32;
                    let right = (64 * word + 64 - bits.leading_zeros() as usize) as i32;
                    let (tile, y) = ((y / TILE_ROWS, word), y as i32);
                    let [low, high] = windows.entry(tile).or_insert([[left, y], [right, y + 1]]);
                    *low = [low[0].min(left), low[1].min(y)];
                    *high = [high[0].max(right), high[1].max(y + 1)];
                }
            },
        );
        windows.into_values().collect()
    }

    /// `None` where a full build is quicker, or the edit does not check out.
    fn patched(&self, source: GridSource, windows: &[Window], spares: &mut Spares) -> Option<Mesh> {
        let (resolution, simplify) = (source.grid.resolution, source.options.simplify);
        let change = retrace(&self.mesh, &self.bitmap, resolution, simplify, windows)?;
        let mut revision = Revision::of(&self.mesh, spares);
        replace_walls(&mut revision, &change)
            .inspect_err(|fault| tracing::debug!("rebuilding after a failed local edit: {fault:?}"))
            .ok()?;

        let mesh = revision.finish();
        let count = mesh.free.len();
        let is_worn = mesh.unused_triangles.len() > count / 4 + 256
            || count > 16 * mesh.hints.triangles.len();
        Some(if is_worn {
            packed(&mesh, &self.site)
        } else {
            mesh
        })
    }
}
