//! Arcs that join points with given headings.

use super::segment::Segment;
use crate::geometry::{Point, Vector, advance, angle_of, between, cross, distance, dot, left_of};

/// A turn of less than this many radians is none.
pub(crate) const STRAIGHT: f64 = 1e-6;

pub(crate) fn angle(from: Vector, to: Vector) -> f64 {
    cross(from, to).atan2(dot(from, to))
}

/// The arc, or the line, that leaves `from` along the unit vector and ends at `to`.
pub(crate) fn arc_to(from: Point, heading: Vector, to: Point) -> Option<Segment> {
    let half = angle(heading, between(from, to));
    if half.abs() < STRAIGHT {
        return Segment::line(from, to);
    }
    let offset = distance(from, to) / (2.0 * half.sin());
    let centre = advance(from, left_of(heading), offset);
    Some(Segment::Arc {
        centre,
        radius: offset.abs(),
        start_angle: angle_of(between(centre, from)),
        sweep: 2.0 * half,
    })
}

pub(crate) fn reversed(segment: Segment) -> Segment {
    match segment {
        Segment::Line { from, to } => Segment::Line { from: to, to: from },
        Segment::Arc {
            centre,
            radius,
            start_angle,
            sweep,
        } => Segment::Arc {
            centre,
            radius,
            start_angle: start_angle + sweep,
            sweep: -sweep,
        },
    }
}

/// Two arcs with equally long tangents that join two points with their unit headings.
pub(crate) fn biarc((a, at_a): (Point, Vector), (b, at_b): (Point, Vector)) -> Vec<Segment> {
    let (span, spread) = (between(a, b), 2.0 * (1.0 - dot(at_a, at_b)));
    let (along, squared) = (dot(span, at_a + at_b), dot(span, span));
    let tangent = squared / (along + (along * along + spread * squared).sqrt());
    if !tangent.is_finite() {
        return Vec::new();
    }
    let joint = nalgebra::center(&advance(a, at_a, tangent), &advance(b, at_b, -tangent));
    let halves = [
        arc_to(a, at_a, joint),
        arc_to(b, -at_b, joint).map(reversed),
    ];
    halves.into_iter().flatten().collect()
}
