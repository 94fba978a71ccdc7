//! The search for the least cost, as the options of a query use it.

use crate::geometry::tangent::Tangent;
use crate::path::Segment;
use crate::planning::finder::Finder;
use crate::search::Search;
use crate::search::router::{Routed, Router};
use crate::search::space::Place;
use crate::search::weighted::{Regions, WeightedSearch};

pub(super) struct LeastCost<'a> {
    memory: &'a mut WeightedSearch,
    regions: &'a Regions,
    search: Search,
    /// The ends of the latest leg that only directions barred, until one succeeds.
    barred: Option<[Place; 2]>,
}

impl<'a> LeastCost<'a> {
    pub(super) fn new(
        memory: &'a mut WeightedSearch,
        regions: &'a Regions,
        search: Search,
    ) -> Self {
        Self {
            memory,
            regions,
            search,
            barred: None,
        }
    }

    pub(super) fn is_turned_back(&self) -> bool {
        self.barred.is_some()
    }

    /// Whether a way between these would make one of the leg that was barred. A tolerance tries
    /// many such places, and each failure is a search of all that can be reached.
    fn is_barred(&self, router: &mut Router, from: Place, to: Place) -> bool {
        self.barred.is_some_and(|[start, goal]| {
            let onwards = Segment::Line {
                from: to.point,
                to: goal.point,
            };
            let line = Tangent::joining(to.point, goal.point);
            start.point == from.point
                && self.regions.cost(&onwards).is_some()
                && (router.scratch.probe).is_clear(&router.space, to.triangle, &line)
        })
    }
}

impl Finder for LeastCost<'_> {
    fn route(&mut self, router: &mut Router, from: Place, to: Place) -> Routed {
        if self.is_barred(router, from, to) {
            return Ok(None);
        }
        let Some(shortest) = router.route(from, to, Search::Shortest)? else {
            return Ok(None);
        };
        let way = (self.memory).route(router, self.regions, [from, to], shortest, self.search)?;
        self.barred = way.is_none().then_some([from, to]);
        Ok(way)
    }

    fn cost(&mut self, segments: &[Segment]) -> Option<f64> {
        self.regions.total_cost(segments)
    }
}
