//! The passes of one search, from coarse to fine.

use super::knots::{self, Knot};
use super::label::Course;
use super::pass::{Memory, Pass};
use super::polish::Polisher;
use super::regions::Regions;
use super::schedule::Schedule;
use super::sight::Sight;
use crate::error::PlanError;
use crate::path::{Segment, length_of};
use crate::search::Search;
use crate::search::router::{Routed, Router};
use crate::search::space::MeshPoint;

/// Working memory for the way of least cost.
#[derive(Debug, Default)]
pub(crate) struct WeightedSearch {
    memory: Memory,
    sight: Sight,
}

impl WeightedSearch {
    /// Improves on the `shortest` way. `Ok(None)` if none was found that obeys the directions.
    pub(crate) fn route(
        &mut self,
        router: &mut Router,
        regions: &Regions,
        [from, to]: [MeshPoint; 2],
        shortest: Vec<Segment>,
        search: Search,
    ) -> Routed {
        let (length, plain_cost) = (length_of(&shortest), regions.total_cost(&shortest));
        if plain_cost.is_some_and(|cost| cost <= 1.0001 * regions.least_weight() * length) {
            return Ok(Some(shortest));
        }
        let course = Course {
            space: router.space,
            regions,
            source: to,
            target: from,
            way: -1.0,
            passes: router.passes,
        };
        let schedule = Schedule::new([from.point, to.point], length, search);
        if let Some(knots) = self.run_passes(router, course, schedule, plain_cost)? {
            let polisher = Polisher {
                course,
                gates: &self.memory.gates,
                probe: &mut router.scratch.probe,
                segments: Vec::new(),
            };
            if let Some((segments, cost)) = polisher.polished(knots, &router.deadline)?
                && plain_cost.is_none_or(|plain| cost < plain * (1.0 - 1e-9))
            {
                return Ok(Some(segments));
            }
        }
        Ok(plain_cost.map(|_| shortest))
    }

    /// The best way of any pass, as the robot drives it. `known` is the cost of some lawful way.
    fn run_passes(
        &mut self,
        router: &mut Router,
        mut course: Course,
        mut schedule: Schedule,
        mut known: Option<f64>,
    ) -> Result<Option<Vec<Knot>>, PlanError> {
        let (mut best, mut least) = (None, f64::INFINITY);
        self.memory.reset(&course);
        while let Some(terms) = schedule.next(known) {
            let pass = Pass::new(course, terms, &mut self.memory, &mut router.scratch.probe);
            if let Some((mut knots, cost)) = pass.run(&mut self.sight, &router.deadline)?
                && cost < least
            {
                if course.way < 0.0 {
                    knots::reverse(&mut knots);
                }
                (best, least) = (Some(knots), cost);
                known = Some(known.map_or(cost, |known| known.min(cost)));
            }
            course = course.reversed();
        }
        Ok(best)
    }
}
