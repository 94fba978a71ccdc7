//! Parts of lines and arcs.

use std::f64::consts::TAU;

use super::segment::Segment;
use crate::geometry::{Point, angle_of, between, dot};

/// The part between two fractions of the way along. `None` if nothing is left.
pub(crate) fn part(segment: &Segment, from: f64, to: f64) -> Option<Segment> {
    match *segment {
        Segment::Line { .. } => Segment::line(segment.point_at(from), segment.point_at(to)),
        Segment::Arc {
            centre,
            radius,
            start_angle,
            sweep,
        } => (to > from).then_some(Segment::Arc {
            centre,
            radius,
            start_angle: start_angle + from * sweep,
            sweep: (to - from) * sweep,
        }),
    }
}

/// What comes before the point that is `length` along the segments, and what after.
pub(crate) fn split(segments: &[Segment], mut length: f64) -> [Vec<Segment>; 2] {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for segment in segments {
        let fraction = (length / segment.length()).clamp(0.0, 1.0);
        before.extend(part(segment, 0.0, fraction));
        after.extend(part(segment, fraction, 1.0));
        length -= segment.length();
    }
    [before, after]
}

/// How far along the segment a point of its line or circle is. Outside 0 to 1 if it is not on it.
pub(crate) fn fraction_at(segment: &Segment, point: Point) -> f64 {
    match *segment {
        Segment::Line { from, to } => {
            let along = between(from, to);
            dot(along, between(from, point)) / dot(along, along)
        }
        Segment::Arc {
            centre,
            start_angle,
            sweep,
            ..
        } => {
            let turn = angle_of(between(centre, point)) - start_angle;
            (turn * sweep.signum()).rem_euclid(TAU) / sweep.abs()
        }
    }
}

/// The point that is `length` along the segments, or their end. `None` without segments.
pub(crate) fn point_along(segments: &[Segment], mut length: f64) -> Option<Point> {
    for segment in segments {
        if length < segment.length() {
            return Some(segment.point_at(length / segment.length()));
        }
        length -= segment.length();
    }
    segments.last().map(|segment| segment.point_at(1.0))
}
