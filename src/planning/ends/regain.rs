//! Where a way that is too near the obstacles first has room again.

use crate::error::PlanError;
use crate::geometry::curve::Curve;
use crate::geometry::{TOUCHING, distance};
use crate::path::Segment;
use crate::path::cut::fraction_at;
use crate::search::router::Router;

/// The length up to the first point at which the disc fits with a micrometre to spare.
///
/// No point within the clearance of an obstacle has room, so each step goes to where the way leaves
/// the circle round the nearest one.
pub(super) fn first_room(router: &mut Router, way: &[Segment]) -> Result<Option<f64>, PlanError> {
    let (space, mut passed) = (router.space, 0.0);
    let roomy = space.clearance() + TOUCHING;
    for segment in way {
        let curve = segment.curve();
        let mut fraction = 0.0;
        while fraction <= 1.0 {
            router.deadline.check()?;
            let point = segment.point_at(fraction);
            let obstacle = match space.place(point) {
                Some(place) => router.scratch.probe.nearest(space.mesh, place, roomy),
                None => Some(point),
            };
            let Some(obstacle) = obstacle else {
                return Ok(Some(passed + fraction * segment.length()));
            };
            // Rounding may hide a crossing, so the step that the distance alone allows is the least.
            let reach = roomy + TOUCHING;
            let least = fraction + (reach - distance(point, obstacle)) / segment.length();
            let exits = curve.crossings(&Curve::Circle(obstacle, reach));
            fraction = (exits.into_iter().flatten())
                .map(|exit| fraction_at(segment, exit))
                .filter(|&exit| exit > fraction)
                .reduce(f64::min)
                .map_or(least, |exit| exit.max(least));
        }
        passed += segment.length();
    }
    Ok(None)
}
