//! Runs the searches round by round, within the query's bounds on time and memory.

use super::chart::Chart;
use super::exact::{TangentSearch, path_round};
use super::fast::{CorridorSearch, Funnel};
use super::learnt::Pupil;
use super::probe::Probe;
use super::shut::seems_shut;
use super::space::Space;
use super::task::{Progress, Task};
use super::watch::Watch;
use super::whole::GraphSearch;
use super::widest::WidestFlood;
use crate::error::PlanError;
use crate::geometry::Point;
use crate::path::{Segment, length_of};

/// Queue items between two looks at the clock.
const ROUND: usize = 256;
/// After so many queue items, a search is worth bounds from so many triangles round the goal.
const SHARPENINGS: [(usize, usize); 2] = [(24, 40), (200, 400)];
/// A search that has taken this many rounds is asked whether it can succeed at all, and whether
/// a rim would help it.
const FIRST_DOUBT: usize = 4;
/// Steps of a flood that take about a third as long as one round.
const FLOOD_STEPS: usize = 2 * ROUND;
/// With so many bends to settle, a goal that comes again is quicker with its tree than on a graph.
const WORTH_A_TREE: u64 = 60;
/// How many times its estimate a corridor's path may be. Past that the estimates have misled.
const MISJUDGED: f64 = 1.05;

/// `Ok(None)` when there is no way; an error when the query was ended.
pub(crate) type Routed = Result<Option<Vec<Segment>>, PlanError>;

/// Memory that queries reuse.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub(crate) probe: Probe,
    pub(super) widest: WidestFlood,
    pub(super) search: TangentSearch,
    reverse: TangentSearch,
    graph: GraphSearch,
    pupil: Pupil,
    corridor: CorridorSearch,
    funnel: Funnel,
}

impl Scratch {
    /// Learns from the searches so far, if it is time to. For the end of a query, whose own searches
    /// then have all of its time.
    #[inline]
    pub(crate) fn study(&mut self, chart: Chart, goal: Point, watch: &Watch) {
        (self.pupil).study(goal, &chart.learnt.webs, chart, &mut self.probe, watch);
    }
}

/// Whether open sides lead from the start to the goal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Connection {
    Unasked,
    /// The index does not tell.
    Unknown,
    Open,
    Cut,
}

pub(super) struct Driver<'a> {
    pub(super) scratch: &'a mut Scratch,
    pub(super) watch: &'a Watch<'a>,
    pub(super) connection: Connection,
}

