//! Slides a path's corners along their border segments to where Snell's law holds, and drops
//! needless ones. Each change is measured, so the path stays safe and lawful.

use super::border_segments::{BorderSegment, BorderSegments};
use super::circle::angle_error;
use super::label::PassQuery;
use super::regions::Rule;
use super::waypoints::{self, Waypoint};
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
    pub(super) query: PassQuery<'a>,
    pub(super) border_segments: &'a BorderSegments,
    pub(super) probe: &'a mut Probe,
    pub(super) segments: Vec<Segment>,
}

impl Polisher<'_> {
    /// The waypoints run with the robot. `None` if the path that they stand for fails a last check.
    pub(super) fn polished(
        mut self,
        mut waypoints: Vec<Waypoint>,
        deadline: &Deadline,
    ) -> Result<Option<(Vec<Segment>, f64)>, PlanError> {
        drop_collinear(&mut waypoints);
        for round in 0..MOST_ROUNDS {
            deadline.check()?;
            let (mut index, mut has_changed) = (1, false);
            while index + 1 < waypoints.len() {
                let is_dropped = round % 2 == 0 && self.try_drop(&mut waypoints, index);
                has_changed |= is_dropped || self.try_slide(&mut waypoints, index);
                index += usize::from(!is_dropped);
            }
            if !has_changed && round % 2 == 0 {
                break;
            }
        }
        let cost = self.cost(&waypoints).filter(|_| self.is_clear());
        Ok(cost.map(|cost| (self.segments, cost)))
    }

    fn try_drop(&mut self, waypoints: &mut Vec<Waypoint>, index: usize) -> bool {
        // A path that rolls across a border has a waypoint there, and the same circle on either hand.
        let [before, after] = [index - 1, index + 1].map(|index| waypoints[index].pivot);
        let is_on_arc =
            before.offset != 0.0 && (before.centre, before.offset) == (after.centre, after.offset);
        self.try_replace(waypoints, index..index + 1 + usize::from(is_on_arc), None)
    }

    fn try_slide(&mut self, waypoints: &mut Vec<Waypoint>, index: usize) -> bool {
        let waypoint = waypoints[index];
        let Some(border_segment) = waypoint
            .border_segment
            .map(|border_segment| self.border_segments[border_segment])
        else {
            return false;
        };
        let from = Tangent::between(waypoints[index - 1].pivot, waypoint.pivot).from;
        let onwards = Tangent::between(waypoint.pivot, waypoints[index + 1].pivot);
        let to = waypoints[index + 1].pivot.touched_at(onwards.heading);
        let at = border_segment.place_of(waypoint.pivot.centre);
        let Some(best) = best_place(&border_segment, from, at, to) else {
            return false;
        };
        [1.0, 0.4].into_iter().any(|share| {
            let pivot = Pivot::point(border_segment.point(at + share * (best - at)));
            self.try_replace(
                waypoints,
                index..index + 1,
                Some(Waypoint { pivot, ..waypoint }),
            )
        })
    }

    /// Makes the change if the path is then no costlier, and clear.
    fn try_replace(
        &mut self,
        waypoints: &mut Vec<Waypoint>,
        old: std::ops::Range<usize>,
        new: Option<Waypoint>,
    ) -> bool {
        // An arc next to the change depends on the waypoint beyond it.
        let reach = |index: usize| 1 + usize::from(waypoints[index].pivot.offset != 0.0);
        let (first, end) = (old.start - reach(old.start - 1), old.end + reach(old.end));
        let changed = [
            &waypoints[first..old.start],
            new.as_slice(),
            &waypoints[old.end..end],
        ]
        .concat();
        let before = self.cost(&waypoints[first..end]).unwrap_or(f64::INFINITY);
        let is_better = self
            .cost(&changed)
            .is_some_and(|cost| cost <= before * (1.0 + 1e-7))
            && self.is_clear();
        if is_better {
            waypoints.splice(old, new);
        }
        is_better
    }

    /// Leaves the waypoints' lines and arcs in `segments`.
    fn cost(&mut self, waypoints: &[Waypoint]) -> Option<f64> {
        waypoints::segments(
            waypoints,
            2.0 * angle_error(&self.query.space),
            &mut self.segments,
        )?;
        self.query.regions.total_cost(&self.segments)
    }

    fn is_clear(&mut self) -> bool {
        let safe = self.query.space.safe_distance();
        self.probe
            .path_clearance(&self.query.space, &self.segments, safe)
            >= safe
            && (self.query.passes.is_none() || self.query.admits(&polyline_of(&self.segments)))
    }
}

/// Of the waypoints in a row on one border segment, the first and the last are enough.
fn drop_collinear(waypoints: &mut Vec<Waypoint>) {
    let border_segments: Vec<_> = waypoints
        .iter()
        .map(|waypoint| waypoint.border_segment)
        .collect();
    let is_inner = |index: usize| {
        border_segments[index].is_some()
            && border_segments[index - 1..=index + 1] == [border_segments[index]; 3]
    };
    let mut indices = 0..;
    waypoints.retain(|_| !indices.next().is_some_and(is_inner));
}

/// The lawful place of least cost for a path that now crosses the border segment `at`, if it gains
/// enough.
fn best_place(border_segment: &BorderSegment, from: Point, at: f64, to: Point) -> Option<f64> {
    let mut span = border_segment.span;
    // `way` is 1 for the line that ends at the border segment, and -1 for the one that begins there.
    let weights = [(from, 1.0), (to, -1.0)].map(|(end, way)| {
        let outwards = scaled(
            between(border_segment.point(at), end),
            1.0 / distance(border_segment.point(at), end),
        );
        let heading = scaled(outwards, -way);
        let is_cheaper = |a: &Rule, b: &Rule| a.price(heading) <= b.price(heading);
        let along = usize::from(!is_cheaper(
            &border_segment.rules[0],
            &border_segment.rules[1],
        ));
        let rule = border_segment.rules[border_segment.side_ahead(outwards).unwrap_or(along)];
        let slope = way * dot(rule.flow, border_segment.border.heading);
        let square = -way * dot(rule.flow, between(end, border_segment.border.from)) / slope;
        if slope > 1e-4 {
            span[0] = span[0].max(square.min(at));
        } else if slope < -1e-4 {
            span[1] = span[1].min(square.max(at));
        }
        rule.weight
    });
    let ends = [from, to].map(|end| border_segment.border.coordinates(end));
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
