//! Runs any search round by round, within the query's bounds on time and memory.

use super::connection::Connection;
use crate::error::PlanError;
use crate::path::Segment;
use crate::search::deadline::Deadline;
use crate::search::exact::CachedGoal;
use crate::search::graph::Graph;
use crate::search::probe::Probe;
use crate::search::scratch::Searches;
use crate::search::task::{Progress, Task};

/// Queue items between two looks at the clock.
pub(super) const ROUND: usize = 256;
/// After so many queue items, a search is worth bounds from so many triangles round the goal.
const TIGHTENINGS: [(usize, usize); 2] = [(48, 40), (176, 400)];
/// A search that has taken this many rounds is asked whether it can succeed at all, and whether
/// a perimeter would help it.
pub(super) const FIRST_DOUBT: usize = 4;
/// Steps of a flood that take about a third as long as one round.
const FLOOD_STEPS: usize = 2 * ROUND;

/// `Ok(None)` when there is no path; an error when the query was ended.
pub(crate) type Routed = Result<Option<Vec<Segment>>, PlanError>;
/// How far a search has come, and the bytes that it holds.
pub(super) type Round<T> = (Progress<T>, usize);

pub(in crate::search) struct Driver<'a> {
    pub(in crate::search) searches: &'a mut Searches,
    pub(in crate::search) probe: &'a mut Probe,
    pub(in crate::search) graph: Option<&'a Graph>,
    /// The task's goal, if it was asked for before.
    pub(in crate::search) goal: Option<&'a mut CachedGoal>,
    pub(in crate::search) deadline: &'a Deadline<'a>,
    pub(in crate::search) connection: Connection,
}

impl Driver<'_> {
    /// As [`Self::drive`], after two short rounds of so many steps. `pause` comes after each of those,
    /// before the bounds are tightened, and tells whether to give up.
    #[inline(always)]
    pub(super) fn drive_tightening<'t>(
        &mut self,
        task: &mut Task<'t>,
        mut run: impl FnMut(&mut Self, &Task, usize) -> Round<Vec<Segment>>,
        mut pause: impl FnMut(&mut Self, &mut Task<'t>, usize) -> Result<bool, PlanError>,
    ) -> Routed {
        for (count, (steps, view)) in TIGHTENINGS.into_iter().enumerate() {
            match run(self, task, steps).0 {
                Progress::Found(segments) => return Ok(Some(segments)),
                Progress::Paused if !pause(self, task, count)? => {}
                _ => return Ok(None),
            }
            task.landmarks = task.landmarks.map(|bounds| bounds.tightened(view));
        }
        self.drive(task, |driver| run(driver, task, ROUND))
    }

    /// Runs a search until it ends, is ended, or is shown to be hopeless.
    pub(super) fn drive<T>(
        &mut self,
        task: &Task,
        mut round: impl FnMut(&mut Self) -> Round<T>,
    ) -> Result<Option<T>, PlanError> {
        let mut rounds = 0_usize;
        loop {
            match round(self) {
                (Progress::Found(found), _) => return Ok(Some(found)),
                (Progress::Exhausted, _) => return Ok(None),
                (Progress::Paused, bytes) => self.deadline.check_memory(bytes)?,
            }
            self.deadline.check()?;
            rounds += 1;
            let (flood, steps) = (&mut self.searches.widest, rounds * FLOOD_STEPS);
            if rounds >= FIRST_DOUBT
                && rounds.is_power_of_two()
                && self.connection.is_shown_cut(task, flood, steps)
            {
                return Ok(None);
            }
        }
    }

    /// Settles the connection, however long that takes.
    pub(super) fn is_cut(&mut self, task: &Task) -> Result<bool, PlanError> {
        (self.connection).is_cut(task, &mut self.searches.widest, self.deadline)
    }
}
