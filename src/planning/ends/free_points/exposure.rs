//! How near to a target the free part of a corner's circle or a wall's parallel can come.
//!
//! Only the mesh's nearest neighbours are asked, so these are lower bounds. They are infinite for
//! most of a rough wall, which lies too deep for the disc to touch.

use smallvec::SmallVec;

use crate::geometry::tangent::Tangent;
use crate::geometry::{Point, Vector, advance, between, distance, dot, left_of, scaled};
use crate::mesh::{EdgeId, previous};
use crate::search::space::ConfigSpace;

/// A share of the radius by which neighbours cover less than they do, for rounding.
pub(super) const TOLERANCE: f64 = 1e-6;

pub(super) fn of_corner(space: &ConfigSpace, first: EdgeId, target: Point) -> f64 {
    let (mesh, centre, radius) = (space.mesh, space.mesh.tail(first), space.clearance());
    // Each neighbour's direction, and the cosine of the angle that it covers either way.
    let mut covers = SmallVec::<[(Vector, f64); 12]>::new();
    for spoke in mesh.spokes_from(first) {
        let (head, is_wall) = (mesh.head(spoke), mesh.is_wall(spoke));
        if is_wall || (!space.is_open(spoke) && mesh.free[spoke as usize / 3]) {
            let apart = distance(centre, head);
            let cosine = if is_wall { 0.0 } else { apart / (2.0 * radius) };
            covers.push((scaled(between(centre, head), 1.0 / apart), cosine.min(1.0)));
        }
    }
    let reach = |direction: Vector| {
        let is_free = |&(axis, cosine): &(Vector, f64)| dot(axis, direction) < cosine + TOLERANCE;
        match covers.iter().all(is_free) {
            true => distance(target, advance(centre, direction, radius)),
            false => f64::INFINITY,
        }
    };
    let mut least = reach(outwards(centre, target));
    for &(axis, cosine) in &covers {
        let (ahead, aside) = (
            scaled(axis, cosine),
            scaled(left_of(axis), (1.0 - cosine * cosine).sqrt()),
        );
        least = least.min(reach(ahead + aside)).min(reach(ahead - aside));
    }
    least - TOLERANCE * radius
}

pub(super) fn of_wall(space: &ConfigSpace, wall: EdgeId, target: Point) -> f64 {
    let (mesh, radius) = (space.mesh, space.clearance());
    let line = Tangent::joining(mesh.tail(wall), mesh.head(wall));
    let (apex, target) = (
        line.coordinates(mesh.tail(previous(wall))),
        line.coordinates(target),
    );
    let covered = (apex.y * (2.0 * radius - apex.y)).max(0.0).sqrt() - TOLERANCE * radius;
    let parts = [
        [0.0, line.length.min(apex.x - covered)],
        [(apex.x + covered).max(0.0), line.length],
    ];
    let mut least = f64::INFINITY;
    for [from, to] in parts.into_iter().filter(|[from, to]| from <= to) {
        least = least.min(distance(
            target,
            Point::new(target.x.clamp(from, to), radius),
        ));
    }
    least - TOLERANCE * radius
}

/// The direction from a circle's centre to its point nearest to the target.
pub(super) fn outwards(centre: Point, target: Point) -> Vector {
    let direction = between(centre, target).try_normalize(0.0);
    direction.unwrap_or_else(Vector::x)
}
