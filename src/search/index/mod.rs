//! Tables that speed queries up at every clearance. No answer depends on them.

mod distance_field;
mod landmarks;
mod sectors;
mod widest_tree;

pub(super) use landmarks::GoalBounds;

use landmarks::Landmarks;
use widest_tree::WidestTree;

use super::space::Place;
use crate::geometry::TOUCHING;
use crate::roadmap::mesh::Mesh;

/// Each table closes the gaps narrower than one of these, in metres, and serves every disc at
/// least that wide. The wider the gaps that it closes, the nearer its bounds come to the truth.
const CLOSED_GAPS: [f64; 4] = [TOUCHING.next_up(), 0.15, 0.3, 0.6];

#[derive(Debug)]
pub(crate) struct Index {
    pub(super) widest: WidestTree,
    landmarks: [Landmarks; CLOSED_GAPS.len()],
}

impl Index {
    pub(crate) fn build(mesh: &Mesh) -> Self {
        Self {
            widest: WidestTree::build(mesh),
            landmarks: CLOSED_GAPS.map(|gap| Landmarks::build(mesh, gap)),
        }
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        self.widest.memory_bytes()
            + self
                .landmarks
                .iter()
                .map(Landmarks::memory_bytes)
                .sum::<usize>()
    }

    /// For a disc that needs `min_gap`. `mesh` is the one that was indexed, and holds `goal`.
    pub(super) fn bounds_to(
        &self,
        mesh: &Mesh,
        goal: Place,
        min_gap: f64,
    ) -> Option<GoalBounds<'_>> {
        let level = CLOSED_GAPS.iter().rposition(|&gap| gap <= min_gap)?;
        self.landmarks[level].bounds_to(mesh, goal)
    }
}
