//! The option that would have helped, and the value that it needed. Each is found by trying.

use crate::error::{PlanError, Stop};
use crate::geometry::{Point, distance};
use crate::path::length_of;
use crate::planning::ends::escape::Leeway;
use crate::planning::ends::start::Start;
use crate::planning::ends::tolerance::Mover;
use crate::planning::finder::Finder;
use crate::planning::query::Query;
use crate::planning::way::{Departure, Way};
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

impl Adviser<'_, '_> {
    /// For a start that is blocked.
    pub(in crate::planning) fn how_to_leave(&mut self, point: Point) -> Option<String> {
        let given = self.query.escape_distance;
        let tried = (given > 0.0 && self.router.space.place(point).is_some())
            .then(|| format!("no way out regains it within the escape_distance of {given} m"));
        let start = self.start_with_more(point).ok().flatten();
        let remedy = start.and_then(|start| self.leeway_for(&start, &start.departures[0]));
        joined(tried, remedy)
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
        self.leeway_for(&start, &way.from)
    }

    /// For a via point or a goal that is blocked or cut off.
    pub(in crate::planning) fn how_to_reach(
        &mut self,
        stop: Stop,
        target: Point,
        departures: &[Departure],
    ) -> Option<String> {
        let (option, given) = match stop {
            Stop::Via(_) => ("via_tolerance", self.query.via_tolerance),
            _ => ("tolerance", self.query.tolerance),
        };
        let tried = (given > 0.0)
            .then(|| format!("no reachable point is within the {option} of {given} m"));
        let (reach, hint) = (self.further(given), departures[0].place.triangle);
        (self.mover.free_points).begin(&self.router.space, target, reach, hint);
        let way = (self.mover).way_to_first(self.router, self.finder, departures, CANDIDATES);
        let remedy = way.ok().flatten().map(|way| {
            let needed = rounded_up(distance(target, way.to.point));
            format!("{option} {needed} would move it to a point that the robot can reach")
        });
        joined(tried, remedy)
    }

    fn further(&self, given: f64) -> f64 {
        given + self.query.clearance + LOOK_FURTHER
    }

    fn start_with_more(&mut self, point: Point) -> Result<Option<Start>, PlanError> {
        let leeway = Leeway {
            distance: self.further(self.query.escape_distance),
            depth: self.query.escape_depth + LOOK_FURTHER,
        };
        let free_points = &mut self.mover.free_points;
        Start::find(self.roadmap, self.router, free_points, point, leeway)
    }

    fn leeway_for(&self, start: &Start, exit: &Departure) -> Option<String> {
        let lead = start.lead.as_ref();
        let depth = lead.map_or(0.0, |lead| lead.depth);
        let distance = lead.map_or(0.0, |lead| lead.beyond_edge) + length_of(&exit.escape);
        let needs = [
            ("escape_depth", depth, self.query.escape_depth),
            ("escape_distance", distance, self.query.escape_distance),
        ];
        let missing: Vec<String> = (needs.into_iter())
            .filter(|&(_, needed, given)| needed > given)
            .map(|(option, needed, _)| format!("{option} {}", rounded_up(needed)))
            .collect();
        (!missing.is_empty()).then(|| format!("{} would lead it out", missing.join(" with ")))
    }
}

pub(in crate::planning) fn joined(tried: Option<String>, remedy: Option<String>) -> Option<String> {
    match (tried, remedy) {
        (Some(tried), Some(remedy)) => Some(format!("{tried}, but {remedy}")),
        (tried, remedy) => tried.or(remedy),
    }
}

/// To the next millimetre beyond any rounding, so that the value that is shown suffices.
pub(in crate::planning) fn rounded_up(metres: f64) -> f64 {
    ((metres + 1e-6) * 1e3).ceil() / 1e3
}
