//! Runs the search over tangents.

use super::rounds::{Driver, FIRST_DOUBT, ROUND};
use crate::error::PlanError;
use crate::path::Segment;
use crate::search::task::{Progress, Task};

impl Driver<'_> {
    /// With the bends that it took to find the way.
    pub(super) fn search_tangents(
        &mut self,
        task: &mut Task,
    ) -> Result<Option<(Vec<Segment>, usize)>, PlanError> {
        self.share_bounds(task);
        let tree = self.goal.as_ref().map(|goal| &goal.tree);
        self.searches.tangents.begin(task, tree);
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
                Ok(count == 0
                    && driver.connection.seems_cut(task, driver.probe)
                    && driver.is_cut(task)?)
            },
        )?;
        self.share_bounds(task);
        let effort = self.searches.tangents.effort();
        Ok(routed.map(|way| (way, effort)))
    }

    #[inline]
    fn share_bounds(&mut self, task: &mut Task) {
        if let Some((bounds, goal)) = task.landmarks.as_mut().zip(self.goal.as_deref_mut()) {
            bounds.share_with(&mut goal.bounds);
        }
    }

    #[inline]
    fn run_tangents(&mut self, task: &Task, steps: usize) -> Progress<Vec<Segment>> {
        let tree = self.goal.as_mut().map(|goal| &mut goal.tree);
        self.searches.tangents.run(task, tree, self.probe, steps)
    }
}