impl Driver<'_> {
    pub(super) fn fast(&mut self, task: &mut Task) -> Routed {
        if self.is_hopeless(task) {
            return Ok(None);
        }
        self.scratch.corridor.begin(task);
        let round = |scratch: &mut Scratch| {
            let corridor = &mut scratch.corridor;
            (corridor.run(task, ROUND), corridor.memory_bytes())
        };
        let Some(estimate) = self.drive(task, round)? else {
            return Ok(None);
        };
        let scratch = &mut *self.scratch;
        if let Some(corners) = scratch.funnel.pull(task, &scratch.corridor.sides)
            && let Some(path) = path_round(task, &mut scratch.probe, self.watch, corners)?
            && length_of(&path) <= (MISJUDGED * estimate).min(task.longest)
        {
            return Ok(Some(path));
        }
        self.connection = Connection::Open;
        self.shortest(task)
    }

    pub(super) fn shortest(&mut self, task: &mut Task) -> Routed {
        let (routed, effort) = match self.search_graph(task)? {
            Some(way) => (Some(way), self.scratch.graph.effort()),
            None if self.is_hopeless(task) => return Ok(None),
            None => {
                let routed = self.search_tangents(task)?;
                let Scratch { search, pupil, .. } = &mut *self.scratch;
                pupil.note(&task.space, search.effort(), &search.missed);
                (routed, search.effort())
            }
        };
        // With sides forbidden, the way that was found need not be the shortest there is.
        if let Some(way) = routed.as_ref().filter(|_| task.passes.is_none()) {
            (self.scratch.search.goals).keep(&task.space, task.goal.point, way, effort as u64);
        }
        Ok(routed)
    }

    /// `None` without a whole web, for a task that it does not suit, and if it shows no way.
    fn search_graph(&mut self, task: &mut Task) -> Routed {
        let (learnt, goals) = (task.chart.learnt, &mut self.scratch.search.goals);
        let Some(web) = learnt.webs.serving(&task.space, false) else {
            return Ok(None);
        };
        let is_free = task.passes.is_none() && task.longest.is_infinite();
        let mut has_tree = || goals.effort(&task.space, task.goal.point) >= Some(WORTH_A_TREE);
        let Some(graph) = web.graph().filter(|_| is_free && !has_tree()) else {
            return Ok(None);
        };
        // In the open most searches end before the landmarks would have paid for reading them.
        let landmarks = task.landmarks;
        task.landmarks = landmarks.filter(|_| task.must_go_far_round());
        self.scratch.graph.begin(task, &web, graph);
        let run = |scratch: &mut Scratch, task: &Task, steps| {
            let search = &mut scratch.graph;
            (
                search.run(task, (&web, graph), &mut scratch.probe, steps),
                search.memory_bytes(),
            )
        };
        let routed = 'search: {
            for (steps, view) in SHARPENINGS {
                match run(self.scratch, task, steps).0 {
                    Progress::Found(segments) => return Ok(Some(segments)),
                    Progress::Paused if !self.is_hopeless(task) => {}
                    _ => break 'search None,
                }
                task.landmarks =
                    (task.landmarks.or(landmarks)).map(|bounds| bounds.sharpened(view));
            }
            self.drive(task, |scratch| run(scratch, task, ROUND))?
        };
        // The mesh has the last word on a refusal, which needs its bottleneck anyway.
        let agrees =
            routed.is_some() || self.is_hopeless(task) || self.is_shown_cut(task, usize::MAX);
        debug_assert!(agrees, "a whole web has no way where the mesh has one");
        Ok(routed)
    }

    /// Whether there is known to be no way. The first call asks the index.
    fn is_hopeless(&mut self, task: &Task) -> bool {
        if self.connection == Connection::Unasked {
            let widest = task.chart.widest_on_base([task.start, task.goal]);
            self.connection = match widest {
                Some(widest) if task.chart.is_too_narrow(widest, task.space.min_gap) => {
                    Connection::Cut
                }
                Some(_) if !task.chart.has_layers() => Connection::Open,
                _ => Connection::Unknown,
            };
        }
        self.connection == Connection::Cut
    }

    fn search_tangents(&mut self, task: &mut Task) -> Routed {
        self.scratch.search.begin(task);
        for (steps, view) in SHARPENINGS {
            match (self.scratch.search).run(task, &mut self.scratch.probe, steps) {
                Progress::Found(segments) => return Ok(Some(segments)),
                Progress::Exhausted => return Ok(None),
                Progress::Paused if steps == SHARPENINGS[0].0 && self.was_shut(task)? => {
                    return Ok(None);
                }
                Progress::Paused => {}
            }
            task.landmarks = task.landmarks.map(|bounds| bounds.sharpened(view));
        }
        let (watch, mut rounds, mut may_have_rim) = (self.watch, 0_usize, task.passes.is_none());
        self.drive(
            task,
            |Scratch {
                 search,
                 reverse,
                 probe,
                 ..
             }| {
                rounds += 1;
                if may_have_rim
                    && rounds >= FIRST_DOUBT
                    && rounds.is_power_of_two()
                    && search.is_fanned_out()
                {
                    search.find_rim(reverse, task, probe, watch);
                    may_have_rim = false;
                }
                (search.run(task, probe, ROUND), search.memory_bytes())
            },
        )
    }

    /// Runs a search until it ends, is ended, or is shown to be hopeless. Each round also gives
    /// the bytes that the search holds.
    fn drive<T>(
        &mut self,
        task: &Task,
        mut round: impl FnMut(&mut Scratch) -> (Progress<T>, usize),
    ) -> Result<Option<T>, PlanError> {
        let mut rounds = 0_usize;
        loop {
            match round(self.scratch) {
                (Progress::Found(found), _) => return Ok(Some(found)),
                (Progress::Exhausted, _) => return Ok(None),
                (Progress::Paused, bytes) => self.watch.check_memory(bytes)?,
            }
            self.watch.check()?;
            rounds += 1;
            if rounds >= FIRST_DOUBT
                && rounds.is_power_of_two()
                && self.is_shown_cut(task, rounds * FLOOD_STEPS)
            {
                return Ok(None);
            }
        }
    }

    /// Settles the connection at once if the latest edit seems to have cut it.
    fn was_shut(&mut self, task: &Task) -> Result<bool, PlanError> {
        if self.connection == Connection::Unknown && seems_shut(task, &mut self.scratch.probe) {
            while !self.is_shown_cut(task, FLOOD_STEPS) && self.connection == Connection::Unknown {
                self.watch.check()?;
            }
        }
        Ok(self.connection == Connection::Cut)
    }

    /// Floods on for these steps, unless the connection is known.
    fn is_shown_cut(&mut self, task: &Task, steps: usize) -> bool {
        if self.connection == Connection::Unknown {
            let Space { mesh, min_gap, .. } = task.space;
            let ends = [task.start.triangle, task.goal.triangle];
            self.connection = match self.scratch.widest.between(mesh, ends, min_gap, steps) {
                Some(widest) if widest.width(mesh) < min_gap => Connection::Cut,
                Some(_) => Connection::Open,
                None => Connection::Unknown,
            };
        }
        self.connection == Connection::Cut
    }
}
