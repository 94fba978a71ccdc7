//! The exact distance between a moving outline and the obstacles.
//!
//! Two shapes that begin apart are nearest where a corner of one is nearest to a side of the other.
//! So it suffices to measure the arcs of the outline's corners against the walls, and the arcs of
//! the obstacles' vertices, as the vehicle sees them, against the outline's sides.

use super::body::Body;
use crate::geometry::motion::Motion;
use crate::geometry::polygon::{box_round, contains, sides_meet, sides_of};
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::tangent::Tangent;
use crate::geometry::trace::{Movement, Trace};
use crate::geometry::{Point, Vector, direction_at};
use crate::mesh::{EdgeId, Mesh, next, previous, sides};
use crate::search::marks::Marks;

/// At clearance 0 an outline still stands off this far, so that it passes nothing that touches.
pub(crate) const LEAST_CLEARANCE: f64 = 1e-5;
/// A wider turn is measured in parts, whose boxes hold fewer obstacles.
const MAX_TURN: f64 = 0.55;

/// Memory that is reused.
#[derive(Debug, Default)]
pub(crate) struct Sweeper {
    nearby: Nearby,
    traces: Vec<Trace>,
}

/// What a measurement is for: distances above `most` are of no interest, and any below `least`
/// ends it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interest {
    pub(super) least: f64,
    pub(super) most: f64,
}

impl Sweeper {
    /// The distance of a standing outline, 0 if it overlaps an obstacle.
    pub(super) fn standing(
        &mut self,
        mesh: &Mesh,
        body: &Body,
        pose: Pose,
        interest: Interest,
    ) -> f64 {
        let apart = self.between(mesh, body, [pose, pose], interest);
        if apart <= 0.0 || apart < interest.least {
            return apart;
        }
        let overlaps = |obstacle| match obstacle {
            Obstacle::Vertex(point) => contains(&body.corners, point),
            Obstacle::Wall(wall) => sides_of(&body.corners).any(|side| sides_meet(side, wall)),
        };
        let is_free = self
            .nearby
            .visit(mesh, body, pose, body.bounds, 0.0, |obstacle| {
                (!overlaps(obstacle)).then_some(0.0)
            });
        if is_free { apart } else { 0.0 }
    }

    /// The closest approach during a motion that begins free of obstacles.
    #[inline]
    pub(super) fn moving(
        &mut self,
        mesh: &Mesh,
        body: &Body,
        motion: &Motion,
        mut interest: Interest,
    ) -> f64 {
        for poses in steps_of(motion) {
            interest.most = self.between(mesh, body, poses, interest);
            if interest.most < interest.least {
                break;
            }
        }
        interest.most
    }

    /// The same for the steady movement between two poses whose headings differ little.
    pub(super) fn between(
        &mut self,
        mesh: &Mesh,
        body: &Body,
        poses: [Pose; 2],
        interest: Interest,
    ) -> f64 {
        let sweep = Sweep::new(body, poses, &mut self.traces);
        let mut apart = interest.most;
        let see = |obstacle| {
            apart = sweep.gap(obstacle, apart);
            (apart >= interest.least).then_some(apart)
        };
        let is_free = (self.nearby).visit(mesh, body, poses[0], sweep.bounds, interest.most, see);
        if is_free || apart < interest.least {
            apart
        } else {
            0.0
        }
    }

    /// Whether the steady movement between two poses keeps a given distance from each of some
    /// edges, which need not be in any mesh.
    pub(crate) fn keeps_off(
        &mut self,
        body: &Body,
        poses: [Pose; 2],
        mut edges: impl Iterator<Item = ([Point; 2], f64)>,
    ) -> bool {
        let (sweep, frame) = (
            Sweep::new(body, poses, &mut self.traces),
            frame_of(poses[0]),
        );
        edges.all(|(edge, least)| {
            let [a, b] = edge.map(|end| frame.coordinates(end));
            let parts = [
                Obstacle::Vertex(a),
                Obstacle::Vertex(b),
                Obstacle::Wall([a, b]),
            ];
            let parts = &parts[..if a == b { 1 } else { 3 }];
            !meets_box([a, b], sweep.bounds, least)
                || parts.iter().all(|&part| sweep.gap(part, least) >= least)
        })
    }
}

/// The motion as steps that each turn little enough for one sweep.
#[inline(always)]
pub(crate) fn steps_of(motion: &Motion) -> impl Iterator<Item = [Pose; 2]> {
    let (count, mut from) = ((motion.turn.abs() / MAX_TURN) as usize + 1, motion.from);
    (1..=count).map(move |step| {
        let to = motion.pose_at(step as f64 / count as f64);
        [std::mem::replace(&mut from, to), to]
    })
}

/// One steady movement of the outline, in the vehicle's frame at its start.
struct Sweep<'a> {
    body: &'a Body,
    movement: Movement,
    inverse: Movement,
    /// The path of each corner.
    traces: &'a [Trace],
    /// A box round all that the outline covers.
    bounds: [Point; 2],
}

