//! The tangents from the start. A start sees many corners and few matter, so they join the queue in
//! batches.

use crate::geometry::distance;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::search::learnt::{Graph, Web};
use crate::search::task::Task;

/// The first batch has keys up to this share above the least. Each further one spans four times more.
const FIRST_SPAN: f32 = 0.02;

#[derive(Debug, Default)]
pub(super) struct Approaches {
    knots: Vec<u32>,
    /// Each with a bound on the paths that begin on its circle, driven backwards.
    waiting: Vec<(f32, u32)>,
    span: f32,
    /// The least of those bounds.
    pub(super) least: f32,
}

impl Approaches {
    pub(super) fn gather(&mut self, task: &Task, web: &Web, graph: &Graph) {
        web.seen_from(task.start, &mut self.knots);
        (self.span, self.least) = (FIRST_SPAN, f32::INFINITY);
        self.waiting.clear();
        self.waiting.extend(self.knots.iter().map(|&knot| {
            let (pivot, ramp) = (web.pivot_back(knot), graph.ramps[knot as usize]);
            let tangent = Tangent::between(Pivot::point(task.start.point), pivot);
            let straight = distance(pivot.touched_at(tangent.heading), task.goal.point);
            let is_guided = (ramp.tracks == 1) & !task.is_near_an_end(pivot.centre);
            let guided =
                (task.bound_at(ramp.spoke) - task.space.radius) * f64::from(u8::from(is_guided));
            let key = (tangent.length + if guided > straight { guided } else { straight }) as f32;
            self.least = if key < self.least { key } else { self.least };
            (key, knot)
        }));
    }

    /// Shows `take` the next batch.
    #[inline]
    pub(super) fn release(&mut self, mut take: impl FnMut(f64, u32)) {
        let limit = self.least * (1.0 + self.span);
        (self.span, self.least) = (4.0 * self.span, f32::INFINITY);
        self.waiting.retain(|&(key, knot)| {
            if key <= limit {
                take(key.into(), knot);
            } else if key < self.least {
                self.least = key;
            }
            key > limit
        });
    }
}
