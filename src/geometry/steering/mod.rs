//! Steering curves: the few ways from one pose to another among which the shortest is.

mod car;
mod turning;

pub(crate) use car::car_words;
pub(crate) use turning::{straight_headings, turning_words};

use smallvec::SmallVec;

use super::motion::Motion;
use super::pose::Pose;

/// A piece of less than this many metres and radians is rounding error.
const NEGLIGIBLE: f64 = 2e-7;

/// A [`Motion`] without its place.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Piece {
    pub(crate) travel: f64,
    pub(crate) turn: f64,
}

impl Piece {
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
            let motion = Motion::new(from, piece.travel, piece.turn);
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
    let angle = super::pose::wrapped(angle);
    if -angle * radius.max(1.0) < NEGLIGIBLE / 2.0 {
        angle
    } else {
        angle + std::f64::consts::TAU
    }
}
