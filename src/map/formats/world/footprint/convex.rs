//! Footprints of convex shapes: exact for boxes, and from outside for curved ones.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use nalgebra::{Isometry3, Point3, Vector3};

use super::slab::Slab;
use crate::geometry::polygon::convex_hull;
use crate::geometry::{Point, advance, angle_of, direction_at, dot, left_of};

/// How far a corner may stand out, midway between the directions of its two sides. In any direction
/// it then stands out at most 2 / cos(22.5°) times as far, which is under 5 mm.
const BULGE: f64 = 0.0022;
/// Halvings of an eighth of a turn: enough for a radius of 100 km.
const MAX_HALVINGS: u32 = 12;

pub(super) fn of_box(size: &Vector3<f64>, pose: &Isometry3<f64>, slab: Slab) -> Vec<Point> {
    let corners: [Point3<f64>; 8] = std::array::from_fn(|bits| {
        let along = |axis: usize| size[axis] * (((bits >> axis) & 1) as f64 - 0.5);
        pose * Point3::new(along(0), along(1), along(2))
    });
    let mut points = Vec::new();
    for bit in [1, 2, 4] {
        for from in (0..8).filter(|from| from & bit == 0) {
            slab.add_part(corners[from], corners[from | bit], &mut points);
        }
    }
    convex_hull(points)
}

/// `reach` gives the greatest dot product of a direction with a point of the body, in its frame.
pub(super) fn of_body(
    reach: impl Fn(Vector3<f64>) -> f64,
    pose: &Isometry3<f64>,
    slab: Slab,
) -> Vec<Point> {
    let to_body = pose.rotation.inverse().to_rotation_matrix();
    let reach = |direction: Vector3<f64>| reach(to_body * direction);
    let centre = pose.translation.vector;
    let (low, high) = (slab.low - centre.z, slab.high - centre.z);
    if reach(Vector3::z()) < low || -reach(-Vector3::z()) > high {
        return Vec::new();
    }
    // Each plane that touches the body bounds its part in the slab, so no slope gives too little,
    // and the best gives exactly how far that part reaches.
    let side = |angle: f64| {
        let direction = direction_at(angle);
        let offset = least(|tilt| {
            let slope = tilt.tan();
            reach(direction.push(slope)) - slope * if slope > 0.0 { low } else { high }
        });
        Side { angle, offset }
    };
    // A shape that lies on its side has straight flanks along its axis.
    let first = angle_of((pose * Vector3::z()).xy());
    let sides = std::array::from_fn::<_, 9, _>(|eighth| side(first + eighth as f64 * FRAC_PI_4));
    let mut corners = Vec::new();
    for pair in sides.windows(2) {
        add_corners([pair[0], pair[1]], &side, MAX_HALVINGS, &mut corners);
    }
    convex_hull(
        corners
            .into_iter()
            .map(|corner| corner + centre.xy())
            .collect(),
    )
}

/// A line that touches the footprint, by the direction of its outward normal.
#[derive(Clone, Copy)]
struct Side {
    angle: f64,
    offset: f64,
}

fn add_corners(
    [a, b]: [Side; 2],
    side: &impl Fn(f64) -> Side,
    halvings: u32,
    corners: &mut Vec<Point>,
) {
    let (normal, (sin, cos)) = (direction_at(a.angle), (b.angle - a.angle).sin_cos());
    let foot = advance(Point::origin(), normal, a.offset);
    let corner = advance(foot, left_of(normal), (b.offset - a.offset * cos) / sin);
    let middle = side((a.angle + b.angle) / 2.0);
    if halvings == 0 || dot(corner.coords, direction_at(middle.angle)) - middle.offset <= BULGE {
        return corners.push(corner);
    }
    add_corners([a, middle], side, halvings - 1, corners);
    add_corners([middle, b], side, halvings - 1, corners);
}

/// The least value, by golden sections, of a function with one valley within a quarter turn of 0.
fn least(value: impl Fn(f64) -> f64) -> f64 {
    const STEEPEST: f64 = FRAC_PI_2 - 1e-6;
    const SECTION: f64 = 0.618_033_988_749_895;
    let (mut near, mut far) = (-STEEPEST, STEEPEST);
    let mut best = near + SECTION * (far - near);
    let mut least = value(best);
    for _ in 0..45 {
        let trial = far + SECTION * (near - far);
        let found = value(trial);
        if found < least {
            (far, best, least) = (best, trial, found);
        } else {
            (near, far) = (far, trial);
        }
    }
    // Upright shapes have their valley at 0, where it can be hit exactly.
    least.min(value(0.0))
}
