//! Dubins and Reeds-Shepp curves.
//!
//! Every word begins and ends with an arc, so its middle must lead from one of the start's turning
//! circles to one of the goal's. The distance between those centres fixes the middle's one free
//! length, and their direction fixes the first arc. Lengths are in radii, and words that begin to
//! the right are found in a mirror.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{Piece, Word, anticlockwise};
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Vector, angle_of, between, cross, direction_at, dot};

/// Circles that miss each other by this, in squared radii, touch.
const ROUNDING: f64 = 1e-10;

const LEFT: f64 = 1.0;
const STRAIGHT: f64 = 0.0;
const RIGHT: f64 = -1.0;

/// The way to steer, and a signed length.
type Letter = (f64, f64);

/// Shows `visit` the Dubins words and, if the car `reverses`, the Reeds-Shepp words too.
#[inline]
pub(crate) fn car_words(
    [from, to]: [Pose; 2],
    radius: f64,
    reverses: bool,
    visit: &mut impl FnMut(&Word),
) {
    let (ahead, offset) = (
        direction_at(from.heading),
        between(from.position, to.position),
    );
    let (x, y) = (dot(ahead, offset) / radius, cross(ahead, offset) / radius);
    let turn = wrapped(to.heading - from.heading);
    let (sin, cos) = turn.sin_cos();
    for mirror in [1.0, -1.0] {
        for last in [LEFT, RIGHT] {
            let centres = Vector::new(x - last * mirror * sin, mirror * y + last * cos - 1.0);
            let apart = dot(centres, centres).sqrt();
            let circles = Circles {
                radius,
                mirror,
                last,
                turn: mirror * turn,
                apart,
                bearing: if apart < 1e-9 { 0.0 } else { angle_of(centres) },
            };
            circles.forwards(visit);
            match (reverses, last == LEFT) {
                (true, true) => circles.reversing_to_same_hand(visit),
                (true, false) => circles.reversing_to_other_hand(visit),
                (false, _) => {}
            }
        }
    }
}

/// The start's left circle, and one of the goal's.
struct Circles {
    radius: f64,
    mirror: f64,
    last: f64,
    /// From the start's heading to the goal's.
    turn: f64,
    /// From centre to centre.
    apart: f64,
    bearing: f64,
}

impl Circles {
    /// The length of a line that crosses between the circles.
    #[inline(always)]
    fn crossing(&self) -> Option<f64> {
        let squared = self.apart * self.apart - 4.0;
        (squared > -ROUNDING).then(|| squared.max(0.0).sqrt())
    }

    /// The shorter arc of a circle that touches both.
    #[inline(always)]
    fn touching_arc(&self) -> Option<f64> {
        (self.apart <= 4.0).then(|| 2.0 * (self.apart / 4.0).asin())
    }

    #[inline(always)]
    fn forwards(&self, visit: &mut impl FnMut(&Word)) {
        let mut offer = |middle: Letter, slant: f64| {
            visit(&self.word(&[middle], slant, |arc| anticlockwise(arc, self.radius)));
        };
        if self.last == LEFT {
            offer((STRAIGHT, self.apart), 0.0);
            if let Some(arc) = self.touching_arc() {
                offer((RIGHT, 2.0 * PI - arc), arc / 2.0 - PI);
                offer((RIGHT, arc), -arc / 2.0);
            }
        } else if let Some(line) = self.crossing() {
            offer((STRAIGHT, line), (-2.0_f64).atan2(line));
        }
    }

    #[inline(always)]
    fn reversing_to_same_hand(&self, visit: &mut impl FnMut(&Word)) {
        self.both_gears(&[(STRAIGHT, self.apart)], 0.0, visit);
        if let Some(arc) = self.touching_arc() {
            self.both_gears(&[(RIGHT, arc)], -arc / 2.0, visit);
        }
        if let Some(crossing) = self.crossing().filter(|&crossing| crossing >= 2.0) {
            let (quarter, line) = ((RIGHT, FRAC_PI_2), (STRAIGHT, crossing - 2.0));
            let slant = (-crossing).atan2(2.0);
            self.both_gears(&[quarter, line], slant, visit);
            self.both_gears(&[line, quarter], -FRAC_PI_2 - slant, visit);
        }
    }

    #[inline(always)]
    fn reversing_to_other_hand(&self, visit: &mut impl FnMut(&Word)) {
        let apart = self.apart;
        if let Some(crossing) = self.crossing() {
            let slant = (-2.0_f64).atan2(crossing);
            self.both_gears(&[(STRAIGHT, crossing)], slant, visit);
            let line = (STRAIGHT, apart - 2.0);
            self.both_gears(&[(RIGHT, FRAC_PI_2), line], -FRAC_PI_2, visit);
            self.both_gears(&[line, (LEFT, FRAC_PI_2)], 0.0, visit);
            if crossing >= 4.0 {
                let line = (STRAIGHT, crossing - 4.0);
                let middle = [(RIGHT, FRAC_PI_2), line, (LEFT, FRAC_PI_2)];
                self.both_gears(&middle, -FRAC_PI_2 - slant, visit);
            }
        }
        if apart <= 2.0 {
            let arc = ((2.0 + apart) / 4.0).acos();
            self.both_gears(&[(RIGHT, arc), (LEFT, -arc)], -FRAC_PI_2 - arc, visit);
        }
        let cos = (20.0 - apart * apart) / 16.0;
        if (0.0..=1.0).contains(&cos) {
            let arc = cos.acos();
            let slant = (cos - 2.0).atan2(arc.sin());
            self.both_gears(&[(RIGHT, arc), (LEFT, arc)], slant, visit);
        }
    }

    /// The middle as it is and in the other gear, with the outer arcs the short way round.
    #[inline(always)]
    fn both_gears<const N: usize>(
        &self,
        middle: &[Letter; N],
        slant: f64,
        visit: &mut impl FnMut(&Word),
    ) {
        visit(&self.word(middle, slant, wrapped));
        let flipped = middle.map(|(steer, length)| (steer, -length));
        visit(&self.word(&flipped, PI - slant, wrapped));
    }

    /// `slant` is the direction from centre to centre, as seen when the middle begins.
    #[inline(always)]
    fn word(&self, middle: &[Letter], slant: f64, way_round: impl Fn(f64) -> f64) -> Word {
        let piece = |(steer, length): Letter| {
            Piece::new(length * self.radius, length * steer * self.mirror)
        };
        let mut word = Word::default();
        let mut heading = self.bearing - slant;
        word[0] = piece((LEFT, way_round(heading)));
        for (index, &(steer, length)) in middle.iter().enumerate() {
            word[index + 1] = piece((steer, length));
            heading += steer * length;
        }
        word[middle.len() + 1] = piece((self.last, way_round(self.last * (self.turn - heading))));
        word
    }
}
