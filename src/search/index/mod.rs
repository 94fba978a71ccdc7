//! Tables that speed queries up at every clearance. No answer depends on them.
//!
//! - `widest_tree` is a maximum-bottleneck spanning tree. It tells at once whether a disc can get
//!   through.
//! - `dead_ends` prunes the bridges that do not lead to the goal.
//! - `landmarks` is the ALT heuristic (Goldberg and Harrelson, 2005), with the exact distances of
//!   `distance_field`.

mod dead_ends;
mod distance_field;
mod goal_bounds;
mod landmarks;
mod sectors;
mod widest_tree;

pub(crate) use dead_ends::GoalDeadEnds;
pub(crate) use goal_bounds::GoalBounds;
pub(super) use goal_bounds::Tightened;

use dead_ends::DeadEnds;
use landmarks::Landmarks;
use widest_tree::WidestTree;

use super::space::MeshPoint;
use crate::geometry::TOUCHING;
use crate::mesh::{Kind, Mesh};

/// Each table closes the gaps narrower than one of these, in metres, and serves every disc at
/// least that wide. The wider the gaps that it closes, the nearer its bounds come to the truth.
const CLOSED_GAPS: [f64; 4] = [TOUCHING.next_up(), 0.15, 0.3, 0.6];

/// A table that would close less than this share of the sides still open is not worth building.
const LEAST_CLOSED_SHARE: f64 = 0.03;

/// What all landmark tables together may cost. Among bare posts every vertex sees every other, so
/// exact distances would take quadratic time, and there the straight line is bound enough.
const STEPS_PER_VERTEX: usize = 150;
/// No table is added that would take the mesh and the index past this, unless they are small.
const BYTES_PER_VERTEX: usize = 480;
const SMALL_BYTES: usize = 4_000_000;

#[derive(Debug)]
pub(crate) struct Index {
    pub(super) widest: WidestTree,
    dead_ends: DeadEnds,
    /// By the gaps that they close, rising.
    landmarks: Vec<Landmarks>,
}

impl Index {
    pub(crate) fn build(mesh: &Mesh) -> Self {
        let (widest, spanning) = WidestTree::build(mesh);
        let mut index = Self {
            widest,
            dead_ends: DeadEnds::build(mesh, &spanning),
            landmarks: Vec::new(),
        };
        let most_bytes = (BYTES_PER_VERTEX * mesh.count(Kind::Obstacle)).max(SMALL_BYTES);
        let (mut steps_left, mut open_before) =
            (STEPS_PER_VERTEX * mesh.vertices.len(), f64::INFINITY);
        for gap in CLOSED_GAPS {
            let open = open_sides(mesh, gap) as f64;
            if open >= (1.0 - LEAST_CLOSED_SHARE) * open_before {
                continue;
            }
            let next_table = index.landmarks.last().map_or(0, Landmarks::memory_bytes);
            if mesh.memory_bytes() + index.memory_bytes() + next_table > most_bytes {
                break;
            }
            let Some(table) = Landmarks::build(mesh, gap, &mut steps_left) else {
                break;
            };
            index.landmarks.push(table);
            open_before = open;
        }
        index
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        let tables = self.landmarks.iter().map(Landmarks::memory_bytes);
        self.widest.memory_bytes() + self.dead_ends.memory_bytes() + tables.sum::<usize>()
    }

    /// `gaps` are the least and the most that the disc may need in the indexed mesh.
    pub(super) fn dead_ends(&self, goal: MeshPoint, gaps: [f64; 2]) -> GoalDeadEnds<'_> {
        self.dead_ends.away_from(goal.triangle, gaps)
    }

    /// For a disc that needs `min_gap`. `mesh` is the one that was indexed, and holds `goal`.
    pub(super) fn bounds_to<'a>(
        &'a self,
        mesh: &'a Mesh,
        goal: MeshPoint,
        min_gap: f64,
    ) -> Option<GoalBounds<'a>> {
        let table = self
            .landmarks
            .iter()
            .rfind(|table| table.min_gap <= min_gap)?;
        GoalBounds::new(table, mesh, goal)
    }
}

fn open_sides(mesh: &Mesh, gap: f64) -> usize {
    let triangles = mesh.edges.chunks(3).zip(&mesh.free);
    let sides = triangles
        .filter(|(_, free)| **free)
        .flat_map(|(sides, _)| sides);
    sides.filter(|side| side.width >= gap).count()
}
