//! The mesh of the map alone, and what it takes to follow changes to its grid.

use std::sync::Arc;
use std::time::Instant;

use super::obstacle::check_room;
use super::patch::replace_walls;
use super::pool::MeshPool;
use super::raster::{GridSource, Raster};
use super::retrace::{Window, retrace};
use super::revision::Revision;
use crate::geometry::Point;
use crate::map::{Annotations, MapError, PolygonMap};
use crate::mesh::build::{self, Stages, packed};
use crate::mesh::{Mesh, Site};
use crate::outline::{Bitmap, Budget, Cells, Span};

pub(crate) struct MapTier {
    pub(crate) site: Site,
    pub(crate) mesh: Arc<Mesh>,
    pub(crate) stages: Stages,
    /// The outer rings of the walkable areas, in the world. Empty for a grid.
    pub(crate) boundaries: Arc<[Vec<Point>]>,
    pub(crate) annotations: Arc<Annotations>,
    /// `None` for polygons.
    raster: Option<Raster>,
}

impl MapTier {
    pub(crate) fn of_polygons(map: &PolygonMap, budget: &Budget) -> Result<Self, MapError> {
        let site = Site::of_polygons(map);
        let (mesh, stages) = build::from_polygons(map, &site, budget)?;
        Ok(Self {
            site,
            mesh: Arc::new(mesh),
            stages,
            boundaries: map.areas.iter().map(|area| area.outer.clone()).collect(),
            annotations: map.annotations.clone(),
            raster: None,
        })
    }

    pub(crate) fn of_grid(source: GridSource) -> Result<Self, MapError> {
        let began = Instant::now();
        Self::of_raster(Raster::new(source)?, source, began)
    }

    fn of_raster(raster: Raster, source: GridSource, began: Instant) -> Result<Self, MapError> {
        let GridSource {
            grid,
            options,
            budget,
            ..
        } = source;
        let site = Site::of_grid(grid);
        let (mesh, stages) = build::from_bitmap(
            &raster.bitmap,
            grid.resolution,
            options.simplify,
            &site,
            budget,
            began,
        )?;
        Ok(Self {
            site,
            mesh: Arc::new(mesh),
            stages,
            boundaries: Arc::new([]),
            annotations: Arc::default(),
            raster: Some(raster),
        })
    }

    /// `None` for polygons.
    pub(crate) fn cells(&self) -> Option<&Arc<Cells>> {
        self.raster.as_ref().map(|raster| &raster.cells)
    }

    /// Follows the grid where these cells may have changed. The mesh stays if no blocked cell did.
    pub(crate) fn update(
        mut self,
        source: GridSource,
        spans: Vec<Span>,
        pool: &mut MeshPool,
    ) -> Result<Self, MapError> {
        let began = Instant::now();
        let Some(mut raster) = self.raster.take_if(|_| !spans.is_empty()) else {
            return Ok(self);
        };
        let windows = raster.update(source, spans)?;
        if !windows.is_empty() {
            let Some(mesh) = self.patched(&raster.bitmap, source, &windows, pool) else {
                *pool = MeshPool::default();
                return Self::of_raster(raster, source, began);
            };
            self.stages.local_edits += 1;
            pool.retire(std::mem::replace(&mut self.mesh, Arc::new(mesh)));
        }
        self.raster = Some(raster);
        Ok(self)
    }

    /// `None` where a full build is quicker, or the edit does not check out.
    fn patched(
        &self,
        bitmap: &Bitmap,
        source: GridSource,
        windows: &[Window],
        pool: &mut MeshPool,
    ) -> Option<Mesh> {
        let (resolution, simplify) = (source.grid.resolution, source.options.simplify);
        let change = retrace(&self.mesh, bitmap, resolution, simplify, windows)?;
        check_room(
            &self.mesh,
            change.added.len(),
            change.added.len(),
            source.budget,
        )
        .ok()?;
        let mut revision = Revision::of(&self.mesh, pool, source.budget).ok()?;
        replace_walls(&mut revision, &change)
            .inspect_err(|fault| tracing::debug!("rebuilding after a failed local edit: {fault:?}"))
            .ok()?;

        let mesh = revision.finish();
        let count = mesh.free.len();
        if mesh.unused_triangles.len() > count / 4 + 256 || count > 16 * mesh.hints.triangles.len()
        {
            source.budget.check(0, mesh.memory_bytes()).ok()?;
            return Some(packed(&mesh, &self.site));
        }
        Some(mesh)
    }
}
