//! Moving a stop that is blocked or cut off to the nearest point that can be reached.

use super::free_points::FreePoints;
use crate::error::PlanError;
use crate::geometry::Point;
use crate::planning::finder::Finder;
use crate::planning::way::{Departure, Way};
use crate::search::probe::Probe;
use crate::search::router::Router;

/// Memory that is reused.
#[derive(Debug, Default)]
pub(in crate::planning) struct Mover {
    pub(in crate::planning) free_points: FreePoints,
    /// Holds one flood while the router's probe serves others.
    component: Probe,
}

impl Mover {
    /// The way to the reachable point that is nearest to `target`, within the tolerance.
    pub(in crate::planning) fn way_near(
        &mut self,
        router: &mut Router,
        finder: &mut dyn Finder,
        departures: &[Departure],
        target: Point,
        tolerance: f64,
    ) -> Result<Option<Way>, PlanError> {
        let space = router.space;
        self.free_points
            .begin(&space, target, tolerance, departures[0].place.triangle);
        let mut is_flooded = false;
        while let Some(place) = self.free_points.next(router)? {
            if is_flooded && !self.component.has_reached(place.triangle) {
                continue;
            }
            if let Some(way) = Way::find(router, finder, departures, place)? {
                return Ok(Some(way));
            }
            // Without the index each failure is a search, so one flood rules the others out.
            if !is_flooded && !router.knows_connections() {
                let triangles = departures.iter().map(|departure| departure.place.triangle);
                self.component
                    .flood(space.mesh, triangles, |side, _, _| space.is_open(side));
                is_flooded = true;
            }
        }
        Ok(None)
    }
}
