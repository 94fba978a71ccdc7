//! Whether an outline still keeps a clearance along some poses.

use super::escape::Terms;
use super::feasible::Target;
use super::start::terms_at;
use crate::error::Stop;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Vector, advance, between, cross, direction_at, distance};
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
    let usual = Terms {
        shift: Vector::zeros(),
        floor: model.clearance,
        longest: 0.0,
    };
    let (escape_steps, escaping) =
        leading_escape(roadmap, model, query, poses).unwrap_or((0, usual));
    let terms_of = |index: usize| {
        let terms = if index < escape_steps {
            escaping
        } else {
            usual
        };
        (
            terms,
            (terms.floor - SLACK).max(terms.floor.min(LEAST_CLEARANCE) / 4.0),
        )
    };
    let is_unfit: Vec<bool> = (poses.iter().enumerate())
        .map(|(index, &pose)| {
            let (terms, floor) = terms_of(index);
            !(pose.heading.is_finite() && model.fits_with(terms.shifted(pose), floor))
        })
        .collect();
    let mut is_invalid = is_unfit.clone();
    for (step, pair) in poses.windows(2).enumerate() {
        let (terms, floor) = terms_of(step);
        let ends = [pair[0], pair[1]].map(|pose| terms.shifted(pose));
        if !is_unfit[step] && !is_unfit[step + 1] && !keeps(model, ends, floor) {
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
) -> Option<(usize, Terms)> {
    let first = *poses
        .first()
        .filter(|first| first.heading.is_finite() && !model.fits(**first))?;
    let target = Target {
        stop: Stop::Start,
        world: first.position,
        point: first.position,
        yaw: Some(first.heading),
        tolerance: 0.0,
    };
    let (_, terms) = terms_at(roadmap, model, target, Leeway::of(query)).ok()??;
    let mut left = terms.longest + SLACK;
    for (step, pair) in poses.windows(2).enumerate() {
        left -= distance(pair[0].position, pair[1].position);
        if left < 0.0 || !pair[1].heading.is_finite() {
            return None;
        }
        if model.fits(pair[1]) {
            return Some((step + 1, terms));
        }
    }
    None
}

/// A step that a vehicle can drive is an arc. On any other it slides straight while it turns.
fn keeps(model: &mut VehicleModel, [from, to]: [Pose; 2], floor: f64) -> bool {
    let (chord, turn) = (
        between(from.position, to.position),
        wrapped(to.heading - from.heading),
    );
    let slip = cross(direction_at(from.heading + turn / 2.0), chord).abs();
    let bulge = chord.norm() * turn.abs() / 8.0;
    if turn.abs() <= MAX_TURN && (slip <= SLACK || bulge <= SLACK / 2.0) {
        return model.keeps_between([from, to], floor);
    }
    let parts = (turn.abs() / MAX_TURN)
        .max((2.0 * bulge / SLACK).sqrt())
        .ceil();
    let pose_at = |part: usize| {
        let share = part as f64 / parts;
        Pose::new(
            advance(from.position, chord, share),
            from.heading + share * turn,
        )
    };
    (0..parts as usize).all(|part| model.keeps_between([pose_at(part), pose_at(part + 1)], floor))
}
