//! Small simple polygons, given by their corners.

use super::{Point, between, dot, orientation};

/// Each corner with the next.
#[inline(always)]
pub(crate) fn sides_of(corners: &[Point]) -> impl Iterator<Item = [Point; 2]> + Clone {
    let following = corners.iter().skip(1).chain(corners.first());
    corners.iter().zip(following).map(|(&a, &b)| [a, b])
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

fn sides_meet([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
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
