//! The nearest few of many points, from a grid of buckets.

use crate::geometry::polygon::box_round;
use crate::geometry::{Point, distance_squared};

pub(super) struct Neighbours {
    points: Vec<Point>,
    low: Point,
    side: f64,
    size: [usize; 2],
    buckets: Vec<Vec<usize>>,
}

impl Neighbours {
    /// There is at least one point.
    pub(super) fn new(points: Vec<Point>) -> Self {
        let ([low, high], count) = (box_round(points.iter().copied()), points.len() as f64);
        let extent = high - low;
        let side = (2.0 * (extent.product() / count).sqrt())
            .max(extent.max() / count)
            .max(1e-6);
        let size = [extent.x, extent.y].map(|length| (length / side) as usize + 1);
        let buckets = vec![Vec::new(); size[0] * size[1]];
        let mut grid = Self {
            points,
            low,
            side,
            size,
            buckets,
        };
        for index in 0..grid.points.len() {
            let [x, y] = grid.bucket_of(grid.points[index]);
            grid.buckets[y * size[0] + x].push(index);
        }
        grid
    }

    pub(super) fn nearest(&self, point: Point, count: usize) -> Vec<usize> {
        let ([x, y], [columns, rows]) = (self.bucket_of(point), self.size);
        let squared = |index: &usize| distance_squared(point, self.points[*index]);
        let mut reach = 1;
        loop {
            let around =
                |at: usize, size: usize| at.saturating_sub(reach)..size.min(at + reach + 1);
            let buckets =
                around(y, rows).flat_map(|y| around(x, columns).map(move |x| y * columns + x));
            let mut found =
                Vec::from_iter(buckets.flat_map(|bucket| &self.buckets[bucket]).copied());
            found.sort_by(|a, b| squared(a).total_cmp(&squared(b)));
            found.truncate(count);
            let is_sure = |last| squared(last) <= (reach as f64 * self.side).powi(2);
            if found.get(count - 1).is_some_and(is_sure) || reach >= columns.max(rows) {
                return found;
            }
            reach *= 2;
        }
    }

    fn bucket_of(&self, point: Point) -> [usize; 2] {
        [0, 1].map(|axis| {
            (((point[axis] - self.low[axis]) / self.side) as usize).min(self.size[axis] - 1)
        })
    }
}
