//! A piece of the path on which the tool works.

use std::f64::consts::PI;

use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Point, angle_of, between, distance};
use crate::path::{Segment, polyline_of};

#[derive(Clone)]
pub(super) struct Stroke {
    /// At least one, and none in reverse. A round robot's have no turns on the spot between them.
    pub(super) motions: Vec<Motion>,
    /// Whether it may be driven from its end to its start, too.
    pub(super) is_reversible: bool,
}

impl Stroke {
    /// The poses in which the robot enters it from either end.
    pub(super) fn entries(&self) -> [Pose; 2] {
        let last = self.motions[self.motions.len() - 1];
        [self.motions[0].from, turned_round(last.end())]
    }

    pub(super) fn track(&self) -> Vec<Point> {
        polyline_of(&segments_of(&self.motions))
    }
}

pub(super) fn segments_of(motions: &[Motion]) -> Vec<Segment> {
    motions.iter().filter_map(Segment::track_of).collect()
}

pub(super) fn straight(from: Point, to: Point) -> Motion {
    Motion::new(
        Pose::new(from, angle_of(between(from, to))),
        distance(from, to),
        0.0,
    )
}

pub(super) fn turned_round(pose: Pose) -> Pose {
    Pose::new(pose.position, wrapped(pose.heading + PI))
}

/// The same track, driven forwards from its end.
pub(super) fn retraced(motion: &Motion) -> Motion {
    Motion::new(turned_round(motion.end()), motion.travel, -motion.turn)
}

pub(super) fn all_retraced(motions: &[Motion]) -> Vec<Motion> {
    motions.iter().rev().map(retraced).collect()
}

pub(super) fn length_of(motions: &[Motion]) -> f64 {
    motions.iter().map(|motion| motion.travel).sum()
}
