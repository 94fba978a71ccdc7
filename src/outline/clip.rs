//! Cuts off what lies far outside the map, so that it needs no triangles.

use crate::geometry::Point;

/// The four sides of a box, each as an axis, a position on it, and the outward sign.
fn sides([low, high]: [Point; 2]) -> [(usize, f64, f64); 4] {
    [
        (0, low.x, -1.0),
        (0, high.x, 1.0),
        (1, low.y, -1.0),
        (1, high.y, 1.0),
    ]
}

/// Where the segment meets a side's line. Starting from the nearer end keeps the rounding small.
fn meet(a: Point, b: Point, axis: usize, at: f64) -> Point {
    let a_is_nearer = (a[axis] - at).abs() < (b[axis] - at).abs();
    let (from, to) = if a_is_nearer { (a, b) } else { (b, a) };
    let mut point = from + (to - from) * ((at - from[axis]) / (to[axis] - from[axis]));
    point[axis] = at;
    point
}

/// A ring that winds round each point in the box as often as the given one.
pub(crate) fn ring(mut points: Vec<Point>, window: [Point; 2]) -> Vec<Point> {
    for (axis, at, outward) in sides(window) {
        let inside = |point: Point| (point[axis] - at) * outward <= 0.0;
        let mut clipped = Vec::with_capacity(points.len());
        for (&a, &b) in points.iter().zip(points.iter().cycle().skip(1)) {
            if inside(a) {
                clipped.push(a);
            }
            if inside(a) != inside(b) {
                clipped.push(meet(a, b, axis, at));
            }
        }
        points = clipped;
    }
    points
}

/// The part of a segment that is in the box.
pub(crate) fn segment(mut ends: [Point; 2], window: [Point; 2]) -> Option<[Point; 2]> {
    for (axis, at, outward) in sides(window) {
        match ends.map(|point| (point[axis] - at) * outward <= 0.0) {
            [true, true] => {}
            [false, false] => return None,
            [first, _] => ends[usize::from(first)] = meet(ends[0], ends[1], axis, at),
        }
    }
    Some(ends)
}
