//! The outlines of a whole grid.

use super::bitmap::Bitmap;
use super::shapes::{Role, Shapes};
use super::simplify::Simplifier;
use super::trace::{Corner, rings};
use crate::geometry::Point;
use crate::map::MapError;

pub(crate) fn corner_point([x, y]: Corner, resolution: f64) -> Point {
    Point::new(f64::from(x) * resolution, f64::from(y) * resolution)
}

/// The simplified borders of a bitmap as one shape, each corner placed by `place`.
pub(crate) fn outlines(
    bitmap: &Bitmap,
    simplify: f64,
    window: [Point; 2],
    place: impl Fn(Corner) -> Point,
) -> Result<Shapes, MapError> {
    let mut shapes = Shapes::new(window);
    let mut simplifier = Simplifier::new(bitmap, simplify);
    shapes.begin(Role::Obstacle);
    rings(bitmap, |ring| {
        shapes.add_ring(simplifier.ring(ring).map(&place))
    })?;
    Ok(shapes)
}
