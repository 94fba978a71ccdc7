//! What a roadmap remembers of its sources, as they were before they were simplified and united.
//! Points are in the world's frame.

use std::sync::Arc;

use nalgebra::Isometry2;

use super::solid::{Solid, fills, touches};
use crate::geometry::Point;
use crate::map::{Annotations, Obstacle};
use crate::mesh::Mesh;
use crate::mesh::edit::Layers;
use crate::outline::{Cell, Cells};

/// Why a point is outside free space.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Blocker {
    OutsideMap,
    Unknown,
    Occupied,
    Keepout,
    Layer(String),
    Obstacle,
}

#[derive(Clone)]
pub(super) enum Ground {
    Cells(Arc<Cells>),
    Polygons {
        /// Of the map alone.
        mesh: Arc<Mesh>,
        frame: Isometry2<f64>,
        /// The outer rings of the walkable areas.
        boundaries: Arc<[Vec<Point>]>,
    },
}

#[derive(Clone)]
pub(crate) struct Terrain {
    pub(super) ground: Ground,
    pub(crate) annotations: Arc<Annotations>,
    pub(super) mask: Option<Arc<Cells>>,
    /// The keepout zones.
    pub(super) zones: Arc<[Obstacle]>,
    pub(super) layers: Layers,
    pub(super) simplify_cost: f64,
}

impl Terrain {
    /// `None` in a free cell or the walkable area, and in no keepout or layer. A point on the edge
    /// of a cell may go either way.
    pub(crate) fn blocker(&self, point: Point) -> Option<Blocker> {
        let on_ground = match &self.ground {
            Ground::Cells(cells) => blocker_of(cells.at(point)),
            Ground::Polygons { boundaries, .. } => {
                (!boundaries.iter().any(|ring| fills(ring, point))).then_some(Blocker::OutsideMap)
            }
        };
        let covers =
            |shape: &Obstacle| Solid::Shape(shape).contains(point) || touches(shape, point);
        let keepout = || {
            let is_masked = self
                .mask
                .as_ref()
                .is_some_and(|mask| Solid::Mask(mask).contains(point));
            (is_masked || self.zones.iter().any(covers)).then_some(Blocker::Keepout)
        };
        let layer = || {
            let found = self
                .layers
                .iter()
                .find(|(_, shapes)| shapes.iter().any(covers));
            found.map(|(name, _)| Blocker::Layer(name.to_string()))
        };
        let obstacle = || self.map().contains(point).then_some(Blocker::Obstacle);
        on_ground.or_else(keepout).or_else(layer).or_else(obstacle)
    }

    /// The same for a point that is known to be outside the mesh's free space.
    pub(super) fn blocker_at(&self, point: Point) -> Blocker {
        let is_by_mask = self
            .mask
            .as_ref()
            .is_some_and(|mask| mask.beside(point) == Cell::Occupied);
        (self.blocker(point))
            .or_else(|| blocker_of(self.cells()?.beside(point)))
            .unwrap_or(if is_by_mask {
                Blocker::Keepout
            } else {
                Blocker::Obstacle
            })
    }

    /// Every source's edges within `radius`, and a few more. A post is an edge of no length. The
    /// edge of one source may lie inside another.
    #[cfg(test)]
    pub(crate) fn edges_near(&self, point: Point, radius: f64) -> impl Iterator<Item = [Point; 2]> {
        self.solids()
            .flat_map(move |solid| solid.edges_near(point, radius))
    }

    /// Whether a straight step enters or crosses any source, other than by leaving those that it
    /// begins in.
    pub(crate) fn is_entered(&self, from: Point, to: Point) -> bool {
        self.solids().any(|solid| solid.is_entered(from, to))
    }

    /// Whether the map itself, without keepouts and layers, blocks within `radius` of a point.
    pub(crate) fn is_map_within(&self, point: Point, radius: f64) -> bool {
        self.map().is_within(point, radius)
    }

    /// `None` for a polygon map.
    pub(crate) fn cells(&self) -> Option<&Cells> {
        match &self.ground {
            Ground::Cells(cells) => Some(cells),
            Ground::Polygons { .. } => None,
        }
    }

    fn map(&self) -> Solid<'_> {
        match &self.ground {
            Ground::Cells(cells) => Solid::Grid(cells),
            Ground::Polygons { mesh, frame, .. } => Solid::Polygons(mesh, frame),
        }
    }

    fn shapes(&self) -> impl Iterator<Item = &Obstacle> {
        self.zones
            .iter()
            .chain(self.layers.values().flat_map(|shapes| shapes.iter()))
    }

    pub(super) fn solids(&self) -> impl Iterator<Item = Solid<'_>> {
        let mask = self.mask.as_deref().map(Solid::Mask);
        [self.map()]
            .into_iter()
            .chain(mask)
            .chain(self.shapes().map(Solid::Shape))
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let ground = match &self.ground {
            Ground::Cells(cells) => cells.memory_bytes(),
            Ground::Polygons { boundaries, .. } => {
                boundaries.iter().map(|ring| size_of_val(&ring[..])).sum()
            }
        };
        let shapes: usize = self.shapes().map(|shape| size_of_val(shape.points())).sum();
        ground + shapes + self.mask.as_ref().map_or(0, |mask| mask.memory_bytes())
    }
}

fn blocker_of(cell: Cell) -> Option<Blocker> {
    match cell {
        Cell::Outside => Some(Blocker::OutsideMap),
        Cell::Free => None,
        Cell::Occupied => Some(Blocker::Occupied),
        Cell::Unknown => Some(Blocker::Unknown),
    }
}
