//! One line, arc or turn on the spot of a vehicle.

use nalgebra::Isometry2;

use super::pose::{Pose, wrapped};
use super::{advance, direction_at};

/// The way that a vehicle drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gear {
    /// The way it faces.
    Forward,
    /// Backwards.
    Reverse,
}

/// A piece of a vehicle's [`Path`](crate::Path), driven with the steering held still: a line, an
/// arc, or a turn on the spot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Motion {
    /// Where it begins.
    pub from: Pose,
    /// How far the vehicle's origin goes, in metres: negative in reverse, 0 on the spot.
    pub travel: f64,
    /// How much the heading changes, in radians: positive anticlockwise, 0 on a line.
    pub turn: f64,
    /// The angle from the heading to the direction of forward travel, from -π/2 to π/2. It is 0
    /// unless the vehicle is omnidirectional, and π/2 when that slides to its left.
    pub drift: f64,
}

impl Motion {
    /// `None` for a turn on the spot.
    pub fn gear(&self) -> Option<Gear> {
        match self.travel {
            0.0 => None,
            travel if travel > 0.0 => Some(Gear::Forward),
            _ => Some(Gear::Reverse),
        }
    }

    /// The change of heading for each metre forwards: positive with the steering to the left. It is
    /// 0 for a turn on the spot.
    pub fn curvature(&self) -> f64 {
        match self.travel {
            0.0 => 0.0,
            travel => self.turn / travel,
        }
    }

    /// The pose a `fraction` (0 to 1) of the way along. Its heading is from -π to π.
    #[inline]
    pub fn pose_at(&self, fraction: f64) -> Pose {
        let half_turn = self.turn * fraction / 2.0;
        let chord = self.travel * fraction * chord_per_arc(half_turn);
        let along = direction_at(self.from.heading + self.drift + half_turn);
        Pose::new(
            advance(self.from.position, along, chord),
            wrapped(self.from.heading + 2.0 * half_turn),
        )
    }

    #[inline(always)]
    pub(crate) fn new(from: Pose, travel: f64, turn: f64) -> Self {
        Self {
            from,
            travel,
            turn,
            drift: 0.0,
        }
    }

    #[inline(always)]
    pub(crate) fn end(&self) -> Pose {
        self.pose_at(1.0)
    }

    /// The part between two fractions.
    #[inline]
    pub(crate) fn part(&self, begin: f64, end: f64) -> Self {
        let from = if begin == 0.0 {
            self.from
        } else {
            self.pose_at(begin)
        };
        Self {
            from,
            travel: self.travel * (end - begin),
            turn: self.turn * (end - begin),
            drift: self.drift,
        }
    }

    /// 1 forwards, -1 backwards and 0 on the spot.
    #[inline(always)]
    pub(crate) fn sense(&self) -> f64 {
        sense_of(self.travel)
    }

    /// Whether `next` goes on in the same gear with the same steering.
    pub(crate) fn is_continued_by(&self, next: &Self) -> bool {
        let (first, second) = (self.travel * next.turn, self.turn * next.travel);
        self.sense() == next.sense()
            && (self.drift - next.drift).abs() <= 1e-11
            && sense_of(self.turn) == sense_of(next.turn)
            && (first - second).abs() <= 1e-11 * first.abs()
    }

    /// The same motions, with each that continues the one before made a part of it.
    pub(crate) fn merged(mut motions: Vec<Self>) -> Vec<Self> {
        motions.dedup_by(|next, last| {
            // A kink that is too slight for a turn would still move the far end.
            let is_one = last.is_continued_by(next)
                && wrapped(last.end().heading - next.from.heading).abs() < 1e-11;
            if is_one {
                last.travel += next.travel;
                last.turn += next.turn;
            }
            is_one
        });
        motions
    }

    pub(crate) fn transformed(&self, frame: &Isometry2<f64>) -> Self {
        Self {
            from: self.from.transformed(frame),
            ..*self
        }
    }
}

/// The sign, which for 0 is 0.
#[inline(always)]
pub(crate) fn sense_of(value: f64) -> f64 {
    f64::from(i8::from(value > 0.0) - i8::from(value < 0.0))
}

#[inline(always)]
fn chord_per_arc(half_turn: f64) -> f64 {
    if half_turn == 0.0 {
        1.0
    } else {
        half_turn.sin() / half_turn
    }
}
