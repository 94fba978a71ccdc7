//! Finds the triangle under a point: a bucket names one nearby, and a short walk does the rest.

use super::{Mesh, NONE, TriangleId, next, previous, sides};
use crate::geometry::{Point, orientation};

/// Square buckets over the map, each with the triangle under its centre.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    pub(crate) low: Point,
    pub(crate) buckets_per_metre: f64,
    pub(crate) size: [usize; 2],
    pub(crate) triangles: Vec<TriangleId>,
}

impl Hints {
    #[inline]
    fn bucket(&self, point: Point) -> [usize; 2] {
        let index =
            |offset: f64, count: usize| ((offset * self.buckets_per_metre) as usize).min(count - 1);
        [
            index(point.x - self.low.x, self.size[0]),
            index(point.y - self.low.y, self.size[1]),
        ]
    }
}

impl Mesh {
    /// A triangle, free or not, that contains the point. `None` outside the hull.
    #[inline]
    pub(crate) fn locate(&self, point: Point) -> Option<TriangleId> {
        // The predicates overflow on larger values, and NaN is on no side of any line.
        if !(point.x.abs() < 1e100 && point.y.abs() < 1e100) {
            return None;
        }
        let [column, row] = self.hints.bucket(point);
        let hint = self.hints.triangles[row * self.hints.size[0] + column];
        self.walk(hint, point)
    }

    pub(crate) fn walk(&self, from: TriangleId, point: Point) -> Option<TriangleId> {
        // Hints go stale in the middle of an edit.
        let from = match self.is_used(from) {
            true => from,
            false => self.triangles().next()?,
        };
        let is_beyond = |edge| orientation(self.tail(edge), self.head(edge), point) < 0.0;
        let mut exit = sides(from).into_iter().find(|&edge| is_beyond(edge));
        let mut triangle = from;
        // With walls a fixed choice between two exits can lead in circles; a random one cannot.
        let mut coin = 1_u32;
        while let Some(edge) = exit {
            let entry = self.twin(edge);
            if entry == NONE {
                return None;
            }
            triangle = entry / 3;
            coin = coin.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let exits = match coin >> 31 {
                0 => [next(entry), previous(entry)],
                _ => [previous(entry), next(entry)],
            };
            exit = exits.into_iter().find(|&edge| is_beyond(edge));
        }
        Some(triangle)
    }

    /// Lays about one bucket for four triangles over a box inside the hull.
    pub(crate) fn build_hints(&mut self, [low, high]: [Point; 2]) {
        let (extent, count) = (high - low, (self.free.len() / 4 + 1) as f64);
        let side = (extent.x * extent.y / count)
            .sqrt()
            .max(extent.max() / count);
        let size = [extent.x, extent.y].map(|length| ((length / side) as usize).max(1));
        self.hints = Hints {
            low,
            buckets_per_metre: 1.0 / side,
            size,
            triangles: vec![0; size[0] * size[1]],
        };
        self.refresh_hints(|_| true);
    }

    /// Renews the buckets that name a stale triangle.
    pub(crate) fn refresh_hints(&mut self, is_stale: impl Fn(TriangleId) -> bool) {
        let Hints {
            low,
            size: [columns, rows],
            ..
        } = self.hints;
        let side = 1.0 / self.hints.buckets_per_metre;
        let mut near = self.triangles().next().unwrap_or(0);
        for row in 0..rows {
            for step in 0..columns {
                let column = if row % 2 == 0 {
                    step
                } else {
                    columns - 1 - step
                };
                let hint = self.hints.triangles[row * columns + column];
                if !is_stale(hint) {
                    near = hint;
                    continue;
                }
                let centre = Point::new(
                    low.x + (column as f64 + 0.5) * side,
                    low.y + (row as f64 + 0.5) * side,
                );
                near = self.walk(near, centre).unwrap_or(near);
                self.hints.triangles[row * columns + column] = near;
            }
        }
    }
}
