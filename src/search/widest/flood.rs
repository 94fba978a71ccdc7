//! Floods from both ends in turn, widest sides first. It visits about twice the smaller of the two
//! regions that the bottleneck parts.

use std::collections::BinaryHeap;

use super::way::{Gap, Widest};
use crate::geometry::{TOUCHING, distance_squared};
use crate::mesh::{EdgeId, Mesh, NONE, TriangleId, sides};
use crate::search::marks::Marks;

#[derive(Debug, Default)]
pub(super) struct Flood {
    ends: [TriangleId; 2],
    /// By triangle, the end from which it was reached.
    owners: Marks,
    /// The narrowest side that either end had to cross. No path is wider.
    level: Gap,
    /// By end: the side's width up to the level, its nearness to the other end, and the side.
    fronts: [BinaryHeap<(Gap, u32, EdgeId)>; 2],
}

impl Flood {
    pub(super) fn begin(&mut self, mesh: &Mesh, ends: [TriangleId; 2], enough: f64) {
        (self.ends, self.level) = (ends, Gap::just_under(enough));
        self.owners.reset(mesh.free.len());
        for (end, triangle) in ends.into_iter().enumerate() {
            self.fronts[end].clear();
            self.enter(mesh, triangle, end);
        }
    }

    /// Crosses one side from each end.
    pub(super) fn step(&mut self, mesh: &Mesh) -> Option<Widest> {
        for end in 0..2 {
            let Some((gap, _, side)) = self.fronts[end].pop() else {
                return Some(Widest::NoWay);
            };
            let beyond = mesh.twin(side) / 3;
            let owner = self.owners.get(beyond);
            if owner != Some(end as u32) {
                self.level = self.level.min(gap);
                match (owner, self.level.side()) {
                    (None, _) => self.enter(mesh, beyond, end),
                    (Some(_), NONE) => return Some(Widest::Unlimited),
                    (Some(_), side) => return Some(Widest::Through(side)),
                }
            }
        }
        None
    }

    fn enter(&mut self, mesh: &Mesh, triangle: TriangleId, end: usize) {
        self.owners.set(triangle, end as u32);
        let other_end = mesh.tail(3 * self.ends[1 - end]);
        for side in sides(triangle) {
            let edge = mesh.edge(side);
            if edge.width > TOUCHING && self.owners.get(edge.twin / 3) != Some(end as u32) {
                let nearness = !(distance_squared(mesh.tail(side), other_end) as f32).to_bits();
                self.fronts[end].push((Gap::of(mesh, side).min(self.level), nearness, side));
            }
        }
    }
}
