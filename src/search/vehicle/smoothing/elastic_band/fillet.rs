//! Lines and arcs along a chain of points: the chain is simplified, and its corners are rounded.

use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Point, angle_of, between, distance, side_distance_squared};

/// A piece of less than this many metres or radians is rounding error.
const NEGLIGIBLE: f64 = 1e-9;

/// Motions from one pose to the other that stay within about `tolerance` of the points. They begin
/// and end with a turn on the spot where the chain has another direction than the pose.
pub(super) fn motions_along(points: &[Point], ends: [Pose; 2], tolerance: f64) -> Vec<Motion> {
    let last = points.len() - 1;
    // The step at an end stays if it has the pose's heading.
    let is_along = |from: usize, pose: Pose| {
        wrapped(bearing(points[from], points[from + 1]) - pose.heading).abs() < 1e-7
    };
    let inner = usize::from(is_along(0, ends[0]))..=last - usize::from(is_along(last - 1, ends[1]));
    let mut corners = vec![points[0], points[*inner.start()]];
    simplify(&points[inner], tolerance, &mut corners);
    corners.push(points[last]);
    corners.dedup();

    let sides: Vec<(f64, f64)> = (corners.windows(2))
        .map(|pair| (distance(pair[0], pair[1]), bearing(pair[0], pair[1])))
        .collect();
    // The turn at each corner, with none at the ends.
    let inner_turns = sides.windows(2).map(|pair| wrapped(pair[1].1 - pair[0].1));
    let turns: Vec<f64> = [0.0].into_iter().chain(inner_turns).chain([0.0]).collect();
    // How much of the sides beside a corner its arc takes.
    let taken = |corner: usize| {
        if turns[corner].abs() < NEGLIGIBLE {
            return 0.0;
        }
        let share = |side: usize| {
            sides[side].0
                / if side == 0 || side + 1 == sides.len() {
                    1.0
                } else {
                    2.0
                }
        };
        let within_tolerance = 2.0 * tolerance / (turns[corner].abs() / 4.0).tan();
        share(corner - 1).min(share(corner)).min(within_tolerance)
    };

    let mut pieces = vec![(0.0, wrapped(sides[0].1 - ends[0].heading))];
    for (side, &(length, _)) in sides.iter().enumerate() {
        pieces.push((length - taken(side) - taken(side + 1), 0.0));
        let (turn, tangent) = (turns[side + 1], taken(side + 1));
        let travel = if tangent > 0.0 {
            tangent * turn / (turn / 2.0).tan()
        } else {
            0.0
        };
        pieces.push((travel, turn));
    }
    pieces.push((0.0, wrapped(ends[1].heading - sides[sides.len() - 1].1)));

    let (mut pose, mut motions) = (ends[0], Vec::new());
    for (travel, turn) in pieces {
        let motion = Motion::new(pose, travel, turn);
        pose = motion.end();
        motions.extend((travel > NEGLIGIBLE || turn.abs() > 1e-7).then_some(motion));
    }
    motions
}

pub(super) fn bearing(from: Point, to: Point) -> f64 {
    angle_of(between(from, to))
}

/// The Douglas-Peucker algorithm. Appends the points that stay, but for the first.
fn simplify(points: &[Point], tolerance: f64, kept: &mut Vec<Point>) {
    let (mut first, mut ends) = (0, vec![points.len() - 1]);
    while let Some(&last) = ends.last() {
        let apart =
            |index: usize| side_distance_squared(points[index], points[first], points[last]);
        match (first + 1..last).max_by(|&a, &b| apart(a).total_cmp(&apart(b))) {
            Some(farthest) if apart(farthest) > tolerance * tolerance => ends.push(farthest),
            _ => {
                kept.push(points[last]);
                first = last;
                ends.pop();
            }
        }
    }
}
