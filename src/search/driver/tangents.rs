//! Runs the search over tangents: from its beginning, or from where one for the same goal ended.

use super::rounds::{Driver, FIRST_DOUBT, ROUND};
use crate::error::PlanError;
use crate::geometry::tangent::Tangent;
use crate::geometry::{Point, distance};
use crate::path::Segment;
use crate::search::exact::Goal;
use crate::search::task::{Progress, Task};

/// A search of fewer bends is as quickly done again as resumed.
const WORTH_KEEPING: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Beginning {
    Plain,
    /// Anew, so that it can be resumed later.
    ForKeeping,
    Resumed,
}

impl Driver<'_> {
    /// With the bends that it took to find the way.
    pub(super) fn search_tangents(
        &mut self,
        task: &mut Task,
    ) -> Result<Option<(Vec<Segment>, usize)>, PlanError> {
        let learnt = task.chart.learnt;
        self.searches.pace.follow_if_due(learnt, &task.space);
        self.share_bounds(task);
        let beginning = self.begin(task)?;
        let (mut rounds, mut may_have_rim) = (0_usize, task.passes.is_none());
        let routed = self.drive_sharpening(
            task,
            |driver, task, steps| {
                let (search, reverse) =
                    (&mut driver.searches.tangents, &mut driver.searches.reverse);
                rounds += usize::from(steps == ROUND);
                if may_have_rim
                    && rounds >= FIRST_DOUBT
                    && rounds.is_power_of_two()
                    && search.is_fanned_out()
                {
                    search.find_rim(reverse, task, driver.probe, driver.watch);
                    may_have_rim = false;
                }
                (
                    driver.run_tangents(task, steps),
                    driver.searches.tangents.memory_bytes(),
                )
            },
            |driver, task, count| {
                if count == usize::from(beginning == Beginning::Resumed) {
                    driver.searches.pace.follow(learnt, &task.space);
                }
                Ok(count == 0
                    && driver.connection.seems_cut(task, driver.probe)
                    && driver.is_cut(task)?)
            },
        )?;
        self.share_bounds(task);
        let (search, pupil) = (&self.searches.tangents, &mut self.searches.pupil);
        let effort = search.effort();
        pupil.note(&task.space, effort, &search.missed);
        if beginning != Beginning::Plain && routed.is_some() {
            self.keep_search(task);
        }
        Ok(routed.map(|way| (way, effort)))
    }

    #[inline]
    fn share_bounds(&mut self, task: &mut Task) {
        if let Some((bounds, goal)) = task.landmarks.as_mut().zip(self.goal.as_deref_mut()) {
            bounds.share_with(&mut goal.bounds);
        }
    }

    fn begin(&mut self, task: &mut Task) -> Result<Beginning, PlanError> {
        let is_worth_keeping =
            |goal: &&Goal| task.is_free() && goal.effort >= WORTH_KEEPING && !goal.has_way();
        let beginning = match self
            .goal
            .as_deref()
            .filter(is_worth_keeping)
            .map(|goal| goal.remains.start())
        {
            None => Beginning::Plain,
            Some(Some(start)) if start == task.start.point && self.resume(task) => {
                return Ok(Beginning::Resumed);
            }
            Some(Some(start)) if self.mend_tree(task, start)? => Beginning::Plain,
            Some(_) => Beginning::ForKeeping,
        };
        if let Some(goal) = self
            .goal
            .as_mut()
            .filter(|_| beginning == Beginning::ForKeeping)
        {
            goal.remains.forget();
        }
        let tree = self.goal.as_ref().map(|goal| &goal.tree);
        (self.searches.tangents).begin(task, tree, beginning == Beginning::ForKeeping);
        Ok(beginning)
    }

    /// False if the mesh has forgotten the one on which the goal's search was kept.
    fn resume(&mut self, task: &Task) -> bool {
        (self.goal.as_deref_mut()).is_some_and(|goal| {
            self.searches
                .tangents
                .resume(task, &goal.tree, &mut goal.remains)
        })
    }

    /// For a robot that has driven on a little from where the kept search began: resumes that one,
    /// whose way the task's own search then soon joins. Gives up after about the work that was kept.
    fn mend_tree(&mut self, task: &Task, earlier: Point) -> Result<bool, PlanError> {
        let (space, now, goal) = (&task.space, task.start.point, task.goal.point);
        let is_near = 2.0 * distance(earlier, now) <= distance(now, goal);
        let Some(start) = is_near
            .then(|| self.probe.room_at(space, earlier))
            .flatten()
        else {
            return Ok(false);
        };
        let task = &Task { start, ..*task };
        let kept = self.goal.as_ref().map_or(0, |goal| goal.remains.effort());
        if self
            .probe
            .is_clear(space, start.triangle, &Tangent::joining(earlier, goal))
            || !self.resume(task)
        {
            return Ok(false);
        }
        self.searches.tangents.adopt_all();
        for _ in 0..kept.div_ceil(ROUND) {
            match self.run_tangents(task, ROUND) {
                Progress::Found(_) => {
                    self.keep_search(task);
                    return Ok(true);
                }
                Progress::Exhausted => break,
                Progress::Paused => self.watch.check()?,
            }
        }
        Ok(false)
    }

    #[inline]
    fn run_tangents(&mut self, task: &Task, steps: usize) -> Progress<Vec<Segment>> {
        let tree = self.goal.as_mut().map(|goal| &mut goal.tree);
        self.searches.tangents.run(task, tree, self.probe, steps)
    }

    fn keep_search(&mut self, task: &Task) {
        if let Some(goal) = &mut self.goal {
            goal.remains.keep(&mut self.searches.tangents, task);
        }
    }
}
