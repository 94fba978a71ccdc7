//! Steering curves: the few ways from one pose to another among which the shortest is.

mod car;
mod sliding;
mod turning;

pub(crate) use car::car_words;
pub(crate) use sliding::sliding_words;
pub(crate) use turning::{straight_headings, turning_words};

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use smallvec::SmallVec;

use super::motion::Motion;
use super::pose::{Pose, wrapped};

/// A piece of less than this many metres and radians is rounding error.
const NEGLIGIBLE: f64 = 2e-7;

/// A [`Motion`] without its place.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Piece {
    pub(crate) travel: f64,
    pub(crate) turn: f64,
    pub(crate) drift: f64,
}

impl From<&Motion> for Piece {
    #[inline(always)]
    fn from(
        &Motion {
            travel,
            turn,
            drift,
            ..
        }: &Motion,
    ) -> Self {
        Self {
            travel,
            turn,
            drift,
        }
    }
}

impl Piece {
    #[inline(always)]
    pub(crate) fn new(travel: f64, turn: f64) -> Self {
        Self {
            travel,
            turn,
            drift: 0.0,
        }
    }

    /// A straight move in a direction that is measured from the heading.
    pub(crate) fn slide(length: f64, direction: f64) -> Self {
        let direction = wrapped(direction);
        let (travel, drift) = match direction.abs() <= FRAC_PI_2 + 1e-9 {
            true => (length, direction),
            false => (-length, wrapped(direction + PI)),
        };
        Self {
            travel,
            turn: 0.0,
            drift,
        }
    }

    /// A share of it, which with a negative factor is driven backwards in time.
    #[inline(always)]
    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self {
            travel: factor * self.travel,
            turn: factor * self.turn,
            ..self
        }
    }

    #[inline(always)]
    pub(crate) fn driven_from(self, from: Pose) -> Motion {
        let Self {
            travel,
            turn,
            drift,
        } = self;
        Motion {
            from,
            travel,
            turn,
            drift,
        }
    }

    #[inline(always)]
    pub(crate) fn is_negligible(&self) -> bool {
        self.travel.abs() < NEGLIGIBLE && self.turn.abs() < NEGLIGIBLE
    }
}

/// The pieces of one curve, filled up with empty ones.
pub(crate) type Word = [Piece; 5];

pub(crate) type Motions = SmallVec<[Motion; 5]>;

/// The word, driven from a pose. Negligible pieces are left out, but still move the others.
pub(crate) fn motions_of(word: &Word, mut from: Pose) -> Motions {
    let mut motions = Motions::new();
    for piece in word {
        if piece.travel != 0.0 || piece.turn != 0.0 {
            let motion = piece.driven_from(from);
            from = motion.end();
            motions.extend((!piece.is_negligible()).then_some(motion));
        }
    }
    motions
}

/// The same angle from 0 to a whole turn. One that is below 0 only by rounding stays so, as an
/// arc of nothing must not become a circle.
#[inline(always)]
fn anticlockwise(angle: f64, radius: f64) -> f64 {
    let angle = wrapped(angle);
    if -angle * radius.max(1.0) < NEGLIGIBLE / 2.0 {
        angle
    } else {
        angle + TAU
    }
}
