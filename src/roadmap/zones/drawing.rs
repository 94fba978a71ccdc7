//! The regions in world coordinates, for pictures and markers.

use crate::geometry::{Point, Vector, advance, direction_at, left_of};
use crate::roadmap::snapshot::Roadmap;

/// The most arrows in one zone's box, along and across.
const MOST_ARROWS: f64 = 40.0;

impl Roadmap {
    /// The triangles whose weight is not 1, and that weight. They do not overlap.
    pub(crate) fn zone_triangles(&self) -> impl Iterator<Item = ([Point; 3], f64)> {
        let triangles = self.regions().into_iter();
        (triangles.flat_map(|regions| regions.ruled_triangles()))
            .filter(|(_, rule)| rule.weight != 1.0)
            .map(|(corners, rule)| (corners.map(|corner| self.frame() * corner), rule.weight))
    }

    /// The tails and tips of arrows, about `spacing` apart, in free space where a direction holds.
    pub(crate) fn zone_arrows(&self, spacing: f64) -> Vec<[Point; 2]> {
        let (Some(regions), frame) = (self.regions(), self.frame()) else {
            return Vec::new();
        };
        let mut arrows = Vec::new();
        for zone in self.zones().iter().filter(|zone| !zone.keepout) {
            let Some(flow) = zone.direction.map(direction_at) else {
                continue;
            };
            let holds = |world: Point| {
                let local = frame.inverse_transform_point(&world);
                let triangle = self.mesh().locate(local);
                triangle.is_some_and(|triangle| self.mesh().free[triangle as usize])
                    && (frame * regions.rule_at(local).flow - flow).norm() < 1e-9
            };
            // The middles of equal parts of what the zone and the map span along an axis.
            let places = |axis: Vector| {
                let span = |points: &[Point]| {
                    let values = points.iter().map(|point| point.coords.dot(&axis));
                    values.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)))
                };
                let [a, b] = self.bounds();
                let map = span(&[a, b, Point::new(a.x, b.y), Point::new(b.x, a.y)]);
                let own = span(&zone.polygon);
                let (low, size) = (own.0.max(map.0), own.1.min(map.1) - own.0.max(map.0));
                let count = (size / spacing).round().clamp(1.0, MOST_ARROWS);
                let middles =
                    (0..count as usize).map(move |n| low + size * (n as f64 + 0.5) / count);
                (middles, size / count)
            };
            let ((alongs, step), (acrosses, _)) = (places(flow), places(left_of(flow)));
            let half = 0.25 * step.min(spacing);
            for along in alongs {
                for across in acrosses.clone() {
                    let middle = Point::from(flow * along + left_of(flow) * across);
                    let arrow = [-half, half].map(|offset| advance(middle, flow, offset));
                    arrows.extend(arrow.into_iter().all(holds).then_some(arrow));
                }
            }
        }
        arrows
    }
}
