//! The way between two places at which the disc fits.

use super::chart::Chart;
use super::exact::{TangentSearch, path_round};
use super::fast::{CorridorSearch, Funnel};
use super::kind::Search;
use super::marks::Marks;
use super::probe::Probe;
use super::space::{Place, Space};
use super::task::{Progress, Task};
use super::watch::Watch;
use super::widest::{Widest, WidestFlood};
use crate::error::PlanError;
use crate::geometry::tangent::Tangent;
use crate::path::{Segment, length_of};

/// Queue items between two looks at the clock.
const ROUND: usize = 256;
/// After so many queue items, a search is worth bounds from so many triangles round the goal.
const SHARPENINGS: [(usize, usize); 2] = [(24, 40), (200, 400)];
/// A search that has taken this many rounds is asked whether it can succeed at all.
const FIRST_DOUBT: usize = 4;
/// Steps of a flood that take about as long as one round.
const FLOOD_STEPS: usize = 8 * ROUND;
/// How many times its estimate a corridor's path may be. Past that the estimates have misled.
const MISJUDGED: f64 = 1.05;

/// Memory that queries reuse.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub(crate) probe: Probe,
    search: TangentSearch,
    corridor: CorridorSearch,
    funnel: Funnel,
    widest: WidestFlood,
}

/// Finds ways for a disc of one size. Points are in the roadmap's local frame.
pub(crate) struct Router<'a> {
    pub(crate) chart: Chart<'a>,
    pub(crate) space: Space<'a>,
    pub(crate) watch: Watch<'a>,
    pub(crate) scratch: &'a mut Scratch,
}

/// `Ok(None)` when there is no way; an error when the query was ended.
pub(crate) type Routed = Result<Option<Vec<Segment>>, PlanError>;

impl<'a> Router<'a> {
    pub(crate) fn new(
        chart: Chart<'a>,
        clearance: f64,
        watch: Watch<'a>,
        scratch: &'a mut Scratch,
    ) -> Self {
        Self {
            chart,
            space: Space::new(chart.mesh, chart.extent, clearance),
            watch,
            scratch,
        }
    }

    /// The same router for a disc of another size.
    pub(crate) fn with_clearance(&mut self, clearance: f64) -> Router<'_> {
        Router::new(self.chart, clearance, self.watch, self.scratch)
    }

    pub(crate) fn route(&mut self, start: Place, goal: Place, search: Search) -> Routed {
        self.solve(&self.task(start, goal), search)
    }

    /// The shortest route, if it is no longer than `longest`. For short ways: it uses no tables.
    pub(crate) fn route_nearby(&mut self, start: Place, goal: Place, longest: f64) -> Routed {
        let task = Task {
            longest,
            ..Task::new(self.space, start, goal)
        };
        self.solve(&task, Search::Shortest)
    }

    /// The route that crosses only the marked half-edges.
    pub(crate) fn route_within(&mut self, channel: &Marks, start: Place, goal: Place) -> Routed {
        let task = Task {
            channel: Some(channel),
            ..self.task(start, goal)
        };
        self.solve(&task, Search::Shortest)
    }

    fn task(&self, start: Place, goal: Place) -> Task<'a> {
        let (mut task, min_gap) = (Task::new(self.space, start, goal), self.space.min_gap);
        if let Some(index) = self.chart.index
            && let Some(goal) = self.on_base(goal)
        {
            task.landmarks = index.bounds_to(self.chart.base, goal, min_gap);
            task.dead_ends = index.dead_ends(goal, min_gap);
        }
        task
    }

    fn solve(&mut self, task: &Task, search: Search) -> Routed {
        let (space, start, goal) = (&task.space, task.start, task.goal);
        let on_base = self.widest_on_base([start, goal]);
        if on_base.is_some_and(|widest| widest.width(self.chart.base) < space.min_gap) {
            return Ok(None);
        }
        let line = Tangent::joining(start.point, goal.point);
        if self.scratch.probe.is_clear(space, start.triangle, &line) {
            let fits = line.length <= task.longest;
            return Ok(fits.then(|| Vec::from_iter(Segment::line(start.point, goal.point))));
        }

        let is_connected = on_base.is_some() && !self.chart.has_layers();
        match search {
            Search::Shortest => self.shortest(*task, is_connected),
            Search::Fast => self.fast(task, is_connected),
        }
    }

    fn fast(&mut self, task: &Task, is_connected: bool) -> Routed {
        self.scratch.corridor.begin(task);
        let round = |scratch: &mut Scratch| scratch.corridor.run(task, ROUND);
        let Some(estimate) = self.drive(task, is_connected, round)? else {
            return Ok(None);
        };
        let scratch = &mut *self.scratch;
        let corners = scratch.funnel.pull(task, &scratch.corridor.sides);
        match path_round(task, &mut scratch.probe, corners) {
            Some(path) if length_of(&path) <= MISJUDGED * estimate => Ok(Some(path)),
            _ => self.shortest(*task, true),
        }
    }

    fn shortest(&mut self, mut task: Task, is_connected: bool) -> Routed {
        let Scratch { search, probe, .. } = &mut *self.scratch;
        search.begin(&task);
        for (steps, view) in SHARPENINGS {
            if let Progress::Found(segments) = search.run(&task, probe, steps) {
                return Ok(Some(segments));
            }
            task.landmarks = task.landmarks.map(|bounds| bounds.sharpened(view));
        }
        self.drive(&task, is_connected, |scratch| {
            scratch.search.run(&task, &mut scratch.probe, ROUND)
        })
    }

    /// Runs a search round by round, until it ends, is ended, or is shown to be hopeless.
    fn drive<T>(
        &mut self,
        task: &Task,
        mut is_connected: bool,
        mut round: impl FnMut(&mut Scratch) -> Progress<T>,
    ) -> Result<Option<T>, PlanError> {
        let (Space { mesh, min_gap, .. }, mut rounds) = (task.space, 0);
        loop {
            match round(self.scratch) {
                Progress::Found(found) => return Ok(Some(found)),
                Progress::Exhausted => return Ok(None),
                Progress::Paused => self.watch.check()?,
            }
            rounds += 1;
            // The flood gets a share of the effort so far, so it never costs more than the search.
            if !is_connected && rounds >= FIRST_DOUBT && rounds.is_power_of_two() {
                let ends = [task.start.triangle, task.goal.triangle];
                match self
                    .scratch
                    .widest
                    .between(mesh, ends, min_gap, rounds * FLOOD_STEPS)
                {
                    Some(widest) if widest.width(mesh) < min_gap => return Ok(None),
                    answer => is_connected = answer.is_some(),
                }
            }
        }
    }

    /// Whether a failure is known at once, from the index.
    pub(crate) fn knows_connections(&self) -> bool {
        self.chart.index.is_some() && !self.chart.has_layers()
    }

    /// The widest way in the served mesh, where it is narrower than the disc.
    pub(crate) fn widest(&mut self, ends: [Place; 2]) -> Widest {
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
        let tree = &self.chart.index?.widest;
        let [a, b] = ends.map(|end| self.on_base(end));
        Some(tree.between(self.chart.base, a?.triangle, b?.triangle))
    }

    fn on_base(&self, place: Place) -> Option<Place> {
        if self.space.mesh.inherited(place.triangle) {
            return Some(place);
        }
        Space {
            mesh: self.chart.base,
            ..self.space
        }
        .place(place.point)
    }
}
