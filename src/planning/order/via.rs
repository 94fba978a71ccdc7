//! `reorder_via`: puts a query's via points in the best order, and its answer back in the given one.

use super::tour::best_order;
use crate::error::PlanError;
use crate::geometry::Point;
use crate::geometry::polygon::inner_disc;
use crate::parallel::cores;
use crate::path::Path;
use crate::planning::matrix::{Request, Station};
use crate::planning::query::Query;
use crate::roadmap::Roadmap;

pub(in crate::planning) struct Reordered {
    /// With the via points in their new order, and the time that is left.
    pub(in crate::planning) query: Query,
    /// By new index, the given one.
    order: Vec<usize>,
}

impl Reordered {
    /// The order is that of least cost for the robot's inner disc, before any shaping. `planner`
    /// makes a function that answers a query.
    pub(in crate::planning) fn new<P>(
        roadmap: &Roadmap,
        query: &Query,
        planner: impl Fn() -> P + Sync,
    ) -> Result<Self, PlanError>
    where
        P: FnMut(&Query) -> Result<Path, PlanError>,
    {
        let (began, deadline) = (std::time::Instant::now(), query.deadline());
        let (disc, mut plan) = (disc_for(query), planner());
        let mut stations = vec![Station::from(query.start)];
        for &stop in query.via.iter().chain([&query.goal]) {
            deadline.check()?;
            // A stop that only a tolerance reaches counts where the robot will stand.
            let reached =
                (disc.tolerance > 0.0).then(|| plan(&disc.between(stations[0], stop.into())));
            stations.push(
                reached
                    .and_then(Result::ok)
                    .map_or(stop, |path| path.end)
                    .into(),
            );
        }
        let request = Request {
            roadmap,
            stations: &stations,
            options: &disc.tolerance(0.0),
            threads: cores(),
            deadline,
            on_station: &|| (),
        };
        let matrix = request.fill(planner)?;
        let cost = |from, to| matrix.cost(from, to).or(matrix.length(from, to));
        let order = best_order(stations.len(), cost, &deadline)?;
        let order = Vec::from_iter(order[1..order.len() - 1].iter().map(|stop| stop - 1));
        let query = Query {
            via: order.iter().map(|&given| query.via[given]).collect(),
            reorder_via: false,
            time_limit: (query.time_limit).map(|limit| limit.saturating_sub(began.elapsed())),
            ..query.clone()
        };
        Ok(Self { query, order })
    }

    /// Adds the order to a path, and names a refusal's via points as they were given.
    pub(in crate::planning) fn restore(
        self,
        answer: Result<Path, PlanError>,
    ) -> Result<Path, PlanError> {
        match answer {
            Ok(path) => Ok(Path {
                via_order: Some(self.order),
                ..path
            }),
            Err(refusal) => Err(refusal.renumbered(&self.order)),
        }
    }
}

fn disc_for(query: &Query) -> Query {
    let outline = query.vehicle.footprint.as_ref();
    let (centre, radius) = outline.map_or((Point::origin(), 0.0), |outline| {
        inner_disc(outline.corners())
    });
    // The disc need not be centred on the stop.
    let offset = centre.coords.norm();
    Query {
        cancel_flag: query.cancel_flag.clone(),
        cancel_check: query.cancel_check.clone(),
        time_limit: query.time_limit,
        ..Query::new(query.start, query.goal)
            .clearance(query.clearance + radius)
            .tolerance(query.tolerance.max(query.via_tolerance) + 2.0 * offset)
            .escape_distance(query.escape_distance + 2.0 * offset)
            .escape_depth(query.escape_depth)
    }
}
