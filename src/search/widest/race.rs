//! Runs the two methods in turns, since each is slow where the other is quick.

use super::barrier::Barrier;
use super::flood::Flood;
use super::way::Widest;
use crate::mesh::{History, Mesh, TriangleId};

/// Steps of the barrier that take about as long as one of the flood.
const BARRIER_STEPS: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct WidestFlood {
    /// The question under way: on which mesh, between which triangles, and under which width.
    question: Option<(History, [TriangleId; 2], f64)>,
    answer: Option<Widest>,
    flood: Flood,
    barrier: Barrier,
    has_barrier: bool,
}

impl WidestFlood {
    /// The answer is exact if it is narrower than `enough`. `None` if `steps` do not suffice; the
    /// same question then goes on from there.
    pub(crate) fn between(
        &mut self,
        mesh: &Mesh,
        ends: [TriangleId; 2],
        enough: f64,
        steps: usize,
    ) -> Option<Widest> {
        if ends[0] == ends[1] {
            return Some(Widest::Unlimited);
        }
        let is_under_way = self
            .question
            .as_ref()
            .is_some_and(|(history, old_ends, old_enough)| {
                history.is_same(&mesh.history) && (*old_ends, *old_enough) == (ends, enough)
            });
        if !is_under_way {
            (self.question, self.answer) = (Some((mesh.history.clone(), ends, enough)), None);
            self.flood.begin(mesh, ends, enough);
            self.has_barrier = self.barrier.begin(mesh, ends, enough);
        }
        let barrier_steps = if self.has_barrier { BARRIER_STEPS } else { 0 };
        self.answer = self.answer.or_else(|| {
            (0..steps.div_ceil(BARRIER_STEPS)).find_map(|_| {
                let by_flood = self.flood.step(mesh);
                by_flood.or_else(|| (0..barrier_steps).find_map(|_| self.barrier.step(mesh)))
            })
        });
        self.answer
    }
}
