//! Via points in a row along a wall, between which the path must not swing out.

use crate::geometry::distance;
use crate::path::cut::point_along;
use crate::path::length_of;
use crate::planning::way::Way;
use crate::search::router::Router;

/// Points of the way that are looked at, and how many of them may face a door or a recess.
const SAMPLES: usize = 8;
const MOST_APART: usize = 2;
/// A point is beside the wall up to this many times the ends' distance, plus the wall's roughness.
const BESIDE: f64 = 1.25;
const ROUGHNESS: f64 = 0.1;
/// The most that a way may be longer than the straight line: enough for one corner.
const LONGEST: f64 = 1.5;

/// The preferred clearance, or for a way that runs along a wall the distance that its ends keep.
pub(super) fn preference_for(router: &mut Router, way: &Way, preferred: f64) -> f64 {
    let (space, probe) = (router.space, &mut router.scratch.probe);
    let ends =
        [way.from.place, way.to].map(|end| probe.point_clearance(space.mesh, end, preferred));
    let (kept, length) = (ends[0].max(ends[1]), length_of(&way.segments));
    if kept >= preferred || length > LONGEST * distance(way.from.place.point, way.to.point) {
        return preferred;
    }
    let beside = BESIDE * kept + ROUGHNESS;
    let apart = (0..SAMPLES)
        .filter_map(|sample| {
            let along = length * (sample as f64 + 0.5) / SAMPLES as f64;
            space.place(point_along(&way.segments, along)?)
        })
        .filter(|&place| probe.nearest(space.mesh, place, beside).is_none());
    match apart.count() <= MOST_APART {
        true => kept,
        false => preferred,
    }
}
