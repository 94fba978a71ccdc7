//! Upright boxes, each given by its lower-left and upper-right corners.

use crate::geometry::{Point, Vector};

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
