//! The outlines of a whole grid.

use super::bitmap::Bitmap;
use super::memory::Budget;
use super::shapes::{Role, Shapes, too_many_vertices};
use super::simplify::Simplifier;
use super::trace::{Corner, rings};
use crate::geometry::Point;
use crate::limits::MAX_VERTICES;
use crate::map::MapError;

pub(crate) fn corner_point([x, y]: Corner, resolution: f64) -> Point {
    Point::new(f64::from(x) * resolution, f64::from(y) * resolution)
}

/// The simplified borders of a bitmap as one shape, each corner placed by `place`.
pub(crate) fn outlines(
    bitmap: &Bitmap,
    simplify: f64,
    window: [Point; 2],
    budget: &Budget,
    place: impl Fn(Corner) -> Point,
) -> Result<Shapes, MapError> {
    let mut shapes = Shapes::new(window);
    let mut simplifier = Simplifier::new(bitmap, simplify);
    shapes.begin(Role::Obstacle);
    // Past the budget corners are only counted, so that the refusal can say what the map needs.
    let mut points = 0;
    rings(bitmap, budget, |ring| {
        let kept = simplifier.ring(ring);
        points += kept.len();
        match budget.check_points(points) {
            Ok(()) => shapes.add_ring(kept.map(&place)),
            Err(_) if points > MAX_VERTICES => Err(too_many_vertices()),
            Err(_) => Ok(()),
        }
    })?;
    budget.check_points(points)?;
    Ok(shapes)
}
