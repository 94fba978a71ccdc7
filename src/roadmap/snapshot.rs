//! One state of the world, ready for queries.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use nalgebra::Isometry2;

use super::base::Base;
use super::stats::RoadmapStats;
use super::terrain::{Blocker, Terrain};
use super::zones::CostRegions;
use crate::geometry::{Point, distance};
use crate::map::zones::Zones;
use crate::mesh::edit::Layers;
use crate::mesh::{Kind, Mesh};
use crate::outline::enclose;
use crate::search::Index;
use crate::search::context::SearchContext;
use crate::search::weighted::Regions;

/// A map made ready for planning at any clearance.
///
/// It never changes, and clones share it. To follow a changing world, use a
/// [`RoadmapEditor`](crate::RoadmapEditor).
#[derive(Clone)]
pub struct Roadmap {
    pub(super) base: Arc<Base>,
    /// The base's mesh with the layers in it.
    pub(super) mesh: Arc<Mesh>,
    pub(super) terrain: Arc<Terrain>,
    pub(super) cost_regions: Arc<CostRegions>,
    /// Leads to the cache of the editor that made it.
    pub(super) on_indexed: Sender<Arc<Base>>,
    /// A base whose index serves until this one has its own.
    pub(super) earlier: Option<Arc<Base>>,
}

impl Roadmap {
    /// Builds the index that speeds queries up, unless it is there already.
    ///
    /// Queries may go on meanwhile on other threads. Clones share the index, and so do the roadmaps
    /// of an editor that differ only in their layers. Later ones use it too until they have their
    /// own, as long as no blocked cell of this one has become free.
    pub fn build_index(&self) {
        let mut is_new = false;
        self.base.index.get_or_init(|| {
            let began = Instant::now();
            is_new = true;
            (Index::build(&self.base.mesh), began.elapsed())
        });
        if is_new {
            // The editor may be gone.
            drop(self.on_indexed.send(self.base.clone()));
        }
    }

    /// Whether it has an index of its own: see [`Self::build_index`].
    pub fn has_index(&self) -> bool {
        self.index().is_some()
    }

    /// Whether both are one roadmap, as they are when a commit changed nothing.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.mesh, &other.mesh) && Arc::ptr_eq(&self.cost_regions, &other.cost_regions)
    }

    /// The zones that [`RoadmapEditor::set_zones`](crate::RoadmapEditor::set_zones) gave it.
    pub fn zones(&self) -> &Zones {
        &self.cost_regions.zones
    }

    /// Counts the roadmap's parts.
    pub fn stats(&self) -> RoadmapStats {
        let index = self.base.index.get();
        let layered = self.has_layers().then_some(&self.mesh);
        RoadmapStats {
            obstacle_vertices: self.mesh.count(Kind::Obstacle),
            steiner_points: self.mesh.count(Kind::Steiner),
            triangles: self.mesh.free.iter().filter(|&&free| free).count(),
            memory_bytes: self.base.memory_bytes()
                + self.earlier.as_ref().map_or(0, |base| base.memory_bytes())
                + layered.map_or(0, |mesh| mesh.memory_bytes())
                + self.terrain.memory_bytes()
                + self.cost_regions.memory_bytes(),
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

    pub(crate) fn regions(&self) -> Option<&Regions> {
        self.cost_regions.regions.as_ref()
    }

    pub(crate) fn has_costs(&self) -> bool {
        self.cost_regions.has_costs()
    }

    /// What a search reads.
    pub(crate) fn context(&self) -> SearchContext<'_> {
        let [low, high] = self.bounds();
        let earlier = self.earlier.as_ref().filter(|_| !self.has_index());
        let base = earlier.unwrap_or(&self.base);
        SearchContext {
            mesh: &self.mesh,
            base: &base.mesh,
            index: base.index.get().map(|(index, _)| index),
            // Outlines near a change are simplified anew, and may give a hollow back.
            slack: earlier.map_or(0.0, |_| self.simplify_cost()),
            extent: distance(low, high),
        }
    }

    /// The lower-left and upper-right corners of the box round the map.
    pub(crate) fn bounds(&self) -> [Point; 2] {
        let [low, high] = self.base.site.bounds;
        let corners = [
            low,
            Point::new(high.x, low.y),
            high,
            Point::new(low.x, high.y),
        ];
        enclose(corners.map(|corner| self.frame() * corner)).unwrap_or_default()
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

    /// The obstacles of each layer. An unchanged layer keeps its `Arc` from commit to commit.
    pub(crate) fn layers(&self) -> &Layers {
        &self.terrain.layers
    }

    /// What the walls were made from, before it was simplified and united.
    pub(crate) fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    /// As [`Terrain::blocker`], in the meshes' frame.
    pub(crate) fn raw_blocker(&self, local: Point) -> Option<Blocker> {
        self.terrain.blocker(self.frame() * local)
    }

    /// How far, in metres, the walls may stand off what they were made from.
    pub(crate) fn simplify_cost(&self) -> f64 {
        self.terrain.simplify_cost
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
