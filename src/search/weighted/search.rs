//! The passes of one search, from coarse to fine.

use super::label::PassQuery;
use super::pass::{Memory, Pass};
use super::polish::Polisher;
use super::regions::Regions;
use super::schedule::Schedule;
use super::visibility::Sight;
use super::waypoints::{self, Waypoint};
use crate::error::PlanError;
use crate::path::{Segment, length_of};
use crate::search::Search;
use crate::search::router::{Routed, Router};
use crate::search::space::MeshPoint;

/// Working memory for the path of least cost.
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
        let query = PassQuery {
            space: router.space,
            regions,
            source: to,
            target: from,
            way: -1.0,
            passes: router.passes,
        };
        let schedule = Schedule::new([from.point, to.point], length, search);
        if let Some(waypoints) = self.run_passes(router, query, schedule, plain_cost)? {
            let polisher = Polisher {
                query,
                border_segments: &self.memory.border_segments,
                probe: &mut router.scratch.probe,
                segments: Vec::new(),
            };
            if let Some((segments, cost)) = polisher.polished(waypoints, &router.deadline)?
                && plain_cost.is_none_or(|plain| cost < plain * (1.0 - 1e-9))
            {
                return Ok(Some(segments));
            }
        }
        Ok(plain_cost.map(|_| shortest))
    }

    /// The best path of any pass, as the robot drives it. `known` is the cost of some lawful path.
    fn run_passes(
        &mut self,
        router: &mut Router,
        mut query: PassQuery,
        mut schedule: Schedule,
        mut known: Option<f64>,
    ) -> Result<Option<Vec<Waypoint>>, PlanError> {
        let (mut best, mut least) = (None, f64::INFINITY);
        self.memory.reset(&query);
        while let Some(terms) = schedule.next(known) {
            let pass = Pass::new(query, terms, &mut self.memory, &mut router.scratch.probe);
            if let Some((mut waypoints, cost)) = pass.run(&mut self.sight, &router.deadline)?
                && cost < least
            {
                if query.way < 0.0 {
                    waypoints::reverse(&mut waypoints);
                }
                (best, least) = (Some(waypoints), cost);
                known = Some(known.map_or(cost, |known| known.min(cost)));
            }
            query = query.reversed();
        }
        Ok(best)
    }
}
