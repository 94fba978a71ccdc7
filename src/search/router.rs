//! The way between two places at which the disc fits.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::free_points::FreePoints;
use super::marks::Marks;
use super::probe::Probe;
use super::shape::Shaper;
use super::space::{Place, Space};
use super::tangent_graph::{Guide, Progress, TangentSearch, Task};
use super::widest::{Widest, WidestFlood};
use super::{PlanError, PlanErrorKind, Query, Search};
use crate::geometry::tangent::Tangent;
use crate::path::Segment;
use crate::roadmap::Roadmap;

/// Queue items between two looks at the clock.
const ROUND: usize = 256;
/// A search that has taken this many rounds is asked whether it can succeed at all.
const FIRST_DOUBT: usize = 4;

/// Memory that queries reuse.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub(super) probe: Probe,
    pub(super) free_points: FreePoints,
    pub(super) shaper: Shaper,
    /// Holds one flood while `probe` serves others.
    pub(super) component: Probe,
    search: TangentSearch,
    widest: WidestFlood,
}

/// Ends a query that is out of time or no longer wanted.
#[derive(Clone, Copy)]
pub(super) struct Watch<'a> {
    deadline: Option<Instant>,
    cancel_flag: Option<&'a AtomicBool>,
}

impl<'a> Watch<'a> {
    pub(super) fn start(query: &'a Query) -> Self {
        let deadline = query
            .time_limit
            .and_then(|limit| Instant::now().checked_add(limit));
        Self {
            deadline,
            cancel_flag: query.cancel_flag.as_deref(),
        }
    }

    pub(super) fn check(&self) -> Result<(), PlanError> {
        if self
            .cancel_flag
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(PlanError::new(
                PlanErrorKind::Cancelled,
                "the request was cancelled",
            ));
        }
        if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            let message = "planning took longer than max_planning_time allows";
            return Err(PlanError::new(PlanErrorKind::Timeout, message));
        }
        Ok(())
    }
}

/// One query at work. Points are in the roadmap's local frame.
pub(super) struct Router<'a> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    pub(super) space: Space<'a>,
    pub(super) watch: Watch<'a>,
    pub(super) scratch: &'a mut Scratch,
}

/// `Ok(None)` when there is no way; an error when the query was ended.
pub(super) type Routed = Result<Option<Vec<Segment>>, PlanError>;

impl<'a> Router<'a> {
    pub(super) fn route(&mut self, start: Place, goal: Place) -> Routed {
        self.solve(&self.task(self.space, start, goal))
    }

    /// The route that crosses only the marked half-edges.
    pub(super) fn route_within(&mut self, channel: &Marks, start: Place, goal: Place) -> Routed {
        self.solve(&Task {
            channel: Some(channel),
            ..self.task(self.space, start, goal)
        })
    }

    pub(super) fn task(&self, space: Space<'a>, start: Place, goal: Place) -> Task<'a> {
        let landmarks = self.roadmap.index().and_then(|index| {
            index.bounds_to(self.roadmap.base_mesh(), self.on_base(goal)?, space.min_gap)
        });
        let guide = Guide::new(self.query.search, landmarks);
        Task {
            space,
            start,
            goal,
            guide,
            is_hasty: self.query.search == Search::Fast,
            longest: f64::INFINITY,
            channel: None,
        }
    }

    pub(super) fn solve(&mut self, task: &Task) -> Routed {
        let (space, ends) = (&task.space, [task.start, task.goal]);
        let is_narrow = |widest: Widest, mesh| widest.width(mesh) < space.min_gap;
        let on_base = self.widest_on_base(ends);
        if on_base.is_some_and(|widest| is_narrow(widest, self.roadmap.base_mesh())) {
            return Ok(None);
        }
        let line = Tangent::joining(task.start.point, task.goal.point);
        if self
            .scratch
            .probe
            .is_clear(space, task.start.triangle, &line)
        {
            let fits = line.length <= task.longest;
            return Ok(
                fits.then(|| Vec::from_iter(Segment::line(task.start.point, task.goal.point)))
            );
        }

        let mut is_connected = on_base.is_some() && !self.roadmap.has_layers();
        self.scratch.search.begin(task);
        let mut rounds = 0;
        loop {
            match self
                .scratch
                .search
                .run(task, &mut self.scratch.probe, ROUND)
            {
                Progress::Found(segments) => return Ok(Some(segments)),
                Progress::Exhausted if task.is_hasty => {
                    return self.solve(&Task {
                        is_hasty: false,
                        ..*task
                    });
                }
                Progress::Exhausted => return Ok(None),
                Progress::Paused => self.watch.check()?,
            }
            rounds += 1;
            // The flood gets a share of the effort so far, so it never costs more than the search.
            if !is_connected && rounds >= FIRST_DOUBT && rounds.is_power_of_two() {
                let (triangles, steps) = (ends.map(|end| end.triangle), rounds * ROUND);
                match self
                    .scratch
                    .widest
                    .between(space.mesh, triangles, space.min_gap, steps)
                {
                    Some(widest) if is_narrow(widest, space.mesh) => return Ok(None),
                    answer => is_connected = answer.is_some(),
                }
            }
        }
    }

    /// Whether a failure is known at once, from the index.
    pub(super) fn knows_connections(&self) -> bool {
        self.roadmap.index().is_some() && !self.roadmap.has_layers()
    }

    /// The widest way in the served mesh, where it is narrower than the disc.
    pub(super) fn widest(&mut self, ends: [Place; 2]) -> Widest {
        let known = self
            .widest_on_base(ends)
            .filter(|_| self.knows_connections());
        let (Space { mesh, min_gap, .. }, triangles) = (self.space, ends.map(|end| end.triangle));
        known
            .or_else(|| {
                self.scratch
                    .widest
                    .between(mesh, triangles, min_gap, usize::MAX)
            })
            .unwrap_or(Widest::NoWay)
    }

    /// Layers only add obstacles, so no way is wider than this.
    fn widest_on_base(&self, ends: [Place; 2]) -> Option<Widest> {
        let tree = &self.roadmap.index()?.widest;
        let [a, b] = ends.map(|end| self.on_base(end));
        Some(tree.between(self.roadmap.base_mesh(), a?.triangle, b?.triangle))
    }

    fn on_base(&self, place: Place) -> Option<Place> {
        if self.space.mesh.inherited(place.triangle) {
            return Some(place);
        }
        Space {
            mesh: self.roadmap.base_mesh(),
            ..self.space
        }
        .place(place.point)
    }
}
