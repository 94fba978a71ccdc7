//! The part of a path that the robot has yet to drive.

use crate::geometry::{Point, distance, nearest_on_segment};
use crate::path::Pose;

/// Where a path passes the robot twice, and one pass is no more than this nearer, the earlier one
/// counts: a noisy position must not skip the loop between them.
const EQUALLY_NEAR: f64 = 0.1;
/// From this length on, the robot's way to the nearest pose is worth a check of its own.
const LONG_STEP: f64 = 0.2;

/// The poses from the one nearest to the robot on, and the index of the first of them.
pub(super) fn ahead_of(robot: Point, poses: &[Pose]) -> (usize, Vec<Pose>) {
    let apart = |index: usize| distance(robot, poses[index].position);
    let least = (0..poses.len()).map(apart).fold(f64::INFINITY, f64::min);
    let is_nearest = |&index: &usize| {
        let is_last_approach = index + 1 == poses.len() || apart(index) <= apart(index + 1);
        apart(index) <= least + EQUALLY_NEAR && is_last_approach
    };
    let nearest = (0..poses.len()).find(is_nearest).unwrap_or(0);
    if let Some(before) = nearest.checked_sub(1) {
        let (from, to) = (poses[before].position, poses[nearest].position);
        let abreast = nearest_on_segment(robot, from, to);
        if distance(abreast, to) > LONG_STEP {
            let mut rest = poses[before..].to_vec();
            rest[0].position = abreast;
            return (before, rest);
        }
    }
    (nearest, poses[nearest..].to_vec())
}
