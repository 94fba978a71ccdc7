//! The refined triangulation: built, located in and edited here. Knows no clearance.

mod build;
mod cells;
mod corner;
mod draft;
mod drawing;
mod editor;
mod fill;
mod gaps;
mod insert;
mod keepout;
mod layer_tier;
mod map_tier;
mod overlay;
mod patch;
mod refine;
mod repair;
mod retrace;
mod site;
mod sources;
mod spares;
mod terrain;
#[cfg(test)]
mod tests;
mod triangulate;

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use nalgebra::Isometry2;

use crate::geometry::Point;
use crate::map::{Map, MapError, MapOptions};
use crate::mesh::{Kind, Mesh};
use crate::search::Index;
use build::Stages;
pub use editor::RoadmapEditor;
use map_tier::MapTier;
use site::Site;
pub(crate) use terrain::Blocker;
use terrain::{Layers, Terrain};

/// A map made ready for planning at any clearance.
///
/// It never changes, and clones share it. To follow a changing world, use a [`RoadmapEditor`].
#[derive(Clone)]
pub struct Roadmap {
    base: Arc<Base>,
    /// The base's mesh with the layers in it.
    mesh: Arc<Mesh>,
    terrain: Arc<Terrain>,
}

/// The map with its keepout zones: all that the index depends on.
struct Base {
    site: Site,
    mesh: Arc<Mesh>,
    stages: Stages,
    index: OnceLock<(Index, Duration)>,
}

impl Base {
    fn new(site: Site, mesh: Arc<Mesh>, stages: Stages) -> Arc<Self> {
        let index = OnceLock::new();
        Arc::new(Self {
            site,
            mesh,
            stages,
            index,
        })
    }
}

/// A roadmap's size, and how long its map took to build in full.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoadmapStats {
    /// Vertices of the outlines, with those where they cross.
    pub obstacle_vertices: usize,
    /// Vertices that refinement added to walls.
    pub steiner_points: usize,
    /// Triangles of free space.
    pub triangles: usize,
    /// All that the roadmap holds, with its index once that is built.
    pub memory_bytes: usize,
    /// Time to turn the map into outlines.
    pub extract: Duration,
    /// Time to triangulate them.
    pub triangulate: Duration,
    /// Time to add the Steiner points.
    pub refine: Duration,
    /// Time to build the index, or zero without one.
    pub index: Duration,
    /// Commits since that build that changed the grid's part of the mesh in place.
    pub local_edits: usize,
}

impl Roadmap {
    /// Triangulates and refines a map. The result answers queries at once, and faster after
    /// [`Self::build_index`].
    ///
    /// Fails if an option is out of range, or the outlines have too many vertices or crossings.
    pub fn build(map: &Map, options: &MapOptions) -> Result<Self, MapError> {
        options.validate()?;
        let tier = MapTier::build(map, options, None)?;
        let terrain = Terrain {
            ground: tier.ground,
            keepout: None,
            layers: Layers::new(),
        };
        Ok(Self {
            base: Base::new(tier.site, tier.mesh.clone(), tier.stages),
            mesh: tier.mesh,
            terrain: Arc::new(terrain),
        })
    }

    /// Builds the index that speeds queries up, unless it is there already.
    ///
    /// Queries may go on meanwhile on other threads. Clones share the index, and so do the roadmaps
    /// of an editor that differ only in their layers.
    pub fn build_index(&self) {
        self.base.index.get_or_init(|| {
            let began = Instant::now();
            (Index::build(&self.base.mesh), began.elapsed())
        });
    }

    /// Whether [`Self::build_index`] has nothing left to do.
    pub fn has_index(&self) -> bool {
        self.index().is_some()
    }

    /// Whether both are one roadmap, as they are when a commit changed nothing.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.mesh, &other.mesh)
    }

    /// Counts the roadmap's parts.
    pub fn stats(&self) -> RoadmapStats {
        let index = self.base.index.get();
        let layered = self.has_layers().then_some(&self.mesh);
        RoadmapStats {
            obstacle_vertices: self.mesh.count(Kind::Obstacle),
            steiner_points: self.mesh.count(Kind::Steiner),
            triangles: self.mesh.free.iter().filter(|&&free| free).count(),
            memory_bytes: self.base.mesh.memory_bytes()
                + layered.map_or(0, |mesh| mesh.memory_bytes())
                + self.terrain.memory_bytes()
                + index.map_or(0, |(index, _)| index.memory_bytes()),
            extract: self.base.stages.extract,
            triangulate: self.base.stages.triangulate,
            refine: self.base.stages.refine,
            index: index.map_or(Duration::ZERO, |&(_, time)| time),
            local_edits: self.base.stages.local_edits,
        }
    }

    #[inline]
    pub(crate) fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The mesh without the layers, which the index describes.
    #[inline]
    pub(crate) fn base_mesh(&self) -> &Mesh {
        &self.base.mesh
    }

    #[inline]
    pub(crate) fn has_layers(&self) -> bool {
        !Arc::ptr_eq(&self.mesh, &self.base.mesh)
    }

    #[inline]
    pub(crate) fn index(&self) -> Option<&Index> {
        self.base.index.get().map(|(index, _)| index)
    }

    /// From the meshes' frame to the world.
    #[inline]
    pub(crate) fn frame(&self) -> &Isometry2<f64> {
        &self.base.site.frame
    }

    /// Why a point that is outside free space is so.
    pub(crate) fn blocker_at(&self, world: Point) -> Blocker {
        self.terrain.blocker_at(world)
    }
}

impl std::fmt::Debug for Roadmap {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_tuple("Roadmap")
            .field(&self.stats())
            .finish()
    }
}
