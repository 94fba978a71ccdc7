//! The widest way between two triangles, found without an index.

use std::collections::BinaryHeap;

use super::marks::Marks;
use crate::geometry::{TOUCHING, distance_squared};
use crate::roadmap::mesh::{EdgeId, Mesh, TriangleId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Widest {
    /// No side need be crossed, or none narrower than was asked for.
    Unlimited,
    /// The narrowest side on the widest way.
    Through(EdgeId),
    NoWay,
}

impl Widest {
    pub(super) fn width(self, mesh: &Mesh) -> f64 {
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
pub(super) struct WidestFlood {
    reached_by: Marks,
    /// By end: the width so far, nearness to the other end, and the side to cross.
    fronts: [BinaryHeap<(u64, u32, EdgeId)>; 2],
}

impl WidestFlood {
    /// Sides at least `enough` wide all count as unlimited. `None` if `steps` do not suffice.
    pub(super) fn between(
        &mut self,
        mesh: &Mesh,
        ends: [TriangleId; 2],
        enough: f64,
        steps: usize,
    ) -> Option<Widest> {
        if ends[0] == ends[1] {
            return Some(Widest::Unlimited);
        }
        self.reached_by.reset(mesh.free.len());
        let (mut width, mut widest) = (enough, Widest::Unlimited);
        for end in 0..2 {
            self.fronts[end].clear();
            self.enter(mesh, ends, end, ends[end], width);
        }
        for end in (0..steps).map(|step| step % 2) {
            let Some((_, _, side)) = self.fronts[end].pop() else {
                return Some(Widest::NoWay);
            };
            let edge = mesh.edge(side);
            let owner = self.reached_by.get(edge.twin / 3);
            if owner == Some(end as u32) {
                continue;
            }
            // Every way out of this end's region is now this narrow or narrower.
            if edge.width < width {
                (width, widest) = (edge.width, Widest::Through(side));
            }
            if owner.is_some() {
                return Some(widest);
            }
            self.enter(mesh, ends, end, edge.twin / 3, width);
        }
        None
    }

    fn enter(&mut self, mesh: &Mesh, ends: [TriangleId; 2], end: usize, triangle: u32, width: f64) {
        self.reached_by.set(triangle, end as u32);
        let other_end = mesh.tail(3 * ends[1 - end]);
        for side in 3 * triangle..3 * triangle + 3 {
            let edge = mesh.edge(side);
            if edge.width > TOUCHING && self.reached_by.get(edge.twin / 3) != Some(end as u32) {
                let nearness = !(distance_squared(mesh.tail(side), other_end) as f32).to_bits();
                self.fronts[end].push((edge.width.min(width).to_bits(), nearness, side));
            }
        }
    }
}
