//! A way as the points and circles that it bends at.

use std::f64::consts::TAU;

use super::gates::GateId;
use super::label::{Label, Spot};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, Vector, angle_of};
use crate::path::Segment;

#[derive(Clone, Copy, Debug)]
pub(super) struct Knot {
    pub(super) pivot: Pivot,
    /// The gate that it may slide along.
    pub(super) gate: Option<GateId>,
}

impl Knot {
    pub(super) fn of(label: &Label) -> Self {
        let gate = match label.spot {
            Spot::Gate { gate, .. } => Some(gate),
            _ => None,
        };
        let pivot = label.pivot;
        Self { pivot, gate }
    }
}

pub(super) fn reverse(knots: &mut [Knot]) {
    knots.reverse();
    for knot in knots {
        knot.pivot.offset = -knot.pivot.offset;
    }
}

/// The lines between the knots and the arcs round the inner ones. A turn the wrong way by less
/// than `error` is none. Fails if two circles leave no room between them.
pub(super) fn segments(knots: &[Knot], error: f64, out: &mut Vec<Segment>) -> Option<()> {
    out.clear();
    let mut arrival: Option<(Point, Vector)> = None;
    for pair in knots.windows(2) {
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
