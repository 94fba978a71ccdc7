//! The option that would have helped, and the value that it needed. Each is found by trying.

use super::remedy;
use super::remedy::rounded_up;
use crate::error::PlanError;
use crate::geometry::{Point, distance};
use crate::path::length_of;
use crate::planning::ends::escape::Leeway;
use crate::planning::ends::start::Start;
use crate::planning::ends::tolerance::Mover;
use crate::planning::finder::Finder;
use crate::planning::query::Query;
use crate::planning::way::{Departure, Way};
use crate::planning::waypoint::Waypoint;
use crate::roadmap::Roadmap;
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// How many metres beyond an option's value, and beyond the clearance, a remedy is looked for.
const LOOK_FURTHER: f64 = 1.0;
/// Free points near a stop that are tried, so that a refusal stays quick.
const CANDIDATES: usize = 8;

/// Points are in the roadmap's own frame.
pub(in crate::planning) struct Adviser<'a, 'r> {
    pub(in crate::planning) roadmap: &'a Roadmap,
    pub(in crate::planning) query: &'a Query,
    pub(in crate::planning) router: &'a mut Router<'r>,
    pub(in crate::planning) finder: &'a mut dyn Finder,
    pub(in crate::planning) mover: &'a mut Mover,
}

impl<'a> Adviser<'a, '_> {
    /// For a start that is blocked.
    pub(in crate::planning) fn how_to_leave(&mut self, point: Point) -> Option<String> {
        let (given, was_tried) = (
            Leeway::of(self.query),
            self.router.space.place(point).is_some(),
        );
        let start = self.start_with_more(point).ok().flatten();
        let needed = start.map(|start| start.leeway_for(length_of(&start.departures[0].escape)));
        if let Some(needed) = needed.filter(|needed| needed.depth > 0.0) {
            let least = Leeway {
                distance: given.distance.max(rounded_up(needed.distance)),
                depth: given.depth.max(rounded_up(needed.depth)),
            };
            let free_points = &mut self.mover.free_points;
            let start =
                Start::find(self.roadmap, self.router, free_points, point, least).ok()??;
            if let Ok(None) = start.on_its_side(self.router, free_points, || None) {
                return Some(remedy::for_thin_wall(least.depth));
            }
        }
        remedy::for_start(given, was_tried, needed)
    }

    /// For a start whose exits all lead away from the place, as those of a doorway may.
    pub(in crate::planning) fn how_to_leave_for(
        &mut self,
        point: Point,
        to: MeshPoint,
    ) -> Option<String> {
        let mut start = self.start_with_more(point).ok()??;
        (start.find_other_exits(self.router, &mut self.mover.free_points)).ok()?;
        let way = Way::find(self.router, self.finder, &start.departures, to).ok()??;
        let needed = start.leeway_for(length_of(&way.from.escape));
        remedy::for_start(Leeway::of(self.query), false, Some(needed))
    }

    /// For a via point or a goal that is blocked or cut off.
    pub(in crate::planning) fn how_to_reach(
        &mut self,
        target: &Waypoint,
        departures: &[Departure],
    ) -> Option<String> {
        let (reach, hint) = (self.further(target.tolerance), departures[0].place.triangle);
        (self.mover.free_points).begin(&self.router.space, target.point, reach, hint);
        let way = (self.mover).way_to_first(self.router, self.finder, departures, CANDIDATES);
        let needed = (way.ok().flatten()).map(|way| distance(target.point, way.to.point));
        remedy::for_stop(target.stop, target.tolerance, needed)
    }

    fn further(&self, given: f64) -> f64 {
        given + self.query.clearance + LOOK_FURTHER
    }

    fn start_with_more(&mut self, point: Point) -> Result<Option<Start<'a>>, PlanError> {
        let leeway = Leeway {
            distance: self.further(self.query.escape_distance),
            depth: self.query.escape_depth + LOOK_FURTHER,
        };
        let free_points = &mut self.mover.free_points;
        Start::find(self.roadmap, self.router, free_points, point, leeway)
    }
}
