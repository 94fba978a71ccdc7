//! What a picture shows.

use crate::coverage::Coverage;
use crate::error::PlanError;
use crate::geometry::polygon::inner_disc;
use crate::map::{Grid, MapOptions};
use crate::path::Path;
use crate::planning::Query;
use crate::roadmap::Roadmap;
use crate::route_graph::RouteGraph;

/// More than these make a tangle.
pub(crate) const MAX_ROUTES: usize = 200;

pub(crate) struct Picture<'a> {
    pub(crate) roadmap: &'a Roadmap,
    /// The map, if it is a grid: only that knows its unknown space.
    pub(crate) grid: Option<&'a Grid>,
    pub(crate) mask: Option<&'a Grid>,
    pub(crate) options: MapOptions,
    pub(crate) title: String,
    /// The gaps that are too narrow for a disc of this radius are marked.
    pub(crate) radius: f64,
    pub(crate) graph: Option<&'a RouteGraph>,
    pub(crate) routes: Vec<Route>,
    pub(crate) coverage: Option<&'a Coverage>,
    /// Why routes have no path.
    pub(crate) refusals: Vec<String>,
}

/// A query with its answer.
pub(crate) struct Route {
    pub(crate) query: Query,
    pub(crate) result: Result<Path, PlanError>,
}

/// No gap under twice this lets the query's robot through.
pub(crate) fn narrowest_radius(query: &Query) -> f64 {
    let outline = query.vehicle.footprint.as_ref();
    query.clearance + outline.map_or(0.0, |outline| inner_disc(outline.corners()).1)
}
