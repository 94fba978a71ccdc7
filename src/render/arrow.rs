//! The arrows of one-way zones, for pictures and markers.

use crate::geometry::{Point, between, left_of};

/// An arrow's shaft and its two barbs.
pub(crate) fn arrow_lines([tail, tip]: [Point; 2]) -> [[Point; 2]; 3] {
    let back = between(tip, tail) * 0.3;
    let aside = left_of(back) * 0.6;
    [tail, tip + back + aside, tip + back - aside].map(|from| [from, tip])
}
