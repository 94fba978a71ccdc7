//! The obstacles that press on the vehicle at one point of the band.
//!
//! They are measured to the outline's bounding box, whose distance is cheap and goes on below zero.

use crate::geometry::polygon::sides_meet;
use crate::geometry::tangent::Tangent;
use crate::geometry::{
    Point, Vector, between, cross, distance_squared, dot, left_of, nearest_on_segment, scaled,
    side_distance_squared,
};
use crate::mesh::Mesh;
use crate::search::probe::Probe;

/// A controller turns early. So against an obstacle's corner, such as a door's jamb, the box counts
/// as longer by this share at each end.
const OVERHANG: f64 = 0.125;

/// In the vehicle's frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub(super) distance: f64,
    /// The direction in which a move gains distance.
    pub(super) normal: Vector,
    /// The distance that a radian to the left gains.
    pub(super) lever: f64,
}

impl Contact {
    fn at(distance: f64, point: Point, normal: Vector) -> Self {
        let lever = cross(point.coords, normal);
        Self {
            distance,
            normal,
            lever,
        }
    }

    fn none(distance: f64) -> Self {
        Self::at(distance, Point::origin(), Vector::new(0.0, 0.0))
    }
}

/// Appends the walls and posts within `radius` of a point. False if that is not in free space.
pub(super) fn gather(
    mesh: &Mesh,
    probe: &mut Probe,
    centre: Point,
    radius: f64,
    walls: &mut Vec<[Point; 2]>,
) -> bool {
    let Some(triangle) = mesh
        .locate(centre)
        .filter(|&found| mesh.free[found as usize])
    else {
        return false;
    };
    probe.flood(mesh, [triangle], |side, a, b| {
        if side_distance_squared(centre, a, b) > radius * radius {
            return false;
        }
        if mesh.is_wall(side) {
            walls.push([a, b]);
        } else if mesh.is_post(mesh.edge(side).origin) && walls.last() != Some(&[a, a]) {
            walls.push([a, a]);
        }
        !mesh.is_wall(side)
    });
    true
}

/// The nearest obstacle to each quarter of the box, up to `ranges[0]`; and then that to the origin
/// on either hand, up to `ranges[1]`.
pub(super) fn contacts(
    walls: &[[Point; 2]],
    frame: &Tangent,
    [low, high]: [Point; 2],
    ranges: [f64; 2],
) -> [Contact; 6] {
    let mut nearest = [0, 0, 0, 0, 1, 1].map(|range| Contact::none(ranges[range]));
    let middle = Point::new((low.x + high.x) / 2.0, (low.y + high.y) / 2.0);
    let corners = [
        low,
        Point::new(high.x, low.y),
        Point::new(low.x, high.y),
        high,
    ];
    let overhang = Vector::new(OVERHANG * (high.x - low.x), 0.0);
    let (low, high) = (low - overhang, high + overhang);
    let range = distance_squared(middle, high).sqrt() + ranges[0];
    for wall in walls {
        let [a, b] = [frame.coordinates(wall[0]), frame.coordinates(wall[1])];
        let foot = nearest_on_segment(Point::origin(), a, b);
        let apart = dot(foot.coords, foot.coords).sqrt();
        let slot = &mut nearest[4 + usize::from(foot.y > 0.0)];
        if apart < slot.distance && apart > 0.0 {
            *slot = Contact::at(apart, Point::origin(), scaled(foot.coords, -1.0 / apart));
        }
        if side_distance_squared(middle, a, b) > range * range {
            continue;
        }
        for end in [a, b] {
            // Each half of the box is measured alone, so that no distance jumps as the end passes.
            for (half, [back, front]) in [[low.x, middle.x], [middle.x, high.x]]
                .into_iter()
                .enumerate()
            {
                let on_box = Point::new(end.x.max(back).min(front), end.y.max(low.y).min(high.y));
                let slot = &mut nearest[half + 2 * usize::from(end.y > middle.y)];
                let apart = distance_squared(end, on_box).sqrt();
                if apart > 0.0 && apart < slot.distance {
                    *slot = Contact::at(apart, on_box, scaled(between(end, on_box), 1.0 / apart));
                } else if apart == 0.0 && inside(end, [low, high]).distance < slot.distance {
                    *slot = inside(end, [low, high]);
                }
            }
        }
        let (along, length_squared) = (between(a, b), distance_squared(a, b));
        if length_squared == 0.0 {
            continue;
        }
        let side = cross(along, between(a, middle)).signum();
        let normal = scaled(left_of(along), side / length_squared.sqrt());
        for (corner, slot) in corners.into_iter().zip(&mut nearest) {
            let (place, apart) = (
                dot(between(a, corner), along),
                dot(between(a, corner), normal),
            );
            if (0.0..=length_squared).contains(&place)
                && apart < slot.distance
                && dot(between(middle, corner), normal) < 0.0
                // In a door, a corner may lie behind a wall that the box does not cross.
                && (apart >= 0.0 || sides_meet([middle, corner], [a, b]))
            {
                *slot = Contact::at(apart, corner, normal);
            }
        }
    }
    nearest
}

/// The contact with a point in the box, which leaves by the nearest side.
fn inside(point: Point, [low, high]: [Point; 2]) -> Contact {
    let sides = [
        (point.y - high.y, [0.0, -1.0]),
        (low.y - point.y, [0.0, 1.0]),
        (point.x - high.x, [-1.0, 0.0]),
        (low.x - point.x, [1.0, 0.0]),
    ];
    let (distance, normal) =
        (sides.into_iter()).fold(
            sides[0],
            |best, side| if side.0 > best.0 { side } else { best },
        );
    Contact::at(distance, point, normal.into())
}
