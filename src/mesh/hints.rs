//! Names a triangle near any point, from which a short walk finds the one under it.

use super::half_edge::TriangleId;
use crate::geometry::Point;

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
    size: [usize; 2],
}

impl Lattice {
    /// The point in buckets from the lower-left corner.
    #[inline(always)]
    fn scale(&self, point: Point) -> [f64; 2] {
        let ([low, _], [across, up]) = (self.window, self.buckets_per_metre);
        [(point.x - low.x) * across, (point.y - low.y) * up]
    }
}

impl Hints {
    /// About one bucket for four triangles, over a box inside the hull. Each triangle must then
    /// [claim](Self::claim) its buckets.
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

    /// Gives a triangle the buckets whose centres it holds. Neighbours work out their common side
    /// alike, so no centre falls between them.
    #[inline]
    pub(super) fn claim(&mut self, triangle: TriangleId, [a, b, c]: [Point; 3]) {
        let (lattice, [columns, rows]) = (&self.lattice, self.lattice.size);
        let first_beyond = |at: f64, count: usize| ((at + 0.5) as u32 as usize).min(count);
        let [a, b, c] = [lattice.scale(a), lattice.scale(b), lattice.scale(c)];
        let rising = |a: [f64; 2], b: [f64; 2]| if a[1] <= b[1] { (a, b) } else { (b, a) };
        let (low, high) = rising(a, b);
        let (middle, high) = rising(high, c);
        let (low, middle) = rising(low, middle);
        let turning_row = first_beyond(middle[1], rows);
        for row in first_beyond(low[1], rows)..first_beyond(high[1], rows) {
            let column = |from: [f64; 2], to: [f64; 2]| {
                let share = (row as f64 + 0.5 - from[1]) / (to[1] - from[1]);
                first_beyond(from[0] + share * (to[0] - from[0]), columns)
            };
            let long = column(low, high);
            let short = if row < turning_row {
                column(low, middle)
            } else {
                column(middle, high)
            };
            self.triangles[row * columns..][long.min(short)..long.max(short)].fill(triangle);
        }
    }
}
