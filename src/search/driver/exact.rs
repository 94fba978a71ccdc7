//! Runs the exact search, with the goal's cache and, where it helps, a perimeter.

use super::rounds::{Driver, FIRST_DOUBT, ROUND};
use crate::error::PlanError;
use crate::path::Segment;
use crate::search::task::{Progress, Task};

impl Driver<'_> {
    /// Also returns the number of nodes that were settled.
    pub(super) fn search_exactly(
        &mut self,
        task: &mut Task,
    ) -> Result<Option<(Vec<Segment>, usize)>, PlanError> {
        self.share_bounds(task);
        let tree = self.goal.as_ref().map(|goal| &goal.cache);
        self.searches.exact.begin(task, tree);
        let (mut rounds, mut may_have_perimeter) = (0_usize, task.passes.is_none());
        let routed = self.drive_tightening(
            task,
            |driver, task, steps| {
                let (search, reverse) = (&mut driver.searches.exact, &mut driver.searches.reverse);
                rounds += usize::from(steps == ROUND);
                if may_have_perimeter
                    && rounds >= FIRST_DOUBT
                    && rounds.is_power_of_two()
                    && search.is_fanned_out()
                {
                    search.find_perimeter(reverse, task, driver.probe, driver.deadline);
                    may_have_perimeter = false;
                }
                (
                    driver.run_exact(task, steps),
                    driver.searches.exact.memory_bytes(),
                )
            },
            |driver, task, count| {
                Ok(count == 0
                    && driver.connection.seems_cut(task, driver.probe)
                    && driver.is_cut(task)?)
            },
        )?;
        self.share_bounds(task);
        let effort = self.searches.exact.effort();
        Ok(routed.map(|way| (way, effort)))
    }

    #[inline]
    fn share_bounds(&mut self, task: &mut Task) {
        if let Some((bounds, goal)) = task.landmarks.as_mut().zip(self.goal.as_deref_mut()) {
            bounds.share_with(&mut goal.bounds);
        }
    }

    #[inline]
    fn run_exact(&mut self, task: &Task, steps: usize) -> Progress<Vec<Segment>> {
        let tree = self.goal.as_mut().map(|goal| &mut goal.cache);
        self.searches.exact.run(task, tree, self.probe, steps)
    }
}
