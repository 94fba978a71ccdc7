//! Whether an outline still keeps a clearance along some poses.

use super::escape_limits::EscapeLimits;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{advance, between, cross, direction_at, distance};
use crate::planning::ends::escape::{Leeway, START_SHORTFALL};
use crate::planning::query::Query;
use crate::roadmap::Roadmap;
use crate::search::vehicle::{LEAST_CLEARANCE, VehicleModel};

/// Poses may be this much nearer to an obstacle than the exact path.
const SLACK: f64 = START_SHORTFALL;
/// A wider turn between two poses is swept in parts.
const MAX_TURN: f64 = 0.1;

/// The poses that are too near an obstacle, and the ends of steps that are so only in between.
pub(super) fn invalid_poses(
    roadmap: &Roadmap,
    model: &mut VehicleModel,
    query: &Query,
    poses: &[Pose],
) -> Vec<usize> {
    let escape = leading_escape(roadmap, model, query, poses);
    let limits_at = |index: usize| {
        let escape = escape.as_ref().filter(|(steps, _)| index < *steps);
        escape.map(|(_, limits)| limits)
    };
    let least = (model.clearance - SLACK).max(LEAST_CLEARANCE / 4.0);
    // An escape's poses are judged by the steps between them.
    let is_unfit: Vec<bool> = (poses.iter().enumerate())
        .map(|(index, &pose)| {
            limits_at(index).is_none()
                && !(pose.heading.is_finite() && model.fits_with(pose, least))
        })
        .collect();
    let mut is_invalid = is_unfit.clone();
    for (step, pair) in poses.windows(2).enumerate() {
        let keeps = |poses| match limits_at(step) {
            Some(limits) => limits.allow(model, poses, [SLACK; 2]),
            None => model.keeps_between(poses, least),
        };
        if !is_unfit[step] && !is_unfit[step + 1] && !sweeps_of(pair[0], pair[1]).all(keeps) {
            is_invalid[step..step + 2].fill(true);
        }
    }
    (0..poses.len())
        .filter(|&index| is_invalid[index])
        .collect()
}

/// How many steps lead to the first pose that has the clearance, if that comes soon enough.
fn leading_escape(
    roadmap: &Roadmap,
    model: &mut VehicleModel,
    query: &Query,
    poses: &[Pose],
) -> Option<(usize, EscapeLimits)> {
    let is_finite = |pose: &&Pose| (pose.heading + pose.position.x + pose.position.y).is_finite();
    let steps = (poses.iter().take_while(is_finite))
        .position(|&pose| model.fits(pose))
        .filter(|&steps| steps > 0)?;
    let (leeway, side) = (Leeway::of(query), poses[steps].position);
    let limits = EscapeLimits::new(roadmap, model, poses[0], leeway, Some(side)).ok()?;
    let length: f64 = (poses[..=steps].windows(2))
        .map(|pair| distance(pair[0].position, pair[1].position))
        .sum();
    (length <= limits.lengths[1] + SLACK).then_some((steps, limits))
}

/// The steady movements that make up a step. One that a vehicle can drive is a single arc. On any
/// other it slides straight while it turns.
fn sweeps_of(from: Pose, to: Pose) -> impl Iterator<Item = [Pose; 2]> {
    let (chord, turn) = (
        between(from.position, to.position),
        wrapped(to.heading - from.heading),
    );
    let slip = cross(direction_at(from.heading + turn / 2.0), chord).abs();
    let bulge = chord.norm() * turn.abs() / 8.0;
    let parts = match turn.abs() <= MAX_TURN && (slip <= SLACK || bulge <= SLACK / 2.0) {
        true => 1.0,
        false => ((turn.abs() / MAX_TURN).max((2.0 * bulge / SLACK).sqrt())).ceil(),
    };
    let pose_at = move |part: usize| {
        let share = part as f64 / parts;
        Pose::new(
            advance(from.position, chord, share),
            from.heading + share * turn,
        )
    };
    (0..parts as usize).map(move |part| [pose_at(part), pose_at(part + 1)])
}
