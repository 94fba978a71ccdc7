//! Upright boxes, each given by its lower-left and upper-right corners.

use crate::geometry::{Point, Vector, between, cross, dot};

/// The smallest box round the points.
pub(crate) fn enclose(points: impl IntoIterator<Item = Point>) -> Option<[Point; 2]> {
    let boxes = points.into_iter().map(|point| [point, point]);
    boxes.reduce(|[low, high], [point, _]| {
        [
            Point::new(low.x.min(point.x), low.y.min(point.y)),
            Point::new(high.x.max(point.x), high.y.max(point.y)),
        ]
    })
}

pub(crate) fn grow([low, high]: [Point; 2], margin: f64) -> [Point; 2] {
    [low - Vector::repeat(margin), high + Vector::repeat(margin)]
}

pub(crate) fn contains([low, high]: [Point; 2], point: Point) -> bool {
    low.x <= point.x && point.x <= high.x && low.y <= point.y && point.y <= high.y
}

/// Whether a segment has a point in the box, or all but.
#[inline(always)]
pub(crate) fn meets([low, high]: [Point; 2], [a, b]: [Point; 2]) -> bool {
    let overlaps = |a: f64, b: f64, low: f64, high: f64| {
        ((a >= low) | (b >= low)) & ((a <= high) | (b <= high))
    };
    let side = between(a, b);
    // Twice the centre's offset from the line and twice the box's reach across it, in lengths of it.
    let offset = cross(side, between(a, low)) + cross(side, between(a, high));
    let reach = side.x.abs() * (high.y - low.y) + side.y.abs() * (high.x - low.x);
    let error = 8.0 * f64::EPSILON * dot(side, side);
    overlaps(a.x, b.x, low.x, high.x)
        & overlaps(a.y, b.y, low.y, high.y)
        & (offset.abs() <= reach + error)
}
