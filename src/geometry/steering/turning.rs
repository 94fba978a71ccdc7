//! A turn, a line and a turn, for a robot that can also turn on the spot.

use std::f64::consts::PI;

use super::{Piece, Word, anticlockwise};
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, advance, angle_of, distance};

/// Shows `visit` each word whose turns are on the spot or, unless it is 0, of this radius.
#[inline]
pub(crate) fn turning_words(
    ends: [Pose; 2],
    radius: f64,
    reverses: bool,
    visit: &mut impl FnMut(&Word),
) {
    let on_the_spot = |turn| Piece::new(0.0, wrapped(turn));
    let mut word = Word::default();
    if distance(ends[0].position, ends[1].position) < 1e-7 {
        word[0] = on_the_spot(ends[1].heading - ends[0].heading);
        return visit(&word);
    }
    let [from, to] = ends.map(|pose| circles_of(pose, radius));
    let count = if radius > 0.0 { 3 } else { 1 };
    let pairs = (0..count).flat_map(|first| (0..count).map(move |last| (from[first], to[last])));
    for (first, last) in pairs {
        if distance(first.centre, last.centre) <= (first.offset - last.offset).abs() {
            continue;
        }
        for &gear in &[1.0, -1.0][..1 + usize::from(reverses)] {
            let turning = |circle: Pivot, turn: f64| {
                if circle.offset == 0.0 {
                    return on_the_spot(turn);
                }
                let sense = gear * circle.offset.signum();
                let turn = sense * anticlockwise(sense * turn, radius);
                let travel = turn * circle.offset;
                Piece::new(travel, turn)
            };
            // Backwards, it is the line that would be driven forwards from the goal.
            let line = match gear > 0.0 {
                true => Tangent::between(first, last),
                false => Tangent::between(last, first),
            };
            let heading = angle_of(line.heading);
            word[0] = turning(first, heading - ends[0].heading);
            word[1].travel = gear * line.length;
            word[2] = turning(last, ends[1].heading - heading);
            visit(&word);
        }
    }
}

/// The headings at `point` with which one turn of this radius and a line join it to the pose,
/// whichever comes first and in either gear.
pub(crate) fn straight_headings(pose: Pose, radius: f64, point: Point) -> Vec<f64> {
    let circles = circles_of(pose, radius);
    let circles = if radius > 0.0 {
        &circles[1..]
    } else {
        &circles[..1]
    };
    let mut headings = Vec::new();
    for &circle in circles {
        if distance(circle.centre, point) > radius {
            let lines = [(circle, Pivot::point(point)), (Pivot::point(point), circle)];
            headings.extend(lines.map(|(from, to)| angle_of(Tangent::between(from, to).heading)));
        }
    }
    if headings.is_empty() {
        headings.extend([pose.heading, wrapped(pose.heading + PI)]);
    }
    headings
}

/// The spot, and the circles on the left and on the right.
#[inline(always)]
fn circles_of(pose: Pose, radius: f64) -> [Pivot; 3] {
    let beside = pose.carry(Point::new(0.0, radius)) - pose.position;
    [0.0, 1.0, -1.0].map(|hand| Pivot {
        centre: advance(pose.position, beside, hand),
        offset: hand * radius,
    })
}
