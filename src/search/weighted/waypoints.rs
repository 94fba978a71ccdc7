//! A path as the points and circles that it bends at.

use std::f64::consts::TAU;

use super::border_segments::BorderSegmentId;
use super::label::{Label, Location};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, Vector, angle_of};
use crate::path::Segment;

#[derive(Clone, Copy, Debug)]
pub(super) struct Waypoint {
    pub(super) pivot: Pivot,
    /// The border segment that it may slide along.
    pub(super) border_segment: Option<BorderSegmentId>,
}

impl Waypoint {
    pub(super) fn of(label: &Label) -> Self {
        let border_segment = match label.location {
            Location::BorderSegment { border_segment, .. } => Some(border_segment),
            _ => None,
        };
        let pivot = label.pivot;
        Self {
            pivot,
            border_segment,
        }
    }
}

pub(super) fn reverse(waypoints: &mut [Waypoint]) {
    waypoints.reverse();
    for waypoint in waypoints {
        waypoint.pivot.offset = -waypoint.pivot.offset;
    }
}

/// The lines between the waypoints and the arcs round the inner ones. A turn the wrong way by less
/// than `error` is none. Fails if two circles leave no room between them.
pub(super) fn segments(waypoints: &[Waypoint], error: f64, out: &mut Vec<Segment>) -> Option<()> {
    out.clear();
    let mut arrival: Option<(Point, Vector)> = None;
    for pair in waypoints.windows(2) {
        let (from, to) = (pair[0].pivot, pair[1].pivot);
        if from.squeezes(&to) {
            return None;
        }
        let line = Tangent::between(from, to);
        let mut begins = arrival.map_or(line.from, |(point, _)| point);
        if let Some((_, heading)) = arrival.filter(|_| from.offset != 0.0) {
            let (before, after) = (angle_of(heading), angle_of(line.heading));
            let sweep = (from.offset.signum() * (after - before)).rem_euclid(TAU);
            if let Some(arc) = Segment::turn(from, before, sweep).filter(|_| sweep < TAU - error) {
                out.push(arc);
                begins = line.from;
            }
        }
        let ends = to.touched_at(line.heading);
        out.extend(Segment::line(begins, ends));
        arrival = Some((ends, line.heading));
    }
    Some(())
}
