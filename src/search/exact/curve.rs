//! Looks ahead along a finely drawn curve, once for many of its corners.
//!
//! Each corner of a curve sees a thin wedge that crosses about as many triangles as the curve has
//! corners. One flood over all the wedges shows how many of them hold nothing.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use super::node::SearchNode;
use crate::geometry::{Point, Vector, between, cross, distance, dot, scaled};
use crate::mesh::{EdgeId, Mesh, VertexId, next, previous};
use crate::search::probe::Probe;
use crate::search::task::Task;

/// A node that can turn by less than this angle may be on a curve.
pub(super) const GENTLE: f64 = 0.1;
/// The cosine of the most that one stretch turns. Its wedges must stay within a quarter turn.
const LEAST_COSINE: f64 = 0.5;
const MOST_CORNERS: usize = 2048;
/// A flood for fewer corners than this saves nothing.
const FEWEST_CORNERS: usize = 6;

/// The half-edge that leaves the next vertex along the wall that the node turns towards, on the
/// free side of that wall. `spoke` leaves the node's corner in free space.
pub(super) fn along_wall(mesh: &Mesh, spoke: EdgeId, sense: f64) -> Option<EdgeId> {
    let mut ahead = spoke;
    loop {
        let exit = if sense > 0.0 { previous(ahead) } else { ahead };
        if mesh.is_wall(exit) {
            return Some(if sense > 0.0 { exit } else { next(exit) });
        }
        let twin = mesh.twin(exit);
        ahead = if sense > 0.0 { twin } else { next(twin) };
        if ahead == spoke {
            return None;
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Curve {
    /// Each wall of the stretch: its end, and its unit heading.
    walls: Vec<(Point, Vector)>,
    corners: HashSet<VertexId, FixedState>,
}

impl Curve {
    /// How many corners, from the node's on, lead to nothing but the next along their wall.
    pub(super) fn blind_corners(
        &mut self,
        task: &Task,
        probe: &mut Probe,
        node: &SearchNode,
    ) -> u16 {
        self.trace(task.space.mesh, node);
        let (mesh, slack, sense) = (task.space.mesh, 4.0 * task.space.slack, node.sense());
        // A successor's corner is in none of the three convex regions for which this gives a bit.
        let regions = |point: Point, count: usize| {
            let (ray, (end, last)) = (between(node.pivot.centre, point), self.walls[count - 1]);
            let is_outside = sense * cross(node.heading, ray) < -2.0 * task.space.radius - slack;
            let is_behind = dot(node.heading, ray) < -slack;
            let onwards = between(end, point);
            let is_round = sense * cross(last, onwards) > slack && dot(last, onwards) > slack;
            u8::from(is_outside) | u8::from(is_behind) << 1 | u8::from(is_round) << 2
        };
        let mut count = self.walls.len();
        let exclude = |count: &mut usize, point: Point| {
            while *count >= FEWEST_CORNERS && regions(point, *count) == 0 {
                *count -= 1;
            }
        };
        probe.flood(mesh, [node.spoke / 3], |side, a, b| {
            let vertex = mesh.edge(side).origin;
            if mesh.is_corner(vertex) && !self.corners.contains(&vertex) {
                exclude(&mut count, a);
            }
            if side == 3 * task.goal.triangle {
                exclude(&mut count, task.goal.point);
            }
            count >= FEWEST_CORNERS
                && !mesh.is_wall(side)
                && regions(a, count) & regions(b, count) == 0
        });
        if count < FEWEST_CORNERS {
            0
        } else {
            count as u16
        }
    }

    /// Follows the wall for as long as it turns the node's way.
    fn trace(&mut self, mesh: &Mesh, node: &SearchNode) {
        self.walls.clear();
        self.corners.clear();
        let (mut spoke, mut heading) = (node.spoke, node.heading);
        self.corners.insert(mesh.edge(spoke).origin);
        while self.walls.len() < MOST_CORNERS
            && let Some(ahead) = along_wall(mesh, spoke, node.sense())
            && mesh.is_corner(mesh.edge(ahead).origin)
        {
            let (from, to) = (mesh.tail(spoke), mesh.tail(ahead));
            let onwards = scaled(between(from, to), 1.0 / distance(from, to));
            let turn = node.sense() * cross(heading, onwards);
            if turn <= 0.0 || dot(node.heading, onwards) < LEAST_COSINE {
                break;
            }
            self.walls.push((to, onwards));
            self.corners.insert(mesh.edge(ahead).origin);
            (spoke, heading) = (ahead, onwards);
        }
    }
}
