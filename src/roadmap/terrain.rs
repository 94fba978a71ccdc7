//! What a roadmap remembers of its sources, to say why a point is not free.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cells::Cells;
use crate::geometry::{Point, TOUCHING, distance, nearest_on_segment, orientation};
use crate::map::{Obstacle, PolygonMap};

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

pub(super) type Layers = BTreeMap<Arc<str>, Arc<[Obstacle]>>;

#[derive(Clone)]
pub(super) enum Ground {
    Cells(Arc<Cells>),
    /// The outer rings of the walkable areas.
    Boundaries(Arc<[Vec<Point>]>),
}

impl Ground {
    pub(super) fn of_polygons(map: &PolygonMap) -> Self {
        Self::Boundaries(map.areas.iter().map(|area| area.outer.clone()).collect())
    }
}

#[derive(Clone)]
pub(super) struct Terrain {
    pub(super) ground: Ground,
    pub(super) keepout: Option<Arc<Cells>>,
    pub(super) layers: Layers,
}

impl Terrain {
    pub(super) fn blocker_at(&self, world: Point) -> Blocker {
        let cells = match &self.ground {
            Ground::Cells(cells) => Some(cells),
            Ground::Boundaries(rings) if rings.iter().any(|ring| fills(ring, world)) => None,
            Ground::Boundaries(_) => return Blocker::OutsideMap,
        };
        let keepout = |look: fn(&Cells, Point) -> Option<Blocker>| {
            let forbidden = look(self.keepout.as_ref()?, world) == Some(Blocker::Occupied);
            forbidden.then_some(Blocker::Keepout)
        };
        let layer = || {
            let mut layers = self.layers.iter();
            let found = layers.find(|(_, shapes)| shapes.iter().any(|shape| covers(shape, world)));
            found.map(|(name, _)| Blocker::Layer(name.to_string()))
        };
        (cells.and_then(|cells| cells.at(world)))
            .or_else(|| keepout(Cells::at))
            .or_else(layer)
            .or_else(|| cells?.beside(world))
            .or_else(|| keepout(Cells::beside))
            .unwrap_or(Blocker::Obstacle)
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let ground = match &self.ground {
            Ground::Cells(cells) => cells.memory_bytes(),
            Ground::Boundaries(rings) => rings.iter().map(|ring| size_of_val(&ring[..])).sum(),
        };
        let obstacles = self.layers.values().flat_map(|shapes| shapes.iter());
        ground
            + self
                .keepout
                .as_ref()
                .map_or(0, |cells| cells.memory_bytes())
            + obstacles
                .map(|shape| size_of_val(shape.points()))
                .sum::<usize>()
    }
}

fn touches(point: Point, a: Point, b: Point) -> bool {
    distance(point, nearest_on_segment(point, a, b)) <= TOUCHING
}

/// Whether the point is on the ring, or inside it by the non-zero rule.
fn fills(ring: &[Point], point: Point) -> bool {
    let mut winding = 0;
    for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if touches(point, a, b) {
            return true;
        }
        if (a.y <= point.y) != (b.y <= point.y) && (orientation(a, b, point) > 0.0) == (a.y < b.y) {
            winding += if a.y < b.y { 1 } else { -1 };
        }
    }
    winding != 0
}

fn covers(obstacle: &Obstacle, point: Point) -> bool {
    let points = obstacle.points();
    match obstacle {
        Obstacle::Polygon(ring) => fills(ring, point),
        Obstacle::Wall(_) if points.len() > 1 => points
            .windows(2)
            .any(|ends| touches(point, ends[0], ends[1])),
        _ => points.iter().any(|&post| touches(point, post, post)),
    }
}
