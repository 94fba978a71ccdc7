//! Planning for a round robot, with the memory that its queries reuse.

use super::ends::escape::Leeway;
use super::ends::tolerance::Mover;
use super::keep::Kept;
use super::previous::Previous;
use super::query::Query;
use super::shape::Shaper;
use super::trip::Trip;
use super::validity;
use super::weighted::Weigher;
use crate::error::PlanError;
use crate::geometry::Point;
use crate::path::Path;
use crate::roadmap::Roadmap;
use crate::search::marks::Marks;
use crate::search::router::Router;

#[derive(Debug, Default)]
pub(super) struct DiscPlanner {
    mover: Mover,
    shaper: Shaper,
    channel: Marks,
    gaps: Marks,
    weigher: Weigher,
}

impl DiscPlanner {
    /// The router's disc is the query's.
    pub(super) fn plan(
        &mut self,
        roadmap: &Roadmap,
        mut router: Router,
        query: &Query,
        previous: Option<Previous>,
    ) -> Result<Path, PlanError> {
        let kept = previous.map(|previous| Kept {
            previous,
            frame: roadmap.frame(),
            channel: &mut self.channel,
        });
        self.weigher.plan(roadmap, query.search, |finder| {
            let mut trip = Trip {
                roadmap,
                query,
                router: router.with_clearance(query.clearance),
                finder,
                mover: &mut self.mover,
                shaper: &mut self.shaper,
                gaps: &mut self.gaps,
            };
            trip.plan(kept)
        })
    }

    /// The indices at which a polyline, in the world's frame, does not keep the router's clearance.
    pub(super) fn invalid_points(
        &mut self,
        roadmap: &Roadmap,
        mut router: Router,
        points: &[Point],
        leeway: Leeway,
    ) -> Vec<usize> {
        let local = |point| roadmap.frame().inverse_transform_point(point);
        let points: Vec<Point> = points.iter().map(local).collect();
        let free_points = &mut self.mover.free_points;
        validity::invalid_points(roadmap, &mut router, free_points, &points, leeway)
    }
}
