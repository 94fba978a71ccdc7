//! Replaces a path's arcs by corners, at which its tangents meet.

use super::floor::Floor;
use crate::geometry::{Point, Vector, advance, between, cross, direction_at, distance, dot};
use crate::path::Segment;
use crate::search::space::MeshPoint;

/// Radians between the tangents that are tried on an arc.
const STEP: f64 = 0.05;
/// The most that one corner turns, in radians.
const SHARPEST: f64 = 2.1;

/// A line of the path, or one point of an arc.
struct TangentLine {
    ends: [Point; 2],
    /// The length of the path up to each end.
    along: [f64; 2],
    heading: Vector,
    /// The angle that the path has turned up to here, either way.
    turned: f64,
}

/// The corners of a polyline from `start` that follows the path, and is at most `excess` longer at
/// each of them. It ends early if a gap has no room for a corner.
pub(super) fn corners(
    floor: &mut Floor,
    start: MeshPoint,
    path: &[Segment],
    excess: f64,
) -> Vec<MeshPoint> {
    let lines = tangent_lines(path);
    let (mut corners, mut rest) = (Vec::new(), &lines[..]);
    while let [line, later @ ..] = rest {
        let from = corners.last().copied().unwrap_or(start);
        let in_reach = later.partition_point(|other| other.turned - line.turned <= SHARPEST);
        let mut tried = later.iter().enumerate().take(in_reach.max(1)).rev();
        let Some((index, corner)) = tried.find_map(|(index, other)| {
            let corner = floor.place(meeting(line, other, excess)?)?;
            (floor.sees(from, corner.point) && floor.sees(corner, other.ends[1]))
                .then_some((index, corner))
        }) else {
            break;
        };
        corners.push(corner);
        rest = &later[index..];
    }
    corners
}

/// Where two lines meet, if the way by there is at most `excess` longer than the path.
fn meeting(first: &TangentLine, second: &TangentLine, excess: f64) -> Option<Point> {
    let (from, to) = (first.ends[1], second.ends[0]);
    let ahead = cross(between(from, to), second.heading) / cross(first.heading, second.heading);
    let corner = advance(from, first.heading, ahead);
    let length = distance(from, corner) + distance(corner, to);
    (length <= second.along[0] - first.along[1] + excess).then_some(corner)
}

fn tangent_lines(path: &[Segment]) -> Vec<TangentLine> {
    let (mut lines, mut before) = (Vec::<TangentLine>::new(), 0.0);
    for segment in path {
        let spans = match *segment {
            Segment::Line { .. } => vec![[0.0, 1.0]],
            Segment::Arc { sweep, .. } => {
                let steps = (sweep.abs() / STEP).ceil().max(1.0);
                (0..=steps as u32)
                    .map(|step| [f64::from(step) / steps; 2])
                    .collect()
            }
        };
        for span in spans {
            let ends = span.map(|fraction| segment.point_at(fraction));
            let along = span.map(|fraction| before + fraction * segment.length());
            let heading = direction_at(segment.heading_at(span[0]));
            let turn = |last: &TangentLine| {
                cross(last.heading, heading)
                    .abs()
                    .atan2(dot(last.heading, heading))
            };
            match lines.last_mut() {
                Some(last) if turn(last) < 1e-9 => {
                    (last.ends[1], last.along[1]) = (ends[1], along[1])
                }
                last => {
                    let turned = last.map_or(0.0, |last| last.turned + turn(last));
                    lines.push(TangentLine {
                        ends,
                        along,
                        heading,
                        turned,
                    });
                }
            }
        }
        before += segment.length();
    }
    lines
}
