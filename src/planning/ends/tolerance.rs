//! Moving a stop that is blocked or cut off to the nearest point that can be reached.

use super::free_points::FreePoints;
use crate::error::PlanError;
use crate::geometry::Point;
use crate::planning::finder::Finder;
use crate::planning::way::{Departure, Way};
use crate::search::probe::Probe;
use crate::search::router::Router;

/// A failure explores the smaller region, and the flood that of the start, which may be the map.
const FAILURES_BEFORE_FLOOD: usize = 3;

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
        let hint = departures[0].place.triangle;
        (self.free_points).begin(&router.space, target, tolerance, hint);
        self.way_to_first(router, finder, departures, usize::MAX)
    }

    /// The way to the first of the free points that can be reached, of the next `most`.
    pub(in crate::planning) fn way_to_first(
        &mut self,
        router: &mut Router,
        finder: &mut dyn Finder,
        departures: &[Departure],
        most: usize,
    ) -> Result<Option<Way>, PlanError> {
        let (space, mut is_flooded) = (router.space, false);
        for failures in 0..most {
            let Some(place) = self.free_points.next(router)? else {
                break;
            };
            if is_flooded && !self.component.has_reached(place.triangle) {
                continue;
            }
            if let Some(way) = Way::find(router, finder, departures, place)? {
                return Ok(Some(way));
            }
            // Without the index each failure is a search, so one flood rules the others out.
            if failures == FAILURES_BEFORE_FLOOD && !router.knows_connections() {
                let triangles = departures.iter().map(|departure| departure.place.triangle);
                self.component
                    .flood(space.mesh, triangles, |side, _, _| space.is_open(side));
                is_flooded = true;
            }
        }
        Ok(None)
    }
}
