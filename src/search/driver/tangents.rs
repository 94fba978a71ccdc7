//! Runs the search over tangents: from its beginning, or from where one for the same goal ended.

use super::rounds::{Driver, FIRST_DOUBT, ROUND};
use crate::error::PlanError;
use crate::geometry::Point;
use crate::geometry::tangent::Tangent;
use crate::path::Segment;
use crate::search::exact::Course;
use crate::search::task::{Progress, Task};

impl Driver<'_> {
    /// With the bends that it took to find the way.
    pub(super) fn search_tangents(
        &mut self,
        task: &mut Task,
    ) -> Result<Option<(Vec<Segment>, usize)>, PlanError> {
        let learnt = task.context.learnt;
        self.searches.pace.follow_if_due(learnt, &task.space);
        self.share_bounds(task);
        let is_for_keeping = self.begin(task)?;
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
                    search.find_rim(reverse, task, driver.probe, driver.deadline);
                    may_have_rim = false;
                }
                (
                    driver.run_tangents(task, steps),
                    driver.searches.tangents.memory_bytes(),
                )
            },
            |driver, task, count| {
                if count == 1 {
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
        if is_for_keeping && routed.is_some() {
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

    /// Returns whether the search is to be kept.
    fn begin(&mut self, task: &Task) -> Result<bool, PlanError> {
        let is_for_keeping = match self.goal.as_deref_mut().map(|goal| goal.course_for(task)) {
            None | Some(Course::Plain) => false,
            Some(Course::Resume) if self.resume(task) => return Ok(true),
            Some(Course::MendFrom(start)) if self.mend_tree(task, start)? => false,
            Some(_) => true,
        };
        if let Some(goal) = self.goal.as_mut().filter(|_| is_for_keeping) {
            goal.remains.forget();
        }
        let tree = self.goal.as_ref().map(|goal| &goal.tree);
        self.searches.tangents.begin(task, tree, is_for_keeping);
        Ok(is_for_keeping)
    }

    fn resume(&mut self, task: &Task) -> bool {
        let search = &mut self.searches.tangents;
        (self.goal.as_deref_mut())
            .is_some_and(|goal| search.resume(task, &goal.tree, &mut goal.remains))
    }

    /// Resumes the search that was kept, from its own start. The task's search then soon joins its
    /// way. Gives up after about the work that was kept.
    fn mend_tree(&mut self, task: &Task, earlier: Point) -> Result<bool, PlanError> {
        let Some(start) = self.probe.room_at(&task.space, earlier) else {
            return Ok(false);
        };
        let (task, line) = (
            &Task { start, ..*task },
            Tangent::joining(earlier, task.goal.point),
        );
        let kept = self.goal.as_ref().map_or(0, |goal| goal.remains.effort());
        if self.probe.is_clear(&task.space, start.triangle, &line) || !self.resume(task) {
            return Ok(false);
        }
        self.searches.tangents.adopt_all();
        for _ in 0..=kept / ROUND {
            match self.run_tangents(task, ROUND) {
                Progress::Found(_) => {
                    self.keep_search(task);
                    return Ok(true);
                }
                Progress::Exhausted => break,
                Progress::Paused => self.deadline.check()?,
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
