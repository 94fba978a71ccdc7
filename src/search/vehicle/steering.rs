//! How a vehicle can move, and what it pays for that.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::geometry::motion::{Motion, sense_of};
use crate::geometry::pose::Pose;
use crate::geometry::steering::{Piece, Word, car_words, sliding_words, turning_words};
use crate::path::{MotionModel, Vehicle};

use super::body::Body;

/// Smaller turning circles are lost in rounding.
const LEAST_RADIUS: f64 = 1e-6;
/// The least length by which searches scale their steps.
const LEAST_SIZE: f64 = 0.05;

/// Penalties that keep a path simple, in vehicle sizes.
const CHANGE_OF_GEAR: f64 = 0.4;
const RADIAN_ON_THE_SPOT: f64 = 0.2;
const RADIAN: f64 = 0.03;
/// An omnidirectional robot need not turn, so it pays more, and a little less while it moves.
const RADIAN_OMNI: [f64; 2] = [1.05, 1.0];
const MOTION: f64 = 0.003;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Steering {
    /// Of the arcs that it drives. One that turns on the spot has it only to round its corners.
    pub(crate) radius: f64,
    pub(crate) turns_on_the_spot: bool,
    pub(crate) reverses: bool,
    /// Whether it moves in any direction.
    pub(crate) is_omni: bool,
    /// Whether the search's steps keep their heading, which only an omnidirectional robot's can.
    pub(crate) only_slides: bool,
    /// The drift with which it is narrowest: sideways for an omnidirectional robot that is wide.
    pub(crate) narrowest_drift: f64,
    reverse_penalty: f64,
    /// The vehicle's length scale: its reach or its turning radius, whichever is larger.
    pub(crate) size: f64,
    /// The scale of the penalties: `size`, or 0 to count only metres.
    charge: f64,
}

impl Steering {
    pub(crate) fn new(vehicle: &Vehicle, body: &Body, clearance: f64) -> Self {
        let turns_on_the_spot = vehicle.motion_model.turns_on_the_spot();
        let is_omni = vehicle.motion_model == MotionModel::Omni;
        let extent = body.bounds[1] - body.bounds[0];
        let size = (body.reach + clearance)
            .max(vehicle.minimum_turning_radius)
            .max(LEAST_SIZE);
        Self {
            radius: match turns_on_the_spot {
                true => 0.6 * size,
                false => vehicle.minimum_turning_radius.max(LEAST_RADIUS),
            },
            turns_on_the_spot,
            reverses: is_omni
                || vehicle.allow_reversing && vehicle.motion_model != MotionModel::Dubins,
            is_omni,
            only_slides: false,
            narrowest_drift: if is_omni && extent.y > extent.x {
                FRAC_PI_2
            } else {
                0.0
            },
            reverse_penalty: if is_omni {
                1.0
            } else {
                vehicle.reverse_penalty
            },
            size,
            charge: size,
        }
    }

    /// The same vehicle when it wants the very shortest curve.
    pub(crate) fn strictest(self) -> Self {
        match self.turns_on_the_spot {
            true => Self {
                radius: 0.0,
                ..self
            },
            false => Self {
                charge: 0.0,
                ..self
            },
        }
    }

    /// Forwards, and backwards if it may.
    pub(crate) fn senses(&self) -> &'static [f64] {
        &[1.0, -1.0][..1 + usize::from(self.reverses)]
    }

    /// Whether it can drive a motion that may have been planned for another vehicle.
    pub(crate) fn allows(&self, motion: &Motion) -> bool {
        (self.reverses || motion.travel >= 0.0)
            && (self.is_omni || motion.drift == 0.0)
            && (self.turns_on_the_spot
                || motion.turn.abs() * self.radius <= motion.travel.abs() * (1.0 + 1e-9))
    }

    #[inline(always)]
    pub(super) fn words(&self, ends: [Pose; 2], visit: &mut impl FnMut(&Word)) {
        if self.is_omni {
            sliding_words(ends, visit);
        } else if self.turns_on_the_spot {
            turning_words(ends, self.radius, self.reverses, visit);
        } else {
            car_words(ends, self.radius, self.reverses, visit);
        }
    }

    /// What a metre costs in this direction of travel.
    #[inline(always)]
    pub(super) fn rate(&self, travel: f64) -> f64 {
        if travel < 0.0 {
            self.reverse_penalty
        } else {
            1.0
        }
    }

    #[inline(always)]
    pub(super) fn turning_charge(&self, Piece { travel, turn, .. }: Piece) -> f64 {
        let rates = if self.is_omni {
            RADIAN_OMNI
        } else {
            [RADIAN_ON_THE_SPOT, RADIAN]
        };
        let rate = rates[usize::from(travel != 0.0)];
        self.charge * rate * turn.abs()
    }

    /// For going from one motion on to another, given their senses.
    #[inline(always)]
    pub(super) fn gear_charge(&self, before: f64, after: f64) -> f64 {
        if before * after < 0.0 && !self.is_omni {
            self.charge * CHANGE_OF_GEAR
        } else {
            0.0
        }
    }

    pub(super) fn motion_charge(&self) -> f64 {
        self.charge * MOTION
    }

    /// The cost of a word between motions of these senses, where each metre has this weight.
    #[inline(always)]
    pub(super) fn price(&self, word: &Word, [mut before, after]: [f64; 2], weight: f64) -> f64 {
        let mut price = 0.0;
        for &piece in word {
            if !piece.is_negligible() {
                let sense = sense_of(piece.travel);
                price += weight * piece.travel.abs() * self.rate(piece.travel)
                    + self.turning_charge(piece)
                    + self.gear_charge(before, sense);
                before = sense;
            }
        }
        price + self.gear_charge(before, after)
    }

    /// Roughly what it costs, beyond the `distance`, to set out for a place that lies `angle` (0 to
    /// π) off the way that it would drive forwards.
    #[inline]
    pub(crate) fn turning_cost(&self, angle: f64, distance: f64) -> f64 {
        if self.is_omni {
            return 0.0;
        }
        let turning = |angle: f64| match self.turns_on_the_spot {
            true => self.size * RADIAN_ON_THE_SPOT * angle,
            false => self.radius * (angle - angle.sin()),
        };
        let forwards = turning(angle);
        if !self.reverses || angle < PI / 2.0 {
            return forwards;
        }
        forwards.min(turning(PI - angle) + (self.reverse_penalty - 1.0) * distance)
    }
}
