//! The least distance that an escape keeps from each obstacle: what it had at the start, or the
//! clearance if that is less. Being near one obstacle excuses nothing at another.

use crate::geometry::{
    Point, TOUCHING, between, distance, distance_squared, dot, nearest_on_segment,
};
use crate::path::{Segment, length_of};
use crate::roadmap::{NearObstacle, Roadmap};

/// More than the rounding of a distance near the origin, in metres.
const ROUNDING: f64 = 5e-10;

/// An obstacle's edge, and the distance to keep from it.
#[derive(Clone, Copy, Debug)]
pub(in crate::planning) struct Floor {
    pub(super) edge: [Point; 2],
    pub(super) distance: f64,
}

/// The floors of one start. Points are in the roadmap's own frame.
#[derive(Clone, Copy)]
pub(in crate::planning) struct Floors<'a> {
    pub(in crate::planning) roadmap: &'a Roadmap,
    pub(in crate::planning) start: Point,
    /// Where the robot is first outside every obstacle: the start, or the end of its lead.
    pub(in crate::planning) outside: Point,
    pub(in crate::planning) clearance: f64,
}

impl Floors<'_> {
    /// Those that matter to a way of up to `length` from `outside`.
    pub(in crate::planning) fn within(&self, length: f64) -> Vec<Floor> {
        let mut floors = Vec::new();
        for obstacle in self.obstacles(length) {
            let from = match self.is_left(&obstacle) {
                true => self.outside,
                false => self.start,
            };
            self.add_faces(obstacle, from, &mut floors);
        }
        floors
    }

    /// Whether a way from `outside` keeps them all.
    pub(super) fn are_kept_by(&self, way: &[Segment]) -> bool {
        self.are_kept(&self.within(length_of(way)), way)
    }

    /// Whether the straight line from the start to `outside` keeps those of the obstacles that it
    /// does not leave.
    pub(super) fn allow_lead(&self) -> bool {
        let mut floors = Vec::new();
        for obstacle in self.obstacles(0.0) {
            if !self.is_left(&obstacle) {
                self.add_faces(obstacle, self.start, &mut floors);
            }
        }
        let lead = Segment::line(self.start, self.outside);
        self.are_kept(&floors, lead.as_slice())
    }

    pub(super) fn are_kept(&self, floors: &[Floor], way: &[Segment]) -> bool {
        self.breaches(floors, way, 0.0).next().is_none()
    }

    /// The floor that the way falls farthest below.
    pub(super) fn worst_breach(&self, floors: &[Floor], way: &[Segment]) -> Option<Floor> {
        let worst = (self.breaches(floors, way, 0.0)).max_by(|a, b| a.0.total_cmp(&b.0));
        worst.map(|(_, floor)| floor)
    }

    /// The floors that the way falls more than `slack` below, and how far. No slack lets it touch.
    pub(in crate::planning) fn breaches(
        &self,
        floors: &[Floor],
        way: &[Segment],
        slack: f64,
    ) -> impl Iterator<Item = (f64, Floor)> {
        let world = self.roadmap.frame() * self.start;
        let slack = slack + ROUNDING + 8.0 * f64::EPSILON * world.x.abs().max(world.y.abs());
        floors.iter().filter_map(move |&floor| {
            let apart = way.iter().map(|segment| segment.distance_to(floor.edge));
            let short = floor.distance - apart.fold(f64::INFINITY, f64::min);
            (short > slack.min(0.999 * floor.distance)).then_some((short, floor))
        })
    }

    fn obstacles(&self, length: f64) -> Vec<NearObstacle> {
        let radius = distance(self.start, self.outside) + length + self.clearance + TOUCHING;
        self.roadmap.obstacles_near(self.start, radius)
    }

    /// Whether the lead comes out of this obstacle, so that its distance counts only from there.
    fn is_left(&self, obstacle: &NearObstacle) -> bool {
        if self.start == self.outside {
            return false;
        }
        let outwards = between(self.start, self.outside).normalize();
        let nearest = nearest_point(&obstacle.edges, self.start);
        distance(nearest, self.start) <= TOUCHING
            || obstacle.contains
                && dot(between(self.outside, nearest), outwards) <= obstacle.roughness
    }

    /// A face is all of an obstacle that lies behind the tangent at its nearest point, and has one
    /// floor. So the robot may slide along a wall, but not into the next wall of the same room.
    fn add_faces(&self, mut obstacle: NearObstacle, from: Point, floors: &mut Vec<Floor>) {
        // The mesh may have moved an edge by a hair, and an escape ends at the mesh's clearance.
        let clear = (self.clearance - 2.0 * TOUCHING).max(self.clearance / 2.0);
        while !obstacle.edges.is_empty() {
            let nearest = nearest_point(&obstacle.edges, from);
            let apart = distance(from, nearest);
            let is_behind = |&end: &Point| {
                dot(between(nearest, end), between(nearest, from)) <= obstacle.roughness * apart
            };
            let is_of_face = |edge: &mut [Point; 2]| {
                apart >= self.clearance
                    || edge.iter().all(is_behind)
                    || nearest_on_segment(from, edge[0], edge[1]) == nearest
            };
            let distance = if apart < self.clearance { apart } else { clear };
            let face = obstacle.edges.extract_if(.., is_of_face);
            floors.extend(face.map(|edge| Floor { edge, distance }));
        }
    }
}

fn nearest_point(edges: &[[Point; 2]], from: Point) -> Point {
    let feet = edges.iter().map(|&[a, b]| nearest_on_segment(from, a, b));
    let nearest =
        feet.min_by(|&a, &b| distance_squared(from, a).total_cmp(&distance_squared(from, b)));
    nearest.unwrap_or(from)
}
