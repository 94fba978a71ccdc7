//! What a pass holds.

use crate::search::probe::Probe;
use crate::search::queue::Queue;
use crate::search::weighted::border_segments::{BorderSegmentId, BorderSegments};
use crate::search::weighted::circle::Circles;
use crate::search::weighted::label::{Label, PassQuery};
use crate::search::weighted::steiner_points::{Reading, Spacing, SteinerPoints};

/// Set on queue items that are Steiner points. The others are labels.
pub(super) const STEINER_POINT: u32 = 1 << 31;

/// How fine a pass is, and how far it looks.
#[derive(Clone, Copy, Debug)]
pub(in crate::search::weighted) struct Terms {
    pub(in crate::search::weighted) spacing: Spacing,
    /// Whether it keeps to where the pass before has been.
    pub(in crate::search::weighted) is_guided: bool,
    /// Whether views beyond border segments are narrowed to beams.
    pub(in crate::search::weighted) has_beams: bool,
    /// Paths that seem costlier than this are of no interest.
    pub(in crate::search::weighted) limit: f64,
    /// It goes on past the best path by this share of its cost, and by this much at least.
    pub(in crate::search::weighted) overrun: [f64; 2],
}

/// A line to a Steiner point that has not been measured.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offer {
    pub(super) parent: u32,
    pub(super) earlier: u32,
    pub(super) cost_before: f64,
    pub(super) cost: f64,
}

/// A settled label between two Steiner points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shot {
    pub(super) reading: Reading,
    pub(super) earlier: u32,
}

/// Reused from pass to pass.
#[derive(Debug, Default)]
pub(in crate::search::weighted) struct Memory {
    pub(in crate::search::weighted) border_segments: BorderSegments,
    pub(super) steiner_points: SteinerPoints,
    pub(super) circles: Circles,
    pub(super) circles_before: Circles,
    pub(super) labels: Vec<Label>,
    pub(super) offers: Vec<Offer>,
    pub(super) shots: Vec<Shot>,
    pub(super) queue: Queue,
}

impl Memory {
    pub(in crate::search::weighted) fn reset(&mut self, query: &PassQuery) {
        self.border_segments.reset(query.regions);
        self.steiner_points.reset();
        self.shots.clear();
    }

    pub(super) fn begin_pass(&mut self, query: &PassQuery) {
        let shots = self.shots.drain(..).map(|shot| shot.reading);
        self.steiner_points.turn_round(shots);
        std::mem::swap(&mut self.circles, &mut self.circles_before);
        self.circles.reset(&query.space);
        self.labels.clear();
        self.offers.clear();
        self.queue.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        // Each label and each offer may have an entry in the queue.
        let entries = 8 * (self.labels.len() + self.offers.len());
        let circles = self.circles.memory_bytes() + self.circles_before.memory_bytes();
        let lines = size_of_val(&self.labels[..]) + size_of_val(&self.offers[..]);
        entries
            + circles
            + lines
            + self.steiner_points.memory_bytes()
            + size_of_val(&self.shots[..])
    }
}

pub(in crate::search::weighted) struct Pass<'a> {
    pub(super) query: PassQuery<'a>,
    pub(super) terms: Terms,
    pub(super) memory: &'a mut Memory,
    pub(super) probe: &'a mut Probe,
    /// The cheapest arrival at the target so far.
    pub(super) best: Option<Label>,
    /// No path that is sure to cost this much is followed.
    pub(super) ceiling: f64,
}

impl<'a> Pass<'a> {
    pub(in crate::search::weighted) fn new(
        query: PassQuery<'a>,
        terms: Terms,
        memory: &'a mut Memory,
        probe: &'a mut Probe,
    ) -> Self {
        memory.begin_pass(&query);
        Self {
            query,
            terms,
            memory,
            probe,
            best: None,
            ceiling: terms.limit,
        }
    }

    #[inline(always)]
    pub(super) fn row(&mut self, border_segment: BorderSegmentId) -> std::ops::Range<u32> {
        let Memory {
            border_segments,
            steiner_points,
            ..
        } = &mut *self.memory;
        steiner_points.row(
            border_segment,
            &border_segments[border_segment],
            &self.terms.spacing,
            self.terms.is_guided,
        )
    }
}
