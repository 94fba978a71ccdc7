//! How near an escaping vehicle may come to each obstacle.
//!
//! The limits are measured to the raw edges of the map, the zones and the layers, since the mesh
//! unites obstacles and hides one that stands inside another. Every edge must be given the
//! clearance, except those of a wall that the vehicle is already nearer to. Such a wall is the
//! part of one obstacle that lies behind the tangent at the nearest point, so being near one side
//! of a room is no licence against the next.
//!
//! An outline that overlaps a wall is measured to that wall as if it had been moved free by the
//! least translation. So it never gets in deeper, nor through.

use super::overlap::{Gap, freeing_moves};
use crate::geometry::pose::Pose;
use crate::geometry::{Point, Vector, between, distance, dot, side_distance_squared};
use crate::planning::ends::escape::{Leeway, START_SHORTFALL};
use crate::roadmap::{NearObstacle, Roadmap};
use crate::search::vehicle::{LEAST_CLEARANCE, VehicleModel};

/// A corner swings out in any turn, so an outline that lies along a wall can only leave it by
/// first coming this much nearer. That is within the millimetre to which poses follow a path.
pub(super) const SWING: f64 = 8e-4;
/// The room that an overlapping outline is given when it is moved free.
const FREED: f64 = 2.0 * SWING;
/// A wall may bend this many metres out of line, beyond the roughness of its cells.
const BEND: f64 = 0.01;
/// A vehicle cannot move sideways, so it may drive this many of its sizes to gain the room.
pub(super) const RUN: f64 = 8.0;
/// No escape is longer than this many vehicle sizes, and none begins deeper.
const LONGEST: f64 = 50.0;
/// Two moves lead to opposite sides if the cosine of the angle between them is below this.
const OPPOSITE: f64 = -0.3;

type Edge = [Point; 2];

/// Why a start has no escape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Trapped {
    /// It is too deep in an obstacle, or the escape would be too long.
    TooFar,
    /// It is within `escape_depth` of both sides of a wall.
    InThinWall,
}

#[derive(Clone, Copy, Debug)]
struct Limit {
    edge: Edge,
    /// The least distance to keep from the edge.
    least: f64,
    /// Whether the vehicle began so near that it may need to swing nearer still.
    is_near: bool,
    /// Whether the distance is measured from the outline that was moved free.
    is_shifted: bool,
    /// The edge's distance from the start's origin.
    range: f64,
}

#[derive(Debug)]
pub(super) struct EscapeLimits {
    pub(super) start: Pose,
    /// How deep the outline is in an obstacle.
    pub(super) depth: f64,
    /// How much room the outline lacks once it is out of the obstacle.
    pub(super) shortfall: f64,
    /// How far the origin should go at most, and how far it may go if it must steer away first.
    pub(super) lengths: [f64; 2],
    /// No limit is lowered below this.
    lowest: f64,
    /// The least translation that frees the outline.
    shift: Vector,
    /// Ordered by range.
    limits: Vec<Limit>,
}

