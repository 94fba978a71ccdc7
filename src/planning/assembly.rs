//! A disc's legs as they are driven, and the path that they make in the world's frame.

use super::bends::DiscRoom;
use super::ends::blend::blend;
use super::finder::Finder;
use super::legs::Legs;
use super::query::Query;
use super::setting_off::leaning_away;
use super::shape::Shape;
use super::smoothing::Smoother;
use crate::error::PlanError;
use crate::geometry::distance;
use crate::path::{Leg, Path, Segment, length_of};
use crate::roadmap::Roadmap;
use crate::search::router::Router;

/// One leg, in the roadmap's own frame.
pub(super) struct Track {
    escape: Vec<Segment>,
    onwards: Shape,
}

/// Each leg's escape, joined without a corner to its shape, or to its way if there are no shapes.
pub(super) fn tracks(
    router: &mut Router,
    finder: &mut dyn Finder,
    legs: &Legs,
    shapes: Option<Vec<Shape>>,
) -> Result<Vec<Track>, PlanError> {
    let (mut shapes, mut lead) = (shapes.into_iter().flatten(), legs.start.lead());
    let mut tracks = Vec::with_capacity(legs.ways.len());
    for way in &legs.ways {
        let mut onwards = shapes.next().unwrap_or_else(|| Shape {
            segments: way.segments.clone(),
            clearance: way.closest_approach(router, f64::INFINITY),
        });
        let mut escape = way.from.escape.clone();
        if let Some(terms) = legs.start.terms()
            && let Some(parts) = blend(router, finder, [&escape, &onwards.segments], terms)?
        {
            [escape, onwards.segments] = parts;
        }
        escape.splice(..0, lead.take());
        tracks.push(Track { escape, onwards });
    }
    Ok(tracks)
}

/// Moves the tracks into their lanes, widens their bends, and suits the first to the robot's yaw.
pub(super) fn smooth(
    roadmap: &Roadmap,
    query: &Query,
    room: &mut DiscRoom,
    tracks: &mut [Track],
) -> Result<(), PlanError> {
    let smoother = Smoother::new(roadmap, query, room.router.space.safe_distance(), 0.0, 0.0);
    let has_margin = query.preferred_clearance > query.clearance;
    let mut yaw = query.start_yaw.filter(|_| has_margin);
    for Track { escape, onwards } in tracks {
        let mut changed = None;
        if let Some(smoother) = &smoother {
            let motions = Segment::motions_of(&onwards.segments);
            let smoothed = smoother.smooth(room, &motions, [escape.is_empty(), true])?;
            changed = smoothed.as_deref().map(Segment::tracks_of);
        }
        if let Some(yaw) = yaw.take().filter(|_| escape.is_empty()) {
            let yaw = yaw - roadmap.frame().rotation.angle();
            let segments = changed.as_ref().unwrap_or(&onwards.segments);
            changed = leaning_away(room.router, room.finder, segments, yaw).or(changed);
        }
        if let Some(segments) = changed {
            let (space, probe) = (room.router.space, &mut room.router.scratch.probe);
            onwards.clearance = probe.path_clearance(&space, &segments, f64::INFINITY);
            onwards.segments = segments;
        }
    }
    Ok(())
}

pub(super) fn assemble(roadmap: &Roadmap, query: &Query, legs: Legs, tracks: &[Track]) -> Path {
    let (frame, mut path) = (roadmap.frame(), Path::standing_at(query.start));
    for ((target, way), track) in legs.targets.iter().zip(legs.ways).zip(tracks) {
        path.escape_length += length_of(&track.escape);
        path.goal_offset = distance(target.point, way.to.point);
        path.end = match path.goal_offset > 0.0 {
            true => frame * way.to.point,
            false => target.world,
        };
        let begins = path.segments.len();
        for part in [&track.escape, &track.onwards.segments] {
            Segment::extend_transformed(&mut path.segments, part, frame);
        }
        path.legs.push(Leg {
            target: target.world,
            end: path.end,
            segments: begins..path.segments.len(),
            route: way.segments,
        });
    }
    let clearances = tracks.iter().map(|track| track.onwards.clearance);
    let least = clearances.fold(f64::INFINITY, f64::min);
    // The search's disc is half a nanometre small, which is no shortfall to report.
    path.min_clearance = match legs.start.short_clearance() {
        Some(short) => least.min(short),
        None => least.max(query.clearance),
    };
    path
}
