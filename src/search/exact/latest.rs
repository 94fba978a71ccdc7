//! The latest shortest way to a goal. The rest of it, from any of its points, is a shortest way too.

use crate::geometry::{Point, angle_of, between, distance, side_distance_squared, within_turn};
use crate::path::Segment;

/// What is left of a way from a point on it, if that has a bend.
pub(super) fn rest_from(way: &[Segment], point: Point, tolerance: f64) -> Option<Vec<Segment>> {
    let is_arc = |segment: &Segment| matches!(segment, Segment::Arc { .. });
    let last_bend = way.iter().rposition(is_arc)?;
    let mut parts = way[..=last_bend].iter().enumerate();
    let (index, rest) =
        parts.find_map(|(index, segment)| Some((index, rest_of(segment, point, tolerance)?)))?;
    let mut segments = Vec::with_capacity(way.len() - index);
    segments.push(rest);
    segments.extend_from_slice(&way[index + 1..]);
    Some(segments)
}

/// `None` also if nothing is left.
#[inline(always)]
fn rest_of(segment: &Segment, point: Point, tolerance: f64) -> Option<Segment> {
    match *segment {
        Segment::Line { from, to } => (side_distance_squared(point, from, to) <= tolerance.powi(2))
            .then(|| Segment::line(point, to))?,
        Segment::Arc {
            centre,
            radius,
            start_angle,
            sweep,
        } => {
            if (distance(centre, point) - radius).abs() > tolerance {
                return None;
            }
            let rolled =
                within_turn(sweep.signum() * (angle_of(between(centre, point)) - start_angle));
            (radius * (sweep.abs() - rolled) > tolerance).then(|| Segment::Arc {
                centre,
                radius,
                start_angle: start_angle + rolled.copysign(sweep),
                sweep: sweep - rolled.copysign(sweep),
            })
        }
    }
}

/// No point of the way is nearer to this one.
pub(super) fn least_distance(way: &[Segment], point: Point) -> f64 {
    let distances = way.iter().map(|segment| match *segment {
        Segment::Line { from, to } => side_distance_squared(point, from, to).sqrt(),
        Segment::Arc { centre, radius, .. } => distance(point, centre) - radius,
    });
    distances.fold(f64::INFINITY, f64::min)
}
