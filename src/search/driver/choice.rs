//! Which search answers a task: the fast one, A* on a tangent graph, or the exact search.

use super::connection::Connection;
use super::rounds::{Driver, ROUND, Routed};
use crate::error::PlanError;
use crate::path::{Segment, length_of};
use crate::search::exact::path_round;
use crate::search::graph::Graph;
use crate::search::task::Task;

/// How many times its estimate a corridor's path may be. Past that the estimates have misled.
const MISJUDGED: f64 = 1.05;

impl Driver<'_> {
    /// `None` if the exact search has to answer.
    pub(in crate::search) fn fast(
        &mut self,
        task: &Task,
    ) -> Result<Option<Option<Vec<Segment>>>, PlanError> {
        if self.connection.is_hopeless(task) {
            return Ok(Some(None));
        }
        self.searches.corridor.begin(task);
        let round = |driver: &mut Self| {
            let corridor = &mut driver.searches.corridor;
            (corridor.run(task, ROUND), corridor.memory_bytes())
        };
        let Some(estimate) = self.drive(task, round)? else {
            return Ok(Some(None));
        };
        self.connection = Connection::Open;
        let searches = &mut *self.searches;
        if let Some(corners) = searches.funnel.pull(task, &searches.corridor.sides)
            && let Some(path) = path_round(task, self.probe, self.deadline, corners)?
            && length_of(&path) <= (MISJUDGED * estimate).min(task.longest)
        {
            return Ok(Some(Some(path)));
        }
        Ok(None)
    }

    /// Also returns the number of nodes that were settled.
    pub(in crate::search) fn shortest(
        &mut self,
        task: &mut Task,
    ) -> Result<Option<(Vec<Segment>, usize)>, PlanError> {
        if let Some(way) = self.search_graph(task)? {
            return Ok(Some((way, self.searches.graph.effort())));
        }
        if self.connection.is_hopeless(task) {
            return Ok(None);
        }
        self.search_exactly(task)
    }

    /// `None` without a tangent graph that suits the task, and if it shows no path.
    fn search_graph(&mut self, task: &mut Task) -> Routed {
        let suits = |graph: &&Graph| task.is_free() && graph.describes(&task.space);
        let Some(graph) = self.graph.filter(suits) else {
            return Ok(None);
        };
        // In the open most searches end before the landmarks would have paid for reading them.
        let landmarks = task.landmarks;
        task.landmarks = landmarks.filter(|_| task.must_go_far_round());
        self.searches.graph.begin(task, graph);
        let routed = self.drive_tightening(
            task,
            |driver, task, steps| {
                let search = &mut driver.searches.graph;
                let progress = search.run(task, graph, driver.probe, steps);
                (progress, search.memory_bytes())
            },
            |driver, task, _| {
                task.landmarks = task.landmarks.or(landmarks);
                Ok(driver.connection.is_hopeless(task))
            },
        )?;
        // The mesh has the last word on a refusal, which needs its bottleneck anyway.
        let agrees = routed.is_some() || self.is_cut(task)?;
        debug_assert!(
            agrees,
            "the tangent graph has no way where the mesh has one"
        );
        Ok(routed)
    }
}