impl EscapeLimits {
    /// `side` is a point on the side of a thin wall that the robot is known to be on.
    pub(super) fn new(
        roadmap: &Roadmap,
        model: &mut VehicleModel,
        start: Pose,
        leeway: Leeway,
        side: Option<Point>,
    ) -> Result<Self, Trapped> {
        let (body, size, clearance) = (model.body, model.steering.size, model.clearance);
        let room = model.room_at(start, clearance);
        let is_a_hair = room >= LEAST_CLEARANCE / 2.0 && clearance - room <= START_SHORTFALL;
        let has_leeway = leeway.distance > 0.0 || leeway.depth > 0.0;
        if !has_leeway && !is_a_hair {
            return Err(Trapped::TooFar);
        }
        let (allowed, deepest) = (
            leeway.distance.min(LONGEST * size),
            leeway.depth.min(LONGEST * size),
        );
        let radius = allowed + 2.0 * deepest + (RUN + 2.0) * size + body.circumscribed_radius;
        let obstacles = roadmap.obstacles_near(body.centre_at(start), radius);

        let outline = body.outline_at(start);
        let is_within = |[a, b]: Edge, metres: f64| {
            side_distance_squared(start.position, a, b) <= (body.reach + metres).powi(2)
        };
        let overlaps = |&edge: &Edge| is_within(edge, FREED) && is_touching(edge, &outline);
        let (overlapped, others): (Vec<_>, Vec<_>) = (obstacles.iter())
            .partition(|obstacle| obstacle.contains || obstacle.edges.iter().any(overlaps));
        let mut shift = Vector::zeros();
        if !overlapped.is_empty() {
            if deepest == 0.0 {
                return Err(Trapped::TooFar);
            }
            let edges = overlapped.iter().flat_map(|obstacle| &obstacle.edges);
            let edges: Vec<Edge> = (edges.copied())
                .filter(|&edge| is_within(edge, deepest + 3.0 * FREED))
                .collect();
            let moves = freeing_moves(deepest + 1.5 * FREED, |shift| {
                let moved = shifted(&outline, shift);
                (edges.iter()).all(|&edge| Gap::between(edge, &moved).width >= FREED)
                    && roadmap.raw_blocker(body.centre_at(start) + shift).is_none()
            });
            shift = choose_side(&moves, side.map(|side| between(start.position, side)))?;
        }

        let mut limits = Vec::new();
        let overlapped = overlapped.iter().map(|obstacle| (obstacle, Some(shift)));
        for (obstacle, shift) in overlapped.chain(others.iter().map(|obstacle| (obstacle, None))) {
            let mut wall = Wall::new(obstacle, start.position, model.safe_distance());
            if let Some(shift) = shift {
                wall.allow_overlap(&outline, shift, body.reach);
            }
            wall.allow_nearness(&outline, clearance, body.reach);
            limits.extend(wall.limits);
        }
        limits.sort_by(|a, b| a.range.total_cmp(&b.range));

        let depth = (shift.norm() - FREED).max(0.0);
        let length = allowed + shift.norm();
        let may_run = is_a_hair || clearance - room <= leeway.distance;
        Ok(Self {
            start,
            depth,
            shortfall: clearance - room,
            lengths: [length, length + if may_run { RUN * size } else { 0.0 }],
            lowest: if has_leeway {
                0.0
            } else {
                clearance - START_SHORTFALL
            },
            shift,
            limits,
        })
    }

    /// Whether the steady movement between two poses keeps the limits. Those of the walls that the
    /// vehicle began near are lowered by `swing`, and all others by `slack`.
    pub(super) fn allow(
        &self,
        model: &mut VehicleModel,
        poses: [Pose; 2],
        [swing, slack]: [f64; 2],
    ) -> bool {
        let [from, to] = poses.map(|pose| pose.position);
        let range = distance(self.start.position, from)
            + 2.0 * (distance(from, to) + self.shift.norm())
            + model.body.reach
            + model.clearance
            + FREED;
        let within = &self.limits[..self.limits.partition_point(|limit| limit.range <= range)];
        let least = |limit: &Limit| {
            let lowered = limit.least - if limit.is_near { swing } else { slack };
            (lowered.max(limit.least / 2.0).max(self.lowest - slack)).min(limit.least)
        };
        [(false, Vector::zeros()), (true, self.shift)]
            .into_iter()
            .all(|(is_shifted, shift)| {
                let limits = within.iter().filter(|limit| limit.is_shifted == is_shifted);
                let poses = poses.map(|pose| Pose::new(pose.position + shift, pose.heading));
                let edges = limits.map(|limit| (limit.edge, least(limit)));
                model.sweeper.keeps_off(model.body, poses, edges)
            })
    }
}

