//! A vehicle's path in the world's frame, with what is reported of it.

use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::path::{Drive, Leg, Path, Segment};
use crate::planning::query::Query;
use crate::planning::waypoint::Waypoint;
use crate::roadmap::Roadmap;
use crate::search::vehicle::{Itinerary, VehicleModel};

/// The escape and then the itinerary, which has a waypoint for each target.
pub(super) fn assemble(
    roadmap: &Roadmap,
    query: &Query,
    model: &mut VehicleModel,
    escape: &[Motion],
    itinerary: &Itinerary,
    targets: &[Waypoint],
) -> Path {
    let frame = roadmap.frame();
    let first = escape
        .first()
        .map_or(itinerary.waypoints[0].pose, |motion| motion.from);
    let mut path = Path::standing_at(query.start);
    let (mut motions, mut legs) = (Vec::new(), Vec::new());
    for (index, leg) in itinerary.legs.iter().enumerate() {
        let (waypoint, target) = (itinerary.waypoints[index + 1], &targets[index + 1]);
        let (motions_before, segments_before) = (motions.len(), path.segments.len());
        let local = escape.iter().filter(|_| index == 0).chain(leg.motions());
        motions.extend(local.map(|motion| motion.transformed(frame)));
        path.segments.extend(
            motions[motions_before..]
                .iter()
                .filter_map(Segment::track_of),
        );
        path.goal_offset = waypoint.offset();
        path.end = if waypoint.offset() == 0.0 {
            target.world
        } else {
            frame * waypoint.pose.position
        };
        legs.push(motions_before..motions.len());
        path.legs.push(Leg {
            target: target.world,
            end: path.end,
            segments: segments_before..path.segments.len(),
            route: leg.motions().iter().filter_map(Segment::track_of).collect(),
        });
    }
    // A yaw that was met is the query's own, which rounding has not touched.
    let yaw = |given: Option<f64>, local: Pose| {
        let heading = local.transformed(frame).heading;
        let is_met = |given: &f64| wrapped(given - heading).abs() < 1e-6;
        given.map(wrapped).filter(is_met).unwrap_or(heading)
    };
    path.drive = Some(Box::new(Drive {
        footprint: query.vehicle.footprint.clone(),
        start: Pose::new(query.start, yaw(query.start_yaw, first)),
        end: Pose::new(
            path.end,
            yaw(
                query.goal_yaw,
                itinerary.waypoints[itinerary.legs.len()].pose,
            ),
        ),
        motions,
        legs,
    }));

    let motions = || escape.iter().chain(itinerary.motions());
    let mut least = model.room_at(first, roadmap.context().extent);
    for motion in motions() {
        least = if least > 0.0 {
            model.room_along(motion, least)
        } else {
            0.0
        };
    }
    // Rounding is no shortfall to report.
    path.min_clearance = if escape.is_empty() {
        least.max(query.clearance)
    } else {
        least
    };
    path.escape_length = escape
        .iter()
        .fold(0.0, |length, motion| length + motion.travel.abs());
    path.cost = (roadmap.has_costs()).then(|| model.weighted_length(motions()));
    path
}
