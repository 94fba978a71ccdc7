//! Leading a vehicle that is too near an obstacle out to where it keeps the clearance.
//!
//! It steers to one side as hard as it can without coming nearer, and then drives straight on. Each
//! gear and side gives one way out, and the search picks among them.

use std::f64::consts::PI;

use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::{Vector, advance};
use crate::search::vehicle::VehicleModel;

/// Steps into which the allowed distance is cut, unless they would be very short or long.
const STEPS: f64 = 24.0;
const MOST_STEPS: usize = 200;
/// Halvings in the search for the hardest turn, and for the place where the clearance is regained.
const HALVINGS: usize = 14;
const TURN_ON_THE_SPOT: f64 = PI / 12.0;

/// What an escape must keep to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms {
    /// For an outline that overlaps an obstacle, the least move that frees it. Obstacles are
    /// measured from the outline moved so, which therefore never gets in deeper, nor through.
    pub(super) shift: Vector,
    /// The least distance from the obstacles.
    pub(super) floor: f64,
    /// How far the origin may go.
    pub(super) longest: f64,
}

impl Terms {
    pub(super) fn shifted(&self, pose: Pose) -> Pose {
        Pose::new(advance(pose.position, self.shift, 1.0), pose.heading)
    }
}

/// Ways out, each of which ends where the vehicle first keeps the clearance.
pub(super) fn escapes(
    model: &mut VehicleModel,
    start: Pose,
    terms: Terms,
) -> Result<Vec<Vec<Motion>>, PlanError> {
    let size = model.steering.size;
    let step = (terms.longest / STEPS).clamp(size / 50.0, size / 4.0);
    let mut escape = Escape {
        model,
        start,
        terms,
        step,
    };
    let mut found = Vec::new();
    for &sense in escape.model.steering.senses() {
        for side in [1.0, -1.0] {
            found.extend(escape.steering_to(sense, side)?);
        }
    }
    Ok(found)
}

struct Escape<'a, 'p> {
    model: &'a mut VehicleModel<'p>,
    start: Pose,
    terms: Terms,
    step: f64,
}

impl Escape<'_, '_> {
    /// The shortest way out in one gear that turns only to one side.
    fn steering_to(&mut self, sense: f64, side: f64) -> Result<Option<Vec<Motion>>, PlanError> {
        let (mut best, mut longest) = (None, self.terms.longest);
        let (mut motions, mut pose) = (Vec::new(), self.start);
        let (mut travelled, mut turned) = (0.0, 0.0);
        for _ in 0..MOST_STEPS {
            self.model.deadline.check()?;
            if let Some(line) = self.straight_out(pose, sense, longest - travelled) {
                // Further turning must gain something.
                longest = 0.9 * (travelled + line.travel.abs());
                best = Some(motions.iter().copied().chain([line]).collect());
            }
            let Some(motion) = self.hardest_turn(pose, sense, side) else {
                break;
            };
            let (motion, is_out) = self.until_out(motion);
            (travelled, turned) = (travelled + motion.travel.abs(), turned + motion.turn.abs());
            if travelled > longest || turned > PI + 1e-9 {
                break;
            }
            motions.push(motion);
            pose = motion.end();
            if is_out {
                return Ok(Some(motions));
            }
        }
        Ok(best)
    }

    fn straight_out(&mut self, from: Pose, sense: f64, longest: f64) -> Option<Motion> {
        let line = Motion::new(
            from,
            sense * longest.min(self.step * MOST_STEPS as f64),
            0.0,
        );
        let steps = (line.travel.abs() / self.step).ceil();
        for step in 0..steps as usize {
            let part = line.part(step as f64 / steps, (step + 1) as f64 / steps);
            let (part, is_out) = self.until_out(part);
            if !self.allows(&part) {
                return None;
            }
            if is_out {
                return Some(Motion::new(
                    from,
                    line.travel * step as f64 / steps + part.travel,
                    0.0,
                ));
            }
        }
        None
    }

    fn hardest_turn(&mut self, from: Pose, sense: f64, side: f64) -> Option<Motion> {
        let steering = self.model.steering;
        let spin = Motion::new(from, 0.0, side * TURN_ON_THE_SPOT);
        if steering.turns_on_the_spot && self.allows(&spin) {
            return Some(spin);
        }
        let travel = self.step.min(steering.radius / 2.0);
        let arc = |share: f64| {
            Motion::new(
                from,
                sense * travel,
                side * share * travel / steering.radius,
            )
        };
        if self.allows(&arc(1.0)) {
            return Some(arc(1.0));
        }
        let share = last_that_holds(|share| self.allows(&arc(share)));
        (share > 0.0 || self.allows(&arc(0.0))).then(|| arc(share))
    }

    /// The motion, cut short if the vehicle keeps the clearance at its end.
    fn until_out(&mut self, motion: Motion) -> (Motion, bool) {
        if !self.model.fits(motion.end()) {
            return (motion, false);
        }
        let spare = last_that_holds(|spare| {
            self.model
                .fits_with(motion.pose_at(1.0 - spare), self.model.clearance + 1e-6)
        });
        (motion.part(0.0, 1.0 - spare), true)
    }

    fn allows(&mut self, motion: &Motion) -> bool {
        let shifted = Motion::new(self.terms.shifted(motion.from), motion.travel, motion.turn);
        self.model.keeps(&shifted, self.terms.floor) && self.model.cost(motion).is_some()
    }
}

/// A share from 0 to 1 for which the test held, found by halving; or 0.
fn last_that_holds(mut holds: impl FnMut(f64) -> bool) -> f64 {
    (1..=HALVINGS).fold(0.0, |share, halving| {
        let more = share + 0.5_f64.powi(halving as i32);
        if holds(more) { more } else { share }
    })
}
