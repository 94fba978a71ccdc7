//! Leading a vehicle out of a place where it is too near an obstacle, or too near to turn.
//!
//! It steers to one side as hard as its limits allow, and then drives straight on. Each gear and
//! side gives one way out, and the search picks among them. An omnidirectional robot slides out
//! if it can.

use std::f64::consts::PI;

use super::escape_limits::EscapeLimits;
use super::overlap::last_that_holds;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::steering::Piece;
use crate::search::vehicle::{VehicleModel, steps_of};

/// Steps into which the allowed distance is cut, unless they would be very short or long.
const STEPS: f64 = 24.0;
const MOST_STEPS: usize = 200;
/// The directions in which an omnidirectional robot tries to slide out.
const SLIDES: u32 = 24;
const TURN_ON_THE_SPOT: f64 = PI / 12.0;

/// What an escape must do.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms<'a> {
    /// The limits, with the swing by which they are lowered. `None` to keep the clearance.
    pub(super) limits: Option<(&'a EscapeLimits, f64)>,
    /// The distance from all obstacles at which it ends.
    pub(super) room: f64,
    /// How far the origin may go.
    pub(super) longest: f64,
}

/// Ways out, each of which ends where the vehicle first has the room.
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
    if escape.model.steering.is_omni {
        let slides = (0..SLIDES)
            .map(|index| Piece::slide(1.0, 2.0 * PI * f64::from(index) / f64::from(SLIDES)));
        let lines = slides.filter_map(|slide| escape.straight_out(start, slide, terms.longest));
        found.extend(lines.map(|line| vec![line]));
        if !found.is_empty() {
            return Ok(found);
        }
    }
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
    terms: Terms<'a>,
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
            if let Some(line) = self.straight_out(pose, Piece::new(sense, 0.0), longest - travelled)
            {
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

    /// `direction` is a metre of the way out.
    fn straight_out(&mut self, from: Pose, direction: Piece, longest: f64) -> Option<Motion> {
        let length = longest.min(self.step * MOST_STEPS as f64);
        let (line, steps) = (
            direction.scaled(length).driven_from(from),
            (length / self.step).ceil(),
        );
        for step in 0..steps as usize {
            let part = line.part(step as f64 / steps, (step + 1) as f64 / steps);
            let (part, is_out) = self.until_out(part);
            if !self.allows(&part) {
                return None;
            }
            if is_out {
                let travel = line.travel * step as f64 / steps + part.travel;
                return Some(Motion { travel, ..line });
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
        if share > 0.0 || self.allows(&arc(0.0)) {
            return Some(arc(share));
        }
        // It cannot drive at all, but a part of a turn on the spot may open the way.
        let share = last_that_holds(|share| self.allows(&spin.part(0.0, share)));
        (steering.turns_on_the_spot && share > 0.05).then(|| spin.part(0.0, share / 2.0))
    }

    /// The motion, cut short if the vehicle has the room at its end.
    fn until_out(&mut self, motion: Motion) -> (Motion, bool) {
        let room = self.terms.room;
        if !self.model.fits_with(motion.end(), room) {
            return (motion, false);
        }
        let spare = last_that_holds(|spare| {
            self.model
                .fits_with(motion.pose_at(1.0 - spare), room + 1e-6)
        });
        (motion.part(0.0, 1.0 - spare), true)
    }

    fn allows(&mut self, motion: &Motion) -> bool {
        let is_safe = match self.terms.limits {
            Some((limits, swing)) => {
                steps_of(motion).all(|poses| limits.allow(self.model, poses, [swing, 0.0]))
            }
            None => self.model.is_clear(motion),
        };
        is_safe && self.model.cost(motion).is_some()
    }
}
