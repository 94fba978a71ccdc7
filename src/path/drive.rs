//! What a vehicle's path holds beside its origin's lines and arcs.

use std::ops::Range;

use super::footprint::Footprint;
use crate::geometry::Point;
use crate::geometry::motion::{Gear, Motion};
use crate::geometry::pose::Pose;

/// The most between two poses, in metres and in radians.
const MAX_STEP: f64 = 0.05;
/// How far the chord between two poses may cut an arc.
const SAGITTA: f64 = 4e-4;

/// A vehicle's way, in the world frame.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Drive {
    pub(crate) footprint: Option<Footprint>,
    pub(crate) start: Pose,
    pub(crate) end: Pose,
    pub(crate) motions: Vec<Motion>,
    /// The motions of each of the path's legs.
    pub(crate) legs: Vec<Range<usize>>,
}

impl Drive {
    pub(super) fn pose_count(&self, spacing: f64) -> f64 {
        (self.motions.iter())
            .map(|motion| steps(motion, spacing))
            .sum()
    }

    /// One at every joint, so that each step is a single line, arc or turn.
    pub(super) fn poses(&self, spacing: f64) -> Vec<Pose> {
        let mut poses = vec![self.start];
        poses.extend((self.motions.iter()).flat_map(|motion| poses_after(motion, spacing)));
        if let [_, .., last] = &mut poses[..] {
            *last = self.end;
        }
        poses
    }

    /// The origin's track, cut at each change of gear.
    pub(crate) fn tracks(&self) -> Vec<(Gear, Vec<Point>)> {
        let mut tracks: Vec<(Gear, Vec<Point>)> = Vec::new();
        for motion in &self.motions {
            let Some(gear) = motion.gear() else { continue };
            let points = poses_after(motion, MAX_STEP).map(|pose| pose.position);
            match tracks.last_mut() {
                Some((last, track)) if *last == gear => track.extend(points),
                _ => tracks.push((
                    gear,
                    [motion.from.position].into_iter().chain(points).collect(),
                )),
            }
        }
        tracks
    }

    /// The outline at both ends, at each change of gear, and whenever a corner has moved by half
    /// the vehicle's size; but not many more than `most`. None without a footprint.
    pub(crate) fn outlines(&self, most: usize) -> Vec<(Gear, Vec<Point>)> {
        let Some(footprint) = &self.footprint else {
            return Vec::new();
        };
        let reach = (footprint.corners().iter())
            .map(|corner| corner.coords.norm())
            .fold(0.0, f64::max);
        let sweep_of = |motion: &Motion| motion.travel.abs() + reach * motion.turn.abs();
        let gap = reach.max(self.motions.iter().map(sweep_of).sum::<f64>() / most as f64);
        let mut outlines = Vec::new();
        let (mut last_gear, mut ahead) = (None, 0.0);
        for motion in &self.motions {
            let gear = motion.gear().or(last_gear).unwrap_or(Gear::Forward);
            if last_gear.replace(gear) != Some(gear) {
                ahead = 0.0;
            }
            while ahead < sweep_of(motion) {
                outlines.push((gear, footprint.at(motion.pose_at(ahead / sweep_of(motion)))));
                ahead += gap;
            }
            ahead -= sweep_of(motion);
        }
        outlines.push((last_gear.unwrap_or(Gear::Forward), footprint.at(self.end)));
        outlines
    }
}

fn steps(motion: &Motion, spacing: f64) -> f64 {
    let (travel, turn) = (motion.travel.abs(), motion.turn.abs());
    let for_size = (travel / spacing.min(MAX_STEP)).max(turn / MAX_STEP);
    let for_shape = (travel * turn / (8.0 * SAGITTA)).sqrt();
    // A hair more, so that rounding never leaves a step over the spacing.
    (for_size * (1.0 + 1e-6)).max(for_shape).ceil().max(1.0)
}

fn poses_after(motion: &Motion, spacing: f64) -> impl Iterator<Item = Pose> {
    let count = steps(motion, spacing);
    (1..=count as usize).map(move |step| motion.pose_at(step as f64 / count))
}
