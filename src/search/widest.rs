//! The widest way between two triangles, found without an index.

use std::collections::BinaryHeap;

use super::marks::Marks;
use crate::geometry::{TOUCHING, distance_squared};
use crate::mesh::{EdgeId, Mesh, TriangleId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Widest {
    /// No side need be crossed.
    Unlimited,
    /// The narrowest side on the widest way.
    Through(EdgeId),
    NoWay,
}

impl Widest {
    pub(crate) fn width(self, mesh: &Mesh) -> f64 {
        match self {
            Self::Unlimited => f64::INFINITY,
            Self::Through(side) => mesh.edge(side).width,
            Self::NoWay => 0.0,
        }
    }
}

/// Floods from both ends in turn, widest sides first, so it visits about twice the smaller of the
/// two regions that the bottleneck parts.
#[derive(Debug, Default)]
pub(crate) struct WidestFlood {
    /// By triangle, its entry in `reached`.
    entries: Marks,
    /// From which end each triangle was reached, and the narrowest side on the way.
    reached: Vec<(usize, Widest)>,
    /// By end: the width so far, nearness to the other end, and the side to cross.
    fronts: [BinaryHeap<(u64, u32, EdgeId)>; 2],
}

impl WidestFlood {
    /// The answer is exact if it is narrower than `enough`. `None` if `steps` do not suffice.
    pub(crate) fn between(
        &mut self,
        mesh: &Mesh,
        ends: [TriangleId; 2],
        enough: f64,
        steps: usize,
    ) -> Option<Widest> {
        if ends[0] == ends[1] {
            return Some(Widest::Unlimited);
        }
        self.entries.reset(mesh.free.len());
        self.reached.clear();
        // No way is wider than the widest way out of either end's region.
        let mut width = enough;
        for end in 0..2 {
            self.fronts[end].clear();
            self.enter(mesh, ends, ends[end], (end, Widest::Unlimited), width);
        }
        let narrower = |a: Widest, b: Widest| if b.width(mesh) < a.width(mesh) { b } else { a };
        for end in (0..steps).map(|step| step % 2) {
            let Some((_, _, side)) = self.fronts[end].pop() else {
                return Some(Widest::NoWay);
            };
            let edge = mesh.edge(side);
            let way = narrower(self.reached_at(side / 3)?.1, Widest::Through(side));
            match self.reached_at(edge.twin / 3) {
                Some((owner, _)) if owner == end => {}
                Some((_, rest)) => return Some(narrower(way, rest)),
                None => {
                    width = width.min(edge.width);
                    self.enter(mesh, ends, edge.twin / 3, (end, way), width);
                }
            }
        }
        None
    }

    fn reached_at(&self, triangle: TriangleId) -> Option<(usize, Widest)> {
        self.entries
            .get(triangle)
            .map(|entry| self.reached[entry as usize])
    }

    fn enter(
        &mut self,
        mesh: &Mesh,
        ends: [TriangleId; 2],
        triangle: TriangleId,
        (end, way): (usize, Widest),
        width: f64,
    ) {
        self.entries.set(triangle, self.reached.len() as u32);
        self.reached.push((end, way));
        let other_end = mesh.tail(3 * ends[1 - end]);
        for side in 3 * triangle..3 * triangle + 3 {
            let edge = mesh.edge(side);
            if edge.width > TOUCHING
                && self
                    .reached_at(edge.twin / 3)
                    .is_none_or(|(owner, _)| owner != end)
            {
                let nearness = !(distance_squared(mesh.tail(side), other_end) as f32).to_bits();
                self.fronts[end].push((edge.width.min(width).to_bits(), nearness, side));
            }
        }
    }
}
