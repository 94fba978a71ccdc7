//! Dubins curves whose two arcs may differ in radius, and how long they take to drive.

use std::f64::consts::PI;

use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, angle_of, between, cross, direction_at, distance};

/// Metres or radians.
const NEGLIGIBLE: f64 = 1e-9;
/// Time that is lost in a bend counts this many times, so that a wide one wins a near tie.
const HASTE: f64 = 1.5;

/// An arc, a line and an arc, forwards. Any of them may have no length.
#[derive(Clone, Copy)]
pub(super) struct Curve(pub(super) [Motion; 3]);

impl Curve {
    /// The shortest in which no arc turns by more than half a turn. A radius of 0 leaves that end's
    /// heading free.
    pub(super) fn between([from, to]: [Pose; 2], radii: [f64; 2]) -> Option<Self> {
        let pivots = |pose: Pose, radius: f64| {
            let pivot = move |offset| Pivot {
                centre: pose.carry(Point::new(0.0, offset)),
                offset,
            };
            [radius, -radius]
                .map(pivot)
                .into_iter()
                .take(if radius > 0.0 { 2 } else { 1 })
        };
        let mut best: Option<Self> = None;
        for (first, last) in
            pivots(from, radii[0]).flat_map(|a| pivots(to, radii[1]).map(move |b| (a, b)))
        {
            if distance(first.centre, last.centre) <= (first.offset - last.offset).abs() {
                continue;
            }
            let tangent = Tangent::between(first, last);
            let leaves = first.offset * cross(direction_at(from.heading), tangent.heading);
            let arrives = last.offset * cross(tangent.heading, direction_at(to.heading));
            if leaves.min(arrives) < -NEGLIGIBLE {
                continue;
            }
            let heading = angle_of(tangent.heading);
            let arc = |from: Pose, pivot: Pivot, turn: f64| {
                let turn = if pivot.offset == 0.0 {
                    0.0
                } else {
                    wrapped(turn)
                };
                Motion::new(from, (turn * pivot.offset).abs(), turn)
            };
            let line = Motion::new(Pose::new(tangent.from, heading), tangent.length, 0.0);
            let joint = Pose::new(last.touched_at(tangent.heading), heading);
            let curve = Self([
                arc(from, first, heading - from.heading),
                line,
                arc(joint, last, to.heading - heading),
            ]);
            if best.is_none_or(|best| curve.length() < best.length()) {
                best = Some(curve);
            }
        }
        best
    }

    pub(super) fn length(&self) -> f64 {
        self.0.iter().map(|motion| motion.travel).sum()
    }

    pub(super) fn motions(&self) -> impl Iterator<Item = Motion> {
        (self.0.into_iter()).filter(|motion| motion.travel > NEGLIGIBLE)
    }

    /// How far to the left of the curve a point lies, measured at the part that it is beside.
    pub(super) fn offset_of(&self, point: Point) -> f64 {
        let has_passed = |motion: &&Motion| {
            let ahead = direction_at(motion.from.heading);
            ahead.dot(&between(motion.from.position, point)) >= 0.0
        };
        let part = self.0[1..]
            .iter()
            .take_while(has_passed)
            .last()
            .unwrap_or(&self.0[0]);
        if part.turn.abs() < NEGLIGIBLE {
            return cross(
                direction_at(part.from.heading),
                between(part.from.position, point),
            );
        }
        let offset = part.travel / part.turn;
        offset - distance(part.from.carry(Point::new(0.0, offset)), point).copysign(offset)
    }
}

/// The time that motions take, in metres at the speed that suits a bend of `radius`. The speed in a
/// bend goes with the root of its radius, and a robot must also brake before it.
pub(super) fn effort(motions: impl Iterator<Item = Motion>, radius: f64) -> f64 {
    let (mut length, mut lost, mut slowest) = (0.0, 0.0, [1.0_f64; 2]);
    for (index, motion) in motions.enumerate() {
        let speed = (motion.travel / motion.turn.abs() / radius).sqrt().min(1.0);
        length += motion.travel;
        lost += match motion.travel {
            0.0 => radius * motion.turn.abs() / PI,
            travel => travel * (1.0 / speed - 1.0),
        };
        let end = &mut slowest[usize::from(index > 0 && length > radius)];
        *end = end.min(speed);
    }
    let braking: f64 = slowest.iter().map(|speed| (1.0 - speed).powi(2)).sum();
    length + HASTE * (lost + radius * braking / 2.0)
}
