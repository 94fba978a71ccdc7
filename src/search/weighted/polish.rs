//! Slides a way's corners along their gates to where Snell's law holds, and drops needless ones.
//! Each change is measured, so the way stays safe and lawful.

use super::circle::angle_error;
use super::gates::{Gate, Gates};
use super::knots::{self, Knot};
use super::label::Course;
use super::regions::Rule;
use crate::error::PlanError;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, between, distance, dot, scaled};
use crate::path::{Segment, polyline_of};
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;

const MOST_ROUNDS: usize = 6;
/// A slide that gains less than this share of the two lines' cost is not tried.
const LEAST_GAIN: f64 = 1e-6;

pub(super) struct Polisher<'a> {
    pub(super) course: Course<'a>,
    pub(super) gates: &'a Gates,
    pub(super) probe: &'a mut Probe,
    pub(super) segments: Vec<Segment>,
}

impl Polisher<'_> {
    /// The knots run with the robot. `None` if the way that they stand for fails a last check.
    pub(super) fn polished(
        mut self,
        mut knots: Vec<Knot>,
        deadline: &Deadline,
    ) -> Result<Option<(Vec<Segment>, f64)>, PlanError> {
        drop_collinear(&mut knots);
        for round in 0..MOST_ROUNDS {
            deadline.check()?;
            let (mut index, mut has_changed) = (1, false);
            while index + 1 < knots.len() {
                let is_dropped = round % 2 == 0 && self.try_drop(&mut knots, index);
                has_changed |= is_dropped || self.try_slide(&mut knots, index);
                index += usize::from(!is_dropped);
            }
            if !has_changed && round % 2 == 0 {
                break;
            }
        }
        let cost = self.cost(&knots).filter(|_| self.is_clear());
        Ok(cost.map(|cost| (self.segments, cost)))
    }

    fn try_drop(&mut self, knots: &mut Vec<Knot>, index: usize) -> bool {
        // A way that rolls across a border has a knot there, and the same circle on either hand.
        let [before, after] = [index - 1, index + 1].map(|index| knots[index].pivot);
        let is_on_arc =
            before.offset != 0.0 && (before.centre, before.offset) == (after.centre, after.offset);
        self.try_replace(knots, index..index + 1 + usize::from(is_on_arc), None)
    }

    fn try_slide(&mut self, knots: &mut Vec<Knot>, index: usize) -> bool {
        let knot = knots[index];
        let Some(gate) = knot.gate.map(|gate| self.gates[gate]) else {
            return false;
        };
        let from = Tangent::between(knots[index - 1].pivot, knot.pivot).from;
        let onwards = Tangent::between(knot.pivot, knots[index + 1].pivot);
        let to = knots[index + 1].pivot.touched_at(onwards.heading);
        let at = gate.place_of(knot.pivot.centre);
        let Some(best) = best_place(&gate, from, at, to) else {
            return false;
        };
        [1.0, 0.4].into_iter().any(|share| {
            let pivot = Pivot::point(gate.point(at + share * (best - at)));
            self.try_replace(knots, index..index + 1, Some(Knot { pivot, ..knot }))
        })
    }

    /// Makes the change if the way is then no dearer, and clear.
    fn try_replace(
        &mut self,
        knots: &mut Vec<Knot>,
        old: std::ops::Range<usize>,
        new: Option<Knot>,
    ) -> bool {
        // An arc next to the change depends on the knot beyond it.
        let reach = |index: usize| 1 + usize::from(knots[index].pivot.offset != 0.0);
        let (first, end) = (old.start - reach(old.start - 1), old.end + reach(old.end));
        let changed = [
            &knots[first..old.start],
            new.as_slice(),
            &knots[old.end..end],
        ]
        .concat();
        let before = self.cost(&knots[first..end]).unwrap_or(f64::INFINITY);
        let is_better = self
            .cost(&changed)
            .is_some_and(|cost| cost <= before * (1.0 + 1e-7))
            && self.is_clear();
        if is_better {
            knots.splice(old, new);
        }
        is_better
    }

    /// Leaves the knots' lines and arcs in `segments`.
    fn cost(&mut self, knots: &[Knot]) -> Option<f64> {
        knots::segments(
            knots,
            2.0 * angle_error(&self.course.space),
            &mut self.segments,
        )?;
        self.course.regions.total_cost(&self.segments)
    }

    fn is_clear(&mut self) -> bool {
        let safe = self.course.space.safe_distance();
        self.probe
            .path_clearance(&self.course.space, &self.segments, safe)
            >= safe
            && (self.course.passes.is_none() || self.course.admits(&polyline_of(&self.segments)))
    }
}

/// Of the knots in a row on one gate, the first and the last are enough.
fn drop_collinear(knots: &mut Vec<Knot>) {
    let gates: Vec<_> = knots.iter().map(|knot| knot.gate).collect();
    let is_inner =
        |index: usize| gates[index].is_some() && gates[index - 1..=index + 1] == [gates[index]; 3];
    let mut indices = 0..;
    knots.retain(|_| !indices.next().is_some_and(is_inner));
}

/// The lawful place of least cost for a way that now crosses the gate `at`, if it gains enough.
fn best_place(gate: &Gate, from: Point, at: f64, to: Point) -> Option<f64> {
    let mut span = gate.span;
    // `way` is 1 for the line that ends at the gate, and -1 for the one that begins there.
    let weights = [(from, 1.0), (to, -1.0)].map(|(end, way)| {
        let outwards = scaled(
            between(gate.point(at), end),
            1.0 / distance(gate.point(at), end),
        );
        let heading = scaled(outwards, -way);
        let is_cheaper = |a: &Rule, b: &Rule| a.price(heading) <= b.price(heading);
        let along = usize::from(!is_cheaper(&gate.rules[0], &gate.rules[1]));
        let rule = gate.rules[gate.side_ahead(outwards).unwrap_or(along)];
        let slope = way * dot(rule.flow, gate.border.heading);
        let square = -way * dot(rule.flow, between(end, gate.border.from)) / slope;
        if slope > 1e-4 {
            span[0] = span[0].max(square.min(at));
        } else if slope < -1e-4 {
            span[1] = span[1].min(square.max(at));
        }
        rule.weight
    });
    let ends = [from, to].map(|end| gate.border.coordinates(end));
    let sum = |term: &dyn Fn(Point) -> f64| weights[0] * term(ends[0]) + weights[1] * term(ends[1]);
    let apart = |at: f64, end: Point| distance(Point::new(at, 0.0), end);
    for _ in 0..32 {
        let middle = f64::midpoint(span[0], span[1]);
        let rises = sum(&|end| (middle - end.x) / apart(middle, end)) > 0.0;
        span[usize::from(rises)] = middle;
    }
    let cost = |at: f64| sum(&|end| apart(at, end));
    let best = f64::midpoint(span[0], span[1]);
    (cost(best) < (1.0 - LEAST_GAIN) * cost(at)).then_some(best)
}
