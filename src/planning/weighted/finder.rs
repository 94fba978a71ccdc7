//! The search for the least cost, as the options of a query use it.

use super::corners;
use crate::error::PlanError;
use crate::geometry::tangent::Tangent;
use crate::path::Segment;
use crate::planning::finder::Finder;
use crate::search::Search;
use crate::search::marks::Marks;
use crate::search::router::{Routed, Router};
use crate::search::space::MeshPoint;
use crate::search::weighted::{Regions, WeightedSearch};

/// What is given up to answer in time.
#[derive(Clone, Copy, PartialEq)]
enum Haste {
    None,
    /// Both searches are the fast ones.
    Fast,
    /// Any lawful way will do, whatever its weights.
    Lawful,
}

pub(super) struct LeastCost<'a> {
    memory: &'a mut WeightedSearch,
    regions: &'a Regions,
    search: Search,
    haste: Haste,
    /// The ends and the disc's radius of the latest leg that only directions barred, until one
    /// succeeds.
    barred: Option<([MeshPoint; 2], f64)>,
    /// The shortest way of the first such leg.
    barred_way: Vec<Segment>,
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
            haste: Haste::None,
            barred: None,
            barred_way: Vec::new(),
        }
    }

    pub(super) fn is_turned_back(&self) -> bool {
        self.barred.is_some()
    }

    pub(super) fn barred_way(&self) -> &[Segment] {
        &self.barred_way
    }

    /// Whether a way between these would make one of the leg that was barred. A tolerance tries
    /// many such places, and each failure is a search of all that can be reached.
    fn is_barred(&self, router: &mut Router, from: MeshPoint, to: MeshPoint) -> bool {
        self.barred.is_some_and(|([start, goal], radius)| {
            let onwards = Segment::Line {
                from: to.point,
                to: goal.point,
            };
            let line = Tangent::joining(to.point, goal.point);
            (start.point, radius) == (from.point, router.space.radius)
                && self.regions.cost(&onwards).is_some()
                && (router.scratch.probe).is_clear(&router.space, to.triangle, &line)
        })
    }
}

impl Finder for LeastCost<'_> {
    fn route(&mut self, router: &mut Router, from: MeshPoint, to: MeshPoint) -> Routed {
        if self.is_barred(router, from, to) {
            return Ok(None);
        }
        let [plain, weighted] = match self.haste {
            Haste::None => [Search::Shortest, self.search],
            _ => [Search::Fast; 2],
        };
        let Some(shortest) = router.route(from, to, plain)? else {
            return Ok(None);
        };
        let way = match self.haste == Haste::Lawful && self.cost(&shortest).is_some() {
            true => Some(shortest.clone()),
            false => {
                (self.memory).route(router, self.regions, [from, to], shortest.clone(), weighted)?
            }
        };
        if way.is_none() && self.barred_way.is_empty() {
            self.barred_way = shortest;
        }
        // A failure among chosen gaps says nothing of the whole map.
        if way.is_some() || router.passes.is_none() {
            self.barred = way.is_none().then_some(([from, to], router.space.radius));
        }
        Ok(way)
    }

    fn can_hurry(&self) -> bool {
        self.haste != Haste::Lawful
    }

    fn hurry(&mut self) {
        self.haste = match self.haste {
            Haste::None => Haste::Fast,
            _ => Haste::Lawful,
        };
    }

    fn cost(&mut self, segments: &[Segment]) -> Option<f64> {
        self.regions.total_cost(segments)
    }

    /// Lanes share a channel, so the way also keeps the corners that still lie ahead.
    fn route_like(
        &mut self,
        router: &mut Router,
        channel: &Marks,
        previous: &[Segment],
        from: MeshPoint,
        to: MeshPoint,
    ) -> Routed {
        let passes = |side| channel.get(side).is_some();
        let mut router = router.within(&passes, f64::INFINITY);
        let (mut way, mut at) = (Vec::new(), from);
        for corner in corners::ahead_of(from.point, previous) {
            let Some(corner) = router.scratch.probe.room_at(&router.space, corner) else {
                continue;
            };
            if let Some(part) = self.route(&mut router, at, corner)? {
                way.extend(part);
                at = corner;
            }
        }
        let rest = self.route(&mut router, at, to)?;
        Ok(rest.map(|rest| [way, rest].concat()))
    }

    fn longest_for(&self, cost: f64) -> f64 {
        cost / self.regions.least_weight()
    }

    fn stretches(
        &mut self,
        router: &mut Router,
        segments: Vec<Segment>,
        preferred: f64,
    ) -> Result<Vec<Vec<Segment>>, PlanError> {
        let mut stretches = corners::stretches(&segments);
        corners::widen(router, self.regions, &mut stretches, preferred)?;
        Ok(stretches)
    }

    fn allows(&mut self, plain: &[Segment], shaped: &[Segment]) -> bool {
        corners::allows(self.regions, plain, shaped)
    }
}
