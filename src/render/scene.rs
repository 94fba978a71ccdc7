//! What a picture shows.

use crate::{Path, PlanError, Point, Roadmap};

/// More than these make a tangle.
pub(crate) const MAX_ROUTES: usize = 200;

pub(crate) struct Picture<'a> {
    pub(crate) roadmap: &'a Roadmap,
    pub(crate) title: String,
    /// The gaps that are too narrow for it are marked.
    pub(crate) clearance: f64,
    pub(crate) routes: Vec<Route>,
}

/// A query with its answer.
pub(crate) struct Route {
    pub(crate) start: Point,
    pub(crate) via: Vec<Point>,
    pub(crate) goal: Point,
    pub(crate) clearance: f64,
    pub(crate) result: Result<Path, PlanError>,
}
