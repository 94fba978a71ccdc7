//! Tables that speed queries up at every clearance. No answer depends on them.

mod dead_ends;
mod distance_field;
mod goal_bounds;
mod landmarks;
mod sectors;
mod widest_tree;

pub(super) use dead_ends::GoalDeadEnds;
pub(super) use goal_bounds::GoalBounds;

use dead_ends::DeadEnds;
use landmarks::Landmarks;
use widest_tree::WidestTree;

use super::space::Place;
use crate::geometry::TOUCHING;
use crate::roadmap::mesh::Mesh;

/// Each table closes the gaps narrower than one of these, in metres, and serves every disc at
/// least that wide. The wider the gaps that it closes, the nearer its bounds come to the truth.
const CLOSED_GAPS: [f64; 4] = [TOUCHING.next_up(), 0.15, 0.3, 0.6];

/// A table that would close less than this share of the sides still open is not worth building.
const LEAST_CLOSED_SHARE: f64 = 0.03;

#[derive(Debug)]
pub(crate) struct Index {
    pub(super) widest: WidestTree,
    dead_ends: DeadEnds,
    /// By the gaps that they close, rising.
    landmarks: Vec<Landmarks>,
}

impl Index {
    pub(crate) fn build(mesh: &Mesh) -> Self {
        let (mut landmarks, mut open_before) = (Vec::new(), f64::INFINITY);
        for gap in CLOSED_GAPS {
            let triangles = mesh
                .edges
                .chunks(3)
                .zip(&mesh.free)
                .filter(|(_, free)| **free);
            let open = triangles
                .flat_map(|(sides, _)| sides)
                .filter(|side| side.width >= gap)
                .count() as f64;
            if open < (1.0 - LEAST_CLOSED_SHARE) * open_before {
                landmarks.push(Landmarks::build(mesh, gap));
                open_before = open;
            }
        }
        let (widest, spanning) = WidestTree::build(mesh);
        Self {
            widest,
            dead_ends: DeadEnds::build(mesh, &spanning),
            landmarks,
        }
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        let tables = self.landmarks.iter().map(Landmarks::memory_bytes);
        self.widest.memory_bytes() + self.dead_ends.memory_bytes() + tables.sum::<usize>()
    }

    pub(super) fn dead_ends(&self, goal: Place, min_gap: f64) -> GoalDeadEnds<'_> {
        self.dead_ends.away_from(goal.triangle, min_gap)
    }

    /// For a disc that needs `min_gap`. `mesh` is the one that was indexed, and holds `goal`.
    pub(super) fn bounds_to<'a>(
        &'a self,
        mesh: &'a Mesh,
        goal: Place,
        min_gap: f64,
    ) -> Option<GoalBounds<'a>> {
        let table = self
            .landmarks
            .iter()
            .rfind(|table| table.min_gap <= min_gap)?;
        GoalBounds::new(table, mesh, goal)
    }
}