impl<'a> Sweep<'a> {
    #[inline(always)]
    fn new(body: &'a Body, [from, to]: [Pose; 2], traces: &'a mut Vec<Trace>) -> Self {
        let shift = frame_of(from).coordinates(to.position).coords;
        let movement = Movement::new(shift, wrapped(to.heading - from.heading));
        traces.clear();
        traces.extend(body.corners.iter().map(|&corner| movement.trace(corner)));
        let bulge = traces.iter().fold(0.0, |most, trace| trace.bulge.max(most));
        let [low, high] = box_round(traces.iter().map(|trace| trace.to).chain(body.bounds));
        Self {
            body,
            movement,
            inverse: movement.inverse(),
            traces,
            bounds: [low - Vector::repeat(bulge), high + Vector::repeat(bulge)],
        }
    }

    /// The closest approach to an obstacle, or `bound` if that is less.
    #[inline(always)]
    fn gap(&self, obstacle: Obstacle, mut bound: f64) -> f64 {
        match obstacle {
            Obstacle::Vertex(point) => {
                let trace = self.inverse.trace(point);
                if meets_box(
                    [trace.from, trace.to],
                    self.body.bounds,
                    bound + trace.bulge,
                ) {
                    for side in &self.body.sides {
                        bound = self.inverse.gap(&trace, side, bound);
                    }
                }
            }
            Obstacle::Wall([a, b]) => {
                let wall = Tangent::joining(a, b);
                for trace in self.traces {
                    bound = self.movement.gap(trace, &wall, bound);
                }
            }
        }
        bound
    }
}

/// In the vehicle's frame.
#[derive(Clone, Copy)]
enum Obstacle {
    Vertex(Point),
    Wall([Point; 2]),
}

/// A flood through the triangles that meet a box.
#[derive(Debug, Default)]
struct Nearby {
    visited: Marks,
    sides: Vec<(EdgeId, Point, Point)>,
}

impl Nearby {
    /// Shows `see` the obstacles within `margin` of a box in the frame of `pose`, as far as free
    /// space leads there from the centre. It answers with the next margin, or ends the flood. False if
    /// it did so, or if the centre is not in free space.
    #[inline(always)]
    fn visit(
        &mut self,
        mesh: &Mesh,
        body: &Body,
        pose: Pose,
        bounds: [Point; 2],
        mut margin: f64,
        mut see: impl FnMut(Obstacle) -> Option<f64>,
    ) -> bool {
        let first = mesh.locate(body.centre_at(pose));
        let Some(first) = first.filter(|&first| mesh.free[first as usize]) else {
            return false;
        };
        let frame = frame_of(pose);
        let mut look =
            |obstacle, margin: &mut f64| see(obstacle).map(|next| *margin = next).is_some();
        self.visited.reset(mesh.free.len());
        self.visited.visit(first);
        self.sides.clear();
        let corners = sides(first).map(|side| frame.coordinates(mesh.tail(side)));
        for (index, side) in sides(first).into_iter().enumerate() {
            if !look(Obstacle::Vertex(corners[index]), &mut margin) {
                return false;
            }
            self.sides
                .push((side, corners[index], corners[(index + 1) % 3]));
        }
        while let Some((side, a, b)) = self.sides.pop() {
            if !meets_box([a, b], bounds, margin) {
                continue;
            }
            let entry = mesh.twin(side);
            let obstacle = if mesh.is_wall(side) {
                Obstacle::Wall([a, b])
            } else if self.visited.visit(entry / 3) {
                let apex = frame.coordinates(mesh.tail(previous(entry)));
                self.sides.push((next(entry), a, apex));
                self.sides.push((previous(entry), apex, b));
                if !meets_box([apex, apex], bounds, margin) {
                    continue;
                }
                Obstacle::Vertex(apex)
            } else {
                continue;
            };
            if !look(obstacle, &mut margin) {
                return false;
            }
        }
        true
    }
}

#[inline(always)]
fn frame_of(pose: Pose) -> Tangent {
    Tangent {
        from: pose.position,
        heading: direction_at(pose.heading),
        length: 0.0,
    }
}

/// Whether the segment meets the box, grown by `margin` on every side.
#[inline(always)]
fn meets_box([a, b]: [Point; 2], [low, high]: [Point; 2], margin: f64) -> bool {
    // All doubled: the box's size, the segment, and the way from the box's middle to the segment's.
    let (width, height) = (high.x - low.x + 2.0 * margin, high.y - low.y + 2.0 * margin);
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    let (x, y) = (a.x + b.x - low.x - high.x, a.y + b.y - low.y - high.y);
    (x.abs() <= width + dx.abs())
        & (y.abs() <= height + dy.abs())
        & ((x * dy - y * dx).abs() <= width * dy.abs() + height * dx.abs())
}
