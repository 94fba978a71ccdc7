//! Route hysteresis: the robot's previous path, and the rule by which another replaces it.

use super::waypoint::Waypoint;
use crate::geometry::{Point, distance};
use crate::path::Path;
use crate::roadmap::Roadmap;

/// A target that moved less than this, as one that is transformed anew may, is the same target.
const SAME_TARGET: f64 = 0.05;
/// A robot is on its previous path if it is within this many metres and its clearance of it.
const ON_PATH: f64 = 1.0;
/// Metres between the points of that path that are looked at.
const STEP: f64 = 0.05;

#[derive(Clone, Copy)]
pub(super) struct Previous<'a> {
    pub(super) path: &'a Path,
    /// `route_switch_gain`.
    pub(super) gain: f64,
}

impl Previous<'_> {
    /// The index of the leg to the same target that has `legs_left` legs after it. Via points drop
    /// off the front as the robot passes them, so legs pair up from the goal.
    pub(super) fn leg_to(&self, target: &Waypoint, legs_left: usize) -> Option<usize> {
        let index = self.path.legs.len().checked_sub(legs_left + 1)?;
        (distance(self.path.legs[index].target, target.world) <= SAME_TARGET).then_some(index)
    }

    /// Where the path first passes the start outside the obstacles, in the roadmap's own frame.
    /// That tells on which side of a thin wall the robot is.
    pub(super) fn last_seen(
        &self,
        roadmap: &Roadmap,
        start: &Waypoint,
        clearance: f64,
    ) -> Option<Point> {
        let poses = self.path.poses(STEP, None).ok()?;
        let points = poses.iter().map(|pose| pose.position);
        let mut near = points
            .filter(|&point| distance(point, start.world) <= clearance + ON_PATH)
            .map(|point| roadmap.frame().inverse_transform_point(&point))
            .filter(|&point| roadmap.raw_blocker(point).is_none());
        let mut nearest = near.next()?;
        for point in near {
            if distance(point, start.point) > distance(nearest, start.point) {
                break;
            }
            nearest = point;
        }
        Some(nearest)
    }

    /// Whether `rival` is less than `kept` by the gain, so that the robot changes its mind.
    pub(super) fn is_beaten(&self, kept: f64, rival: f64) -> bool {
        rival < (1.0 - self.gain) * kept
    }
}
