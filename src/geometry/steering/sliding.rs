//! The curves of an omnidirectional robot, which moves in any direction while it turns.

use super::{Piece, Word};
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{angle_of, between, distance};

/// Shows `visit` a slide with the turn after it, one with the turn before it, and both at once.
pub(crate) fn sliding_words([from, to]: [Pose; 2], visit: &mut impl FnMut(&Word)) {
    let (turn, length) = (
        wrapped(to.heading - from.heading),
        distance(from.position, to.position),
    );
    let bearing = angle_of(between(from.position, to.position));
    let (spin, none) = (Piece::new(0.0, turn), Piece::default());
    visit(&[
        Piece::slide(length, bearing - from.heading),
        spin,
        none,
        none,
        none,
    ]);
    if spin.is_negligible() || length < 1e-7 {
        return;
    }
    visit(&[
        spin,
        Piece::slide(length, bearing - to.heading),
        none,
        none,
        none,
    ]);
    // With steady speeds in the robot's own frame, its origin moves on an arc over the chord.
    let arc = length * (turn / 2.0) / (turn / 2.0).sin();
    let slide = Piece::slide(arc, bearing - from.heading - turn / 2.0);
    visit(&[Piece { turn, ..slide }, none, none, none, none]);
}