/// The shortest of the moves, unless another leads to the opposite side: then the one `towards`
/// the side that the robot is known to be on.
fn choose_side(moves: &[Vector], towards: Option<Vector>) -> Result<Vector, Trapped> {
    let &shortest = moves.first().ok_or(Trapped::TooFar)?;
    let is_opposite = |other: &&Vector| other.normalize().dot(&shortest.normalize()) < OPPOSITE;
    let Some(&opposite) = moves.iter().find(is_opposite) else {
        return Ok(shortest);
    };
    let leaning = towards.map_or(0.0, |towards| dot(towards, shortest - opposite));
    match leaning {
        0.0 => Err(Trapped::InThinWall),
        leaning if leaning > 0.0 => Ok(shortest),
        _ => Ok(opposite),
    }
}

fn is_touching(edge: Edge, outline: &[Point]) -> bool {
    Gap::between(edge, outline).width < LEAST_CLEARANCE / 2.0
}

fn shifted(outline: &[Point], shift: Vector) -> Vec<Point> {
    outline.iter().map(|corner| corner + shift).collect()
}

/// The limits for the edges of one obstacle.
struct Wall {
    limits: Vec<Limit>,
    roughness: f64,
}

impl Wall {
    fn new(obstacle: &NearObstacle, origin: Point, least: f64) -> Self {
        let limit = |&edge: &Edge| Limit {
            edge,
            least,
            is_near: false,
            is_shifted: false,
            range: side_distance_squared(origin, edge[0], edge[1]).sqrt(),
        };
        Self {
            limits: obstacle.edges.iter().map(limit).collect(),
            roughness: obstacle.roughness + BEND,
        }
    }

    /// The gaps to the edges that lie within `range` of the origin.
    fn gaps(&self, outline: &[Point], range: f64) -> Vec<(usize, Gap)> {
        let near = (self.limits.iter().enumerate()).filter(|(_, limit)| limit.range <= range);
        near.map(|(index, limit)| (index, Gap::between(limit.edge, outline)))
            .collect()
    }

    /// Measures the edges that the outline overlaps, and their wall, from the shifted outline.
    fn allow_overlap(&mut self, outline: &[Point], shift: Vector, reach: f64) {
        let gaps = self.gaps(
            &shifted(outline, shift),
            reach + 2.0 * (shift.norm() + FREED),
        );
        let nearest = gaps
            .iter()
            .fold(f64::INFINITY, |least, (_, gap)| gap.width.min(least));
        let touches = |index: usize| is_touching(self.limits[index].edge, outline);
        if nearest > 2.0 * FREED && !gaps.iter().any(|&(index, _)| touches(index)) {
            return;
        }
        for (index, gap) in gaps {
            let edges = if gap.width <= nearest + FREED {
                self.behind(index, &gap)
            } else if is_touching(self.limits[index].edge, outline) {
                vec![index]
            } else {
                continue;
            };
            for index in edges {
                let limit = &mut self.limits[index];
                if !limit.is_shifted {
                    (limit.least, limit.is_near, limit.is_shifted) = (f64::INFINITY, true, true);
                }
                limit.least = limit.least.min(gap.width - 1e-9);
            }
        }
    }

    /// Lowers the limits of the walls that the outline is nearer to than the clearance.
    fn allow_nearness(&mut self, outline: &[Point], clearance: f64, reach: f64) {
        for (index, gap) in self.gaps(outline, reach + clearance + SWING) {
            if gap.width < clearance + SWING && !self.limits[index].is_shifted {
                for index in self.behind(index, &gap) {
                    let limit = &mut self.limits[index];
                    if !limit.is_shifted {
                        (limit.least, limit.is_near) = (limit.least.min(gap.width - 1e-9), true);
                    }
                }
            }
        }
    }

    /// The edge of a gap, and those that lie behind the tangent there.
    fn behind(&self, first: usize, gap: &Gap) -> Vec<usize> {
        let normal = gap.normal();
        let is_behind = |&end: &Point| dot(between(gap.on_edge, end), normal) <= self.roughness;
        (0..self.limits.len())
            .filter(|&index| index == first || self.limits[index].edge.iter().all(is_behind))
            .collect()
    }
}
