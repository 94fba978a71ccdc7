//! Runs the searches round by round, within the query's bounds on time and memory.

use super::exact::{TangentSearch, path_round};
use super::fast::{CorridorSearch, Funnel};
use super::learnt::Pupil;
use super::probe::Probe;
use super::space::Space;
use super::task::{Progress, Task};
use super::watch::Watch;
use super::widest::WidestFlood;
use crate::error::PlanError;
use crate::path::{Segment, length_of};

/// Queue items between two looks at the clock.
const ROUND: usize = 256;
/// After so many queue items, a search is worth bounds from so many triangles round the goal.
const SHARPENINGS: [(usize, usize); 2] = [(24, 40), (200, 400)];
/// A search that has taken this many rounds is asked whether it can succeed at all, and whether
/// a rim would help it.
const FIRST_DOUBT: usize = 4;
/// Steps of a flood that take about as long as one round.
const FLOOD_STEPS: usize = 8 * ROUND;
/// How many times its estimate a corridor's path may be. Past that the estimates have misled.
const MISJUDGED: f64 = 1.05;

/// `Ok(None)` when there is no way; an error when the query was ended.
pub(crate) type Routed = Result<Option<Vec<Segment>>, PlanError>;

/// Memory that queries reuse.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub(crate) probe: Probe,
    pub(super) widest: WidestFlood,
    search: TangentSearch,
    reverse: TangentSearch,
    pupil: Pupil,
    corridor: CorridorSearch,
    funnel: Funnel,
}

pub(super) struct Driver<'a> {
    pub(super) scratch: &'a mut Scratch,
    pub(super) watch: &'a Watch<'a>,
    /// Open sides are known to lead from the start to the goal.
    pub(super) is_connected: bool,
}

impl Driver<'_> {
    pub(super) fn fast(&mut self, task: &mut Task) -> Routed {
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
        self.is_connected = true;
        self.shortest(task)
    }

    pub(super) fn shortest(&mut self, task: &mut Task) -> Routed {
        let routed = self.search_tangents(task)?;
        let Scratch {
            search,
            pupil,
            probe,
            ..
        } = &mut *self.scratch;
        let learnt = task.chart.learnt;
        pupil.study(learnt, &task.space, probe, self.watch, &mut search.missed);
        Ok(routed)
    }

    fn search_tangents(&mut self, task: &mut Task) -> Routed {
        let Scratch { search, probe, .. } = &mut *self.scratch;
        search.begin(task);
        for (steps, view) in SHARPENINGS {
            match search.run(task, probe, steps) {
                Progress::Found(segments) => return Ok(Some(segments)),
                Progress::Exhausted => return Ok(None),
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
        let (Space { mesh, min_gap, .. }, mut rounds) = (task.space, 0);
        loop {
            match round(self.scratch) {
                (Progress::Found(found), _) => return Ok(Some(found)),
                (Progress::Exhausted, _) => return Ok(None),
                (Progress::Paused, bytes) => self.watch.check_memory(bytes)?,
            }
            self.watch.check()?;
            rounds += 1;
            // The flood gets a share of the effort so far, so it never costs more than the search.
            if !self.is_connected && rounds >= FIRST_DOUBT && rounds.is_power_of_two() {
                let (ends, steps) = (
                    [task.start.triangle, task.goal.triangle],
                    rounds * FLOOD_STEPS,
                );
                match self.scratch.widest.between(mesh, ends, min_gap, steps) {
                    Some(widest) if widest.width(mesh) < min_gap => return Ok(None),
                    answer => self.is_connected = answer.is_some(),
                }
            }
        }
    }
}
