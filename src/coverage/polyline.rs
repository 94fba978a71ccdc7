//! From the outlines of regions to motions that the robot can drive.

use std::f64::consts::PI;

use super::robot::Robot;
use super::stroke::straight;
use crate::geometry::motion::Motion;
use crate::geometry::pose::wrapped;
use crate::geometry::region::Region;
use crate::geometry::{Point, orientation, side_distance_squared};

/// Motions in a row. `None` stands where the robot cannot follow the line.
pub(super) type Course = Vec<Option<Motion>>;

/// Douglas and Peucker's method, with a tolerance of its own for corners on the left and right.
pub(super) fn simplified(line: &[Point], [left, right]: [f64; 2]) -> Vec<Point> {
    let mut kept = Vec::new();
    let mut spans = Vec::from_iter((line.len() > 1).then(|| (0, line.len() - 1)));
    while let Some((first, last)) = spans.pop() {
        let (from, to) = (line[first], line[last]);
        let excess = |at: usize| {
            let is_left = orientation(from, to, line[at]) > 0.0;
            let tolerance = if is_left { left } else { right };
            (
                side_distance_squared(line[at], from, to).sqrt() / tolerance,
                at,
            )
        };
        match (first + 1..last)
            .map(excess)
            .max_by(|a, b| a.0.total_cmp(&b.0))
        {
            Some((excess, at)) if excess > 1.0 => spans.extend([(at, last), (first, at)]),
            _ => kept.push(from),
        }
    }
    kept.extend(line.last());
    kept.dedup();
    kept
}

/// What a round tool passes over along the tracks. They are simplified first, as offsetting finely
/// sampled arcs is slow. Pieces of a long track bound the time that simplifying takes.
pub(super) fn swept<'a>(tracks: impl IntoIterator<Item = &'a [Point]>, width: f64) -> Region {
    const PIECE: usize = 512;
    let pieces = tracks.into_iter().flat_map(|track| {
        let firsts = (0..track.len()).step_by(PIECE);
        firsts.map(move |first| &track[first..track.len().min(first + PIECE + 1)])
    });
    let lines = pieces.map(|piece| simplified(piece, [0.008 * width; 2]));
    Region::swept(&Vec::from_iter(lines), width)
}

/// Follows a line that has the obstacles on its right, at the distance `offset`. Bends round them
/// become arcs. Other corners are turns on the spot, or for a car its tightest arcs.
pub(super) fn follow(line: &[Point], offset: f64, robot: Robot) -> Course {
    let sides: Vec<Motion> = line
        .windows(2)
        .map(|pair| straight(pair[0], pair[1]))
        .collect();
    let (count, is_closed) = (sides.len(), line.first() == line.last());
    // Corner `i` lies before side `i`.
    let before = |corner: usize| sides[(corner + count - 1) % count];
    let turn_at = |corner: usize| wrapped(sides[corner].from.heading - before(corner).from.heading);
    let tangent = |corner: usize| {
        let turn = turn_at(corner);
        let per_radius = (turn.abs() / 2.0).tan();
        if corner == 0 && !is_closed {
            None
        } else if robot.is_car() {
            Some(robot.turning_radius * per_radius)
        } else if (-0.9 * PI..0.0).contains(&turn) {
            Some((offset * per_radius).min(sides[corner].travel.min(before(corner).travel) / 2.0))
        } else {
            Some(0.0)
        }
    };
    // How far before each corner its arc begins. A corner without room for its arc has none.
    let mut tangents: Vec<Option<f64>> = (0..count).map(tangent).collect();
    for (index, side) in sides.iter().enumerate() {
        let ends = [index, (index + 1) % count];
        while ends.iter().filter_map(|&end| tangents[end]).sum::<f64>() > side.travel {
            let longer = ends[usize::from(tangents[ends[1]] > tangents[ends[0]])];
            tangents[longer] = None;
        }
    }
    let mut course = Course::new();
    for (index, side) in sides.iter().enumerate() {
        let [lead, tail] = [index, (index + 1) % count].map(|end| tangents[end].unwrap_or(0.0));
        let (turn, previous) = (turn_at(index), before(index));
        let from = previous.pose_at(1.0 - lead / previous.travel);
        match tangents[index] {
            None => course.push(None),
            Some(_) if turn.abs() < 1e-9 || lead == 0.0 && robot.is_disc => {}
            Some(_) => course.push(Some(Motion::new(
                from,
                lead * turn / (turn / 2.0).tan(),
                turn,
            ))),
        }
        let rest = side.part(lead / side.travel, 1.0 - tail / side.travel);
        course.extend((rest.travel > 1e-9).then_some(Some(rest)));
    }
    course
}
