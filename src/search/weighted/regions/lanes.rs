//! Where a path goes against a direction, and what lies beside it.

use super::partition::Regions;
use crate::geometry::{Point, Vector, advance, distance, dot, left_of};
use crate::path::cut::part;
use crate::path::{Segment, length_of};

/// A point this many metres from a border is clearly on one side.
const ASIDE: f64 = 1e-5;
/// The cosine beyond which a direction runs against a heading, and does not merely cross it.
const OPPOSED: f64 = -0.5;
/// Paths are looked at in steps of this many metres, or in this many steps.
const STEP: f64 = 0.02;
const MOST_STEPS: f64 = 5000.0;

impl Regions {
    /// What a metre in this direction costs at a point, which on a border takes the better side.
    pub(crate) fn weight_along(&self, point: Point, heading: Vector) -> f64 {
        let rule = |aside| self.rule_at(advance(point, left_of(heading), aside));
        rule(ASIDE).price(heading).min(rule(-ASIDE).price(heading))
    }

    /// The share of a line after which it enters a region that weighs more, or that runs against
    /// the heading.
    pub(crate) fn first_worse(
        &self,
        [from, to]: [Point; 2],
        weight: f64,
        heading: Vector,
    ) -> Option<f64> {
        // A hair ahead too, so that the line does not run along a border.
        let ahead = |end| advance(end, heading, ASIDE / 7.0);
        let (length, mut begin) = (distance(from, to), 0.0);
        for (end, rule) in self.stretches(ahead(from), ahead(to)) {
            let is_worse = rule.weight > weight || dot(rule.flow, heading) < OPPOSED;
            if is_worse && (end - begin) * length > ASIDE {
                return Some(begin);
            }
            begin = end;
        }
        None
    }

    /// Where each stretch against a direction begins and ends, in metres along the segments. It may
    /// be a step longer than it is at either end.
    pub(crate) fn unlawful_stretches(&self, segments: &[Segment]) -> Vec<[f64; 2]> {
        let step = STEP.max(length_of(segments) / MOST_STEPS);
        let (mut stretches, mut station) = (Vec::<[f64; 2]>::new(), 0.0);
        for segment in segments {
            let count = match self.cost(segment) {
                Some(_) => 1.0,
                None => (segment.length() / step).ceil(),
            };
            let steps = (0..count as usize).map(|at| at as f64);
            for bit in steps.filter_map(|at| part(segment, at / count, (at + 1.0) / count)) {
                let end = station + bit.length();
                match stretches.last_mut() {
                    _ if self.cost(&bit).is_some() => {}
                    Some([_, last]) if station - *last < step => *last = end,
                    _ => stretches.push([station, end]),
                }
                station = end;
            }
        }
        stretches
    }
}
