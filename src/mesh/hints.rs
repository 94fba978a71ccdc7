//! A bucket grid for point location. It names a triangle near any point, and a short walk does the
//! rest.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::half_edge::TriangleId;
use crate::geometry::Point;

/// Where in a bucket its centre is. Just off the middle, so that no grid's corners fall on it: each
/// side at such a vertex would round its own way, and the triangles would disagree about the bucket.
const CENTRE: f64 = 0.499_271_828_182_845_9;

/// Buckets over the map, each with the triangle under its centre.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    pub(super) lattice: Lattice,
    pub(crate) triangles: Vec<TriangleId>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lattice {
    pub(super) window: [Point; 2],
    buckets_per_metre: [f64; 2],
    pub(super) size: [usize; 2],
}

impl Lattice {
    /// The point in buckets from the lower-left corner.
    #[inline(always)]
    pub(super) fn scale(&self, point: Point) -> [f64; 2] {
        let ([low, _], [across, up]) = (self.window, self.buckets_per_metre);
        [(point.x - low.x) * across, (point.y - low.y) * up]
    }

    /// The first column beyond where a rising side, in buckets, crosses the middle of a row.
    #[inline(always)]
    pub(super) fn column(&self, row: usize, from: [f64; 2], to: [f64; 2]) -> usize {
        let share = (row as f64 + CENTRE - from[1]) / (to[1] - from[1]);
        first_beyond(from[0] + share * (to[0] - from[0]), self.size[0])
    }
}

/// The first of `count` rows or columns whose centres lie beyond a place.
#[inline(always)]
pub(super) fn first_beyond(at: f64, count: usize) -> usize {
    ((at + (1.0 - CENTRE)) as u32 as usize).min(count)
}

impl Hints {
    /// About one bucket for four triangles, over a box inside the hull. They are yet to be filled.
    pub(super) fn over(window: [Point; 2], triangles: usize) -> Self {
        let (extent, count) = (window[1] - window[0], (triangles / 4 + 1) as f64);
        let side = (extent.x * extent.y / count)
            .sqrt()
            .max(extent.max() / count);
        let size = [extent.x, extent.y].map(|length| ((length / side) as usize).max(1));
        let buckets_per_metre = [0, 1].map(|axis| size[axis] as f64 / extent[axis]);
        Self {
            lattice: Lattice {
                window,
                buckets_per_metre,
                size,
            },
            triangles: vec![0; size[0] * size[1]],
        }
    }

    #[inline]
    pub(super) fn near(&self, point: Point) -> TriangleId {
        let ([x, y], [columns, rows]) = (self.lattice.scale(point), self.lattice.size);
        self.triangles[(y as usize).min(rows - 1) * columns + (x as usize).min(columns - 1)]
    }

    /// Gives a triangle the buckets whose centres it holds, and lists them. Neighbours work out
    /// their common side alike, so no centre falls between them.
    #[inline]
    pub(super) fn claim(
        &mut self,
        triangle: TriangleId,
        [a, b, c]: [Point; 3],
        claimed: &mut Vec<Range<u32>>,
    ) {
        let (lattice, [columns, rows]) = (&self.lattice, self.lattice.size);
        let [a, b, c] = [lattice.scale(a), lattice.scale(b), lattice.scale(c)];
        let rising = |a: [f64; 2], b: [f64; 2]| select_unpredictable(a[1] <= b[1], (a, b), (b, a));
        let (low, high) = rising(a, b);
        let (middle, high) = rising(high, c);
        let (low, middle) = rising(low, middle);
        let turning_row = first_beyond(middle[1], rows);
        for row in first_beyond(low[1], rows)..first_beyond(high[1], rows) {
            let (from, to) = select_unpredictable(row < turning_row, (low, middle), (middle, high));
            let (long, short) = (
                lattice.column(row, low, high),
                lattice.column(row, from, to),
            );
            let (from, to) = (
                row * columns + long.min(short),
                row * columns + long.max(short),
            );
            // Most rows of a narrow triangle have one bucket or none, which takes no branch.
            let (count, last) = (claimed.len(), self.triangles.len() - 1);
            claimed.push(from as u32..to as u32);
            claimed.truncate(count + usize::from(from < to));
            let first = &mut self.triangles[from.min(last)];
            *first = select_unpredictable(from < to, triangle, *first);
            if from + 1 < to {
                self.triangles[from..to].fill(triangle);
            }
        }
    }
}
