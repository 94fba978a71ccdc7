//! The poses of a path at which new curves may begin and end.

use super::room::{Room, Terms};
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;

/// A bend of more than this angle also has an early and a late apex.
const SHARP: f64 = 0.7;
/// Knots on a straight are this many radii from its ends.
const RUN_UP: f64 = 1.5;
/// Of two knots within this many radii of each other, the one in the sharper bend stays.
const SPACING: f64 = 0.08;
/// In a passage that is narrower than preferred, the path may leave the middle by this share of the
/// preference, except where the whole path is narrowest. Otherwise it would follow every bump.
const STRAY: f64 = 0.1;
/// The narrowest gap is hit to within this many metres, where the clearance allows.
const PRECISION: f64 = 9e-4;
/// The metres by which a bend may pass nearer to what it rounds, if its floor allows.
const APEX_SLACK: f64 = 0.01;
/// Shaping keeps the preferred clearance to within this share of it.
const GRAZE: f64 = 3e-4;

pub(super) struct Knot {
    pub(super) pose: Pose,
    /// The angle of the bend that it is in: positive to the left.
    pub(super) turn: f64,
    /// The old path from the knot before.
    pub(super) approach: Vec<Motion>,
    /// The distance that a new curve keeps in place of that.
    pub(super) floor: f64,
    /// How far inside the bend a new curve could pass, at most.
    pub(super) leeway: f64,
    /// The length of the old path up to here.
    pub(super) station: f64,
}

/// The first is at the start of the motions, and the last at their end. `has_slack` lets new curves
/// stray in narrow passages.
pub(super) fn knots_along(
    room: &mut dyn Room,
    motions: &[Motion],
    terms: Terms,
    has_slack: bool,
) -> Vec<Knot> {
    let mut knots = place(motions, terms.radius);
    let far = terms.preferred + terms.radius;
    let mut closest = far;
    for knot in &mut knots[1..] {
        // The bound also finds the closest approach of a path that keeps more than is preferred.
        let most = closest.max(terms.preferred);
        knot.floor = (knot.approach.iter()).fold(most, |most, motion| room.along(motion, most));
        closest = closest.min(knot.floor);
    }
    let roomy = (1.0 - GRAZE) * terms.preferred;
    for knot in &mut knots {
        knot.floor = match knot.floor >= roomy || !has_slack {
            true => knot.floor.min(closest.max(terms.preferred)) * (1.0 - 1e-9),
            false => (knot.floor - STRAY * terms.preferred).max(closest - PRECISION),
        }
        .max(terms.clearance);
    }
    // Each apex keeps its own distance, since a follower cuts the corner there. That also keeps the
    // slant at which a path leaves a wall, which is what brings a drifting robot back.
    for knot in knots.iter_mut().filter(|knot| knot.turn != 0.0) {
        let at_apex = room.along(&Motion::new(knot.pose, 0.0, 0.0), far);
        knot.leeway = (at_apex - closest.max(terms.preferred)).max(0.0) + APEX_SLACK;
    }
    knots
}

fn place(motions: &[Motion], radius: f64) -> Vec<Knot> {
    let knot = |pose, turn, approach, station| Knot {
        pose,
        turn,
        approach,
        floor: f64::INFINITY,
        leeway: f64::INFINITY,
        station,
    };
    let mut knots = vec![knot(motions[0].from, 0.0, Vec::new(), 0.0)];
    let (mut approach, mut station) = (Vec::new(), 0.0);
    for motion in motions {
        let run_up = RUN_UP * radius / motion.travel;
        let fractions: &[f64] = match motion.turn.abs() {
            0.0 if run_up < 0.4 => &[run_up, 1.0 - run_up],
            0.0 if run_up < 4.0 => &[0.5],
            0.0 => &[],
            turn if turn > SHARP && motion.travel > 0.0 => &[0.25, 0.5, 0.75],
            _ => &[0.5],
        };
        let mut done = 0.0;
        for &fraction in fractions {
            let at = station + fraction * motion.travel;
            let is_crowded = |last: &Knot| at - last.station < SPACING * radius && done == 0.0;
            if let [_, .., last] = &knots[..]
                && is_crowded(last)
            {
                if last.turn.abs() >= motion.turn.abs() {
                    continue;
                }
                approach.splice(..0, knots.pop().into_iter().flat_map(|last| last.approach));
            }
            approach.push(motion.part(done, fraction));
            let taken = std::mem::take(&mut approach);
            knots.push(knot(motion.pose_at(fraction), motion.turn, taken, at));
            done = fraction;
        }
        approach.push(motion.part(done, 1.0));
        station += motion.travel;
    }
    knots.push(knot(
        motions[motions.len() - 1].end(),
        0.0,
        approach,
        station,
    ));
    knots
}
