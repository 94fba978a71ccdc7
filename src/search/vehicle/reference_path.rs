//! A heuristic that leads along one given route: the cheapest among zones, a wider one, or a kept one.

use super::estimate::{Estimate, aim_along};
use crate::geometry::{Point, advance, between, distance, left_of, nearest_on_segment};
use crate::path::{Segment, length_of};
use crate::search::weighted::Regions;

/// How many points to either side of the last answer are looked at.
const WINDOW: usize = 8;

/// A polyline of short steps, with the cost up to each point.
#[derive(Clone, Debug)]
pub(crate) struct ReferencePath {
    points: Vec<Point>,
    costs: Vec<f64>,
}

impl ReferencePath {
    /// `None` for a route of no length. Steps are at most `step` long, unless that makes too many.
    pub(crate) fn new(route: &[Segment], step: f64, regions: Option<&Regions>) -> Option<Self> {
        const MOST_STEPS: f64 = 1e5;
        let step = step.max(length_of(route) / MOST_STEPS);
        let mut points = vec![route.first()?.point_at(0.0)];
        for segment in route {
            let count = (4.0 * segment.length() / step).ceil() as usize;
            for point in (1..=count).map(|part| segment.point_at(part as f64 / count as f64)) {
                if distance(points[points.len() - 1], point) >= 0.75 * step {
                    points.push(point);
                }
            }
        }
        points.push(route.last()?.point_at(1.0));
        let mut costs = vec![0.0];
        for pair in points.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            // A chord beside a border may stray into a zone that the route only touches.
            let weight = regions.map_or(1.0, |regions| least_weight_near(regions, [from, to]));
            costs.push(costs[costs.len() - 1] + weight * distance(from, to));
        }
        Some(Self { points, costs })
    }

    pub(super) fn reversed(&self) -> Self {
        let total = self.costs[self.costs.len() - 1];
        Self {
            points: self.points.iter().rev().copied().collect(),
            costs: self.costs.iter().rev().map(|cost| total - cost).collect(),
        }
    }

    /// For a point near the step `mark`. It aims `look_ahead` along the track.
    pub(super) fn estimate(&self, mark: u32, point: Point, look_ahead: f64) -> Estimate {
        let last = self.points.len() - 1;
        let foot_on =
            |step: usize| nearest_on_segment(point, self.points[step], self.points[step + 1]);
        let steps = (mark as usize).saturating_sub(WINDOW)..(mark as usize + WINDOW).min(last);
        let (step, aside) = steps
            .map(|step| (step, distance(point, foot_on(step))))
            .fold((0, f64::INFINITY), |best, next| {
                if next.1 <= best.1 { next } else { best }
            });
        let (foot, end) = (foot_on(step), self.points[step + 1]);
        let length = distance(self.points[step], end);
        let weight = if length > 0.0 {
            (self.costs[step + 1] - self.costs[step]) / length
        } else {
            1.0
        };
        Estimate {
            rest: self.costs[last] - self.costs[step + 1] + weight * (distance(foot, end) + aside),
            aim: aim_along(foot, self.points[step + 1..].iter().copied(), look_ahead),
            weight,
            sees_root: (step + WINDOW >= last).then_some(0),
            bottleneck: None,
            mark: step as u32,
        }
    }
}

fn least_weight_near(regions: &Regions, [from, to]: [Point; 2]) -> f64 {
    let (middle, aside) = (nalgebra::center(&from, &to), left_of(between(from, to)));
    [-0.2, 0.2]
        .map(|share| regions.rule_at(advance(middle, aside, share)).weight)
        .into_iter()
        .fold(f64::INFINITY, f64::min)
}
