//! Small simple polygons, given by their corners.

use std::collections::BinaryHeap;
use std::f64::consts::SQRT_2;

use super::{Point, TOUCHING, advance, between, dot, orientation, side_distance_squared};

/// The share of a polygon's size to within which its largest disc is found.
const DISC_PRECISION: f64 = 5e-4;
/// Squares that the search for that disc may split.
const MAX_SPLITS: usize = 4_000;

/// Each corner with the next.
#[inline(always)]
pub(crate) fn sides_of(corners: &[Point]) -> impl Iterator<Item = [Point; 2]> + Clone {
    let following = corners.iter().skip(1).chain(corners.first());
    corners.iter().zip(following).map(|(&a, &b)| [a, b])
}

/// Positive for an anticlockwise ring.
pub(crate) fn signed_area(corners: &[Point]) -> f64 {
    let twice = |[a, b]: [Point; 2]| (a - corners[0]).perp(&(b - corners[0]));
    sides_of(corners).map(twice).sum::<f64>() / 2.0
}

/// Two sides that share more than the corner between neighbours, each by its first corner.
pub(crate) fn self_contact(corners: &[Point]) -> Option<[usize; 2]> {
    let sides: Vec<_> = sides_of(corners).collect();
    let count = sides.len();
    let folds_back = |[a, b]: [Point; 2], c: Point| {
        orientation(a, b, c) == 0.0 && dot(between(a, b), between(b, c)) < 0.0
    };
    let pairs = (0..count).flat_map(|first| (first + 1..count).map(move |second| [first, second]));
    pairs.into_iter().find(|&[first, second]| {
        if second == first + 1 {
            folds_back(sides[first], sides[second][1])
        } else if second + 1 == first + count {
            folds_back(sides[second], sides[first][1])
        } else {
            sides_meet(sides[first], sides[second])
        }
    })
}

pub(crate) fn sides_meet([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let is_on = |p: Point, from: Point, to: Point| {
        orientation(from, to, p) == 0.0 && dot(between(p, from), between(p, to)) <= 0.0
    };
    let parts = |from, to, p, q| orientation(from, to, p) * orientation(from, to, q) < 0.0;
    (parts(a, b, c, d) && parts(c, d, a, b))
        || is_on(a, c, d)
        || is_on(b, c, d)
        || is_on(c, a, b)
        || is_on(d, a, b)
}

/// A point on the outline may count as inside or not.
#[inline]
pub(crate) fn contains(corners: &[Point], point: Point) -> bool {
    let passes_to_the_right = |&[a, b]: &[Point; 2]| {
        (a.y > point.y) != (b.y > point.y)
            && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
    };
    sides_of(corners).filter(passes_to_the_right).count() % 2 == 1
}

/// Whether the ring fills the point, by the non-zero rule.
pub(crate) fn winds_round(ring: &[Point], point: Point) -> bool {
    let crossed = sides_of(ring).filter(|&[a, b]| {
        (a.y <= point.y) != (b.y <= point.y) && (orientation(a, b, point) > 0.0) == (a.y < b.y)
    });
    crossed
        .map(|[a, b]| if a.y < b.y { 1 } else { -1 })
        .sum::<i32>()
        != 0
}

/// The distance to the outline, negative outside.
fn depth(corners: &[Point], point: Point) -> f64 {
    let squared = sides_of(corners)
        .map(|[a, b]| side_distance_squared(point, a, b))
        .fold(f64::INFINITY, f64::min);
    squared.sqrt() * if contains(corners, point) { 1.0 } else { -1.0 }
}

/// The least and the greatest coordinates.
#[inline(always)]
pub(crate) fn box_round(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let empty = [f64::INFINITY, f64::NEG_INFINITY].map(|limit| Point::new(limit, limit));
    points.into_iter().fold(empty, |[low, high], point| {
        [
            Point::new(low.x.min(point.x), low.y.min(point.y)),
            Point::new(high.x.max(point.x), high.y.max(point.y)),
        ]
    })
}

/// The corners of a box, anticlockwise.
pub(crate) fn box_corners([low, high]: [Point; 2]) -> Vec<Point> {
    vec![
        low,
        Point::new(high.x, low.y),
        high,
        Point::new(low.x, high.y),
    ]
}

/// The centre and radius of a disc inside the polygon that is all but the largest; of equally
/// large ones, one near the origin. Squares that may hold a deeper point are split, best first.
pub(crate) fn inner_disc(corners: &[Point]) -> (Point, f64) {
    let [low, high] = box_round(corners.iter().copied());
    let half = (high - low).max() / 2.0;
    let precision = DISC_PRECISION * half;
    let with_depth = |point| (point, depth(corners, point));
    let deeper = |a: (Point, f64), b: (Point, f64)| if b.1 > a.1 { b } else { a };
    // A corner is in the polygon, however thin that is.
    let mut best = deeper((corners[0], 0.0), with_depth(nalgebra::center(&low, &high)));
    let mut squares = vec![(nalgebra::center(&low, &high), half)];
    let mut queue = BinaryHeap::from([(f64::INFINITY.to_bits(), 0)]);
    while let Some((bound, index)) = queue.pop()
        && f64::from_bits(bound) > best.1 + precision
        && squares.len() < 4 * MAX_SPLITS
    {
        let (centre, half) = (squares[index].0, squares[index].1 / 2.0);
        for [x, y] in [[-half, -half], [half, -half], [-half, half], [half, half]] {
            let quarter = with_depth(Point::new(centre.x + x, centre.y + y));
            best = deeper(best, quarter);
            let bound = (quarter.1 + half * SQRT_2).max(0.0);
            queue.push((bound.to_bits(), squares.len()));
            squares.push((quarter.0, half));
        }
    }
    const STEPS: u32 = 32;
    (0..STEPS)
        .map(|step| {
            advance(
                Point::origin(),
                best.0.coords,
                f64::from(step) / f64::from(STEPS),
            )
        })
        .map(with_depth)
        .find(|&(_, depth)| depth > 0.0 && depth >= best.1 - precision)
        .unwrap_or(best)
}

/// The convex hull, without the corners that only rounding has made.
pub(crate) fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| {
        (a.x + 0.0)
            .total_cmp(&(b.x + 0.0))
            .then(a.y.total_cmp(&b.y))
    });
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let mut ring: Vec<Point> = Vec::new();
    for _ in ["lower", "upper"] {
        let kept = ring.len();
        for &point in &points {
            while let [.., a, b] = ring[kept..]
                && orientation(a, b, point) <= 0.0
            {
                ring.pop();
            }
            ring.push(point);
        }
        ring.pop();
        points.reverse();
    }
    let mut at = 0;
    while at < ring.len() && ring.len() > 2 {
        let [before, after] = [ring.len() - 1, 1].map(|step| ring[(at + step) % ring.len()]);
        if side_distance_squared(ring[at], before, after) < (TOUCHING / 100.0).powi(2) {
            ring.remove(at);
        } else {
            at += 1;
        }
    }
    ring
}
