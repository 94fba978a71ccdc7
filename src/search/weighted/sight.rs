//! What an eye sees: first through the obstacles' mesh, and within that through the regions'.

use super::label::Course;
use super::regions::Rule;
use super::view::View;
use crate::geometry::{
    Point, TOUCHING, Vector, between, clipped, cross, dot, scaled, side_distance_squared,
};
use crate::mesh::{EdgeId, Mesh, NONE, next, previous, sides};

/// From the eye, to the left and to the right.
type Rays = [Vector; 2];

/// The obstacle vertices, from the eye, between which something was seen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Jambs(Rays);

impl Jambs {
    /// A quick refusal of many lines that the full check would refuse. `from` is from the eye.
    #[inline(always)]
    pub(super) fn bar(&self, from: Vector, heading: Vector, length: f64, radius: f64) -> bool {
        let hits = |jamb: Vector| {
            let offset = Vector::new(jamb.x - from.x, jamb.y - from.y);
            let along = dot(heading, offset);
            (cross(heading, offset).abs() < radius) & (along > 0.0) & (along < length)
        };
        hits(self.0[0]) | hits(self.0[1])
    }
}

/// A visible part of a border.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) side: EdgeId,
    pub(super) ends: [Point; 2],
    /// That of the region before it.
    pub(super) rule: Rule,
    pub(super) jambs: Jambs,
}

#[derive(Clone, Copy, Debug)]
struct Cone {
    /// The side by which it leaves its triangle.
    side: EdgeId,
    /// To the vertices that bound it.
    rays: Rays,
    /// No disc passes between those vertices, so nothing is of use beyond this squared distance.
    reach: f64,
}

#[derive(Debug, Default)]
pub(super) struct Sight {
    /// A half-edge that leaves each corner.
    pub(super) corners: Vec<(EdgeId, Jambs)>,
    pub(super) windows: Vec<Window>,
    pub(super) has_target: bool,
    cones: Vec<Cone>,
    wedges: Vec<(EdgeId, Rays)>,
}

impl Sight {
    /// Corners are seen across borders too, since their centres lie beside the lines to them.
    pub(super) fn look(&mut self, course: &Course, view: &View) {
        let (space, mesh, eye) = (&course.space, course.space.mesh, view.eye);
        self.corners.clear();
        self.windows.clear();
        self.has_target = false;
        let Some(place) = space.place(eye) else {
            return;
        };
        self.has_target = place.triangle == course.target.triangle;
        for side in sides(place.triangle) {
            let (rays, reach) = (ends_of(mesh, eye, side), f64::INFINITY);
            self.note_corner(mesh, side, rays);
            self.cones.push(Cone { side, rays, reach });
        }
        let target = between(eye, course.target.point);
        while let Some(mut cone) = self.cones.pop() {
            loop {
                let ends = ends_of(mesh, eye, cone.side);
                if !passes(course, view, &cone, ends) {
                    self.find_windows(course, view, cone.rays, ends);
                    break;
                }
                let (entry, [left, right]) = (mesh.twin(cone.side), cone.rays);
                self.has_target |= entry / 3 == course.target.triangle
                    && cross(right, target) >= 0.0
                    && cross(target, left) >= 0.0;
                let apex = between(eye, mesh.tail(previous(entry)));
                if cross(left, apex) > 0.0 {
                    cone.side = next(entry);
                } else if cross(apex, right) > 0.0 {
                    cone.side = previous(entry);
                } else {
                    self.note_corner(mesh, previous(entry), cone.rays);
                    let part = |side, rays| {
                        let reach = cone.reach.min(reach_between(rays, space.radius));
                        Cone { side, rays, reach }
                    };
                    self.cones.push(part(next(entry), [apex, right]));
                    cone = part(previous(entry), [left, apex]);
                }
            }
        }
    }

    #[inline(always)]
    fn note_corner(&mut self, mesh: &Mesh, spoke: EdgeId, rays: Rays) {
        if mesh.is_corner(mesh.edge(spoke).origin) {
            self.corners.push((spoke, Jambs(rays)));
        }
    }

    /// The first borders between the rays that lie before the side with the ends `far`.
    fn find_windows(&mut self, course: &Course, view: &View, rays: Rays, far: Rays) {
        let (regions, mesh, eye) = (course.regions, &course.regions.mesh, view.eye);
        let wall = between(far[1].into(), far[0].into());
        let before_wall = |point: Point| cross(wall, between(far[1].into(), point));
        for sector in &view.sectors {
            let within = keep(sector.rays.map(Point::from), |end| {
                cross(rays[1], end.coords)
            })
            .and_then(|ends| keep(ends, |end| cross(end.coords, rays[0])));
            (self.wedges).extend(within.map(|ends| (sector.side, ends.map(|end| end.coords))));
            while let Some((side, wedge)) = self.wedges.pop() {
                let window = window(wedge, ends_of(mesh, eye, side));
                let Some(ends) =
                    keep(window, before_wall).filter(|&ends| !is_outside(view, ends, 1e-6))
                else {
                    continue;
                };
                let (entry, [left, right]) = (mesh.twin(side), ends.map(|end| end.coords));
                if regions.is_border(side) {
                    let ends = view.limits.iter().try_fold(ends, |ends, limit| {
                        keep(ends, |end| {
                            dot(limit.normal, end.coords) + limit.depth + 1e-6
                        })
                    });
                    self.windows.extend(ends.map(|ends| Window {
                        side,
                        ends: ends.map(|end| Point::new(eye.x + end.x, eye.y + end.y)),
                        rule: sector.rule,
                        jambs: Jambs(rays),
                    }));
                } else if entry != NONE {
                    let apex = between(eye, mesh.tail(previous(entry)));
                    if cross(left, apex) >= 0.0 {
                        self.wedges.push((next(entry), [left, right]));
                    } else if cross(apex, right) >= 0.0 {
                        self.wedges.push((previous(entry), [left, right]));
                    } else {
                        self.wedges.push((next(entry), [apex, right]));
                        self.wedges.push((previous(entry), [left, apex]));
                    }
                }
            }
        }
    }
}

/// Whether anything of use may lie beyond the cone's side, which has these ends.
#[inline(always)]
fn passes(course: &Course, view: &View, cone: &Cone, ends: Rays) -> bool {
    let (space, radius) = (&course.space, course.space.radius);
    let apart = |point: Point, [a, b]: [Point; 2]| side_distance_squared(point, a, b);
    if !space.is_open(cone.side) {
        // A disc that stands in a gap's mouth may touch a corner behind it.
        let target = Point::from(between(view.eye, course.target.point));
        let is_near = |point| apart(point, ends.map(Point::from)) < 4.0 * radius * radius;
        if space.mesh.edge(cone.side).width <= TOUCHING
            || !(is_near(Point::origin()) || is_near(target))
        {
            return false;
        }
    }
    let window = window(cone.rays, ends);
    let is_too_far = cone.reach.is_finite() && apart(Point::origin(), window) > cone.reach;
    !is_too_far && !is_outside(view, window, 1.15 * radius + 1e-6)
}

#[inline(always)]
fn is_outside(view: &View, [a, b]: [Point; 2], margin: f64) -> bool {
    view.limits.iter().any(|limit| {
        dot(limit.normal, a.coords).max(dot(limit.normal, b.coords)) + limit.depth < -margin
    })
}

#[inline(always)]
fn reach_between([left, right]: Rays, radius: f64) -> f64 {
    // An eye on an arc stands a little off the tangents that it looks out for.
    let (lengths, least) = (
        [dot(left, left).sqrt(), dot(right, right).sqrt()],
        0.9 * radius,
    );
    let is_pinched = cross(right, left) * lengths[0] * lengths[1]
        < least * (lengths[0] + lengths[1]) * dot(left, right);
    match is_pinched {
        true => (lengths[0].max(lengths[1]) + 1.5 * radius).powi(2),
        false => f64::INFINITY,
    }
}

#[inline(always)]
fn ends_of(mesh: &Mesh, eye: Point, side: EdgeId) -> Rays {
    [between(eye, mesh.head(side)), between(eye, mesh.tail(side))]
}

/// Where the rays meet the side with these ends.
#[inline(always)]
fn window(rays: Rays, [left, right]: Rays) -> [Point; 2] {
    let side = between(right.into(), left.into());
    let meet = |ray: Vector, otherwise: f64| {
        let fraction = cross(right, ray) / cross(ray, side);
        let fraction = if (0.0..=1.0).contains(&fraction) {
            fraction
        } else {
            otherwise
        };
        let step = scaled(side, fraction);
        Point::new(right.x + step.x, right.y + step.y)
    };
    [meet(rays[0], 1.0), meet(rays[1], 0.0)]
}

/// The part of a segment on which an affine function is not negative.
#[inline(always)]
fn keep(ends: [Point; 2], depth: impl Fn(Point) -> f64) -> Option<[Point; 2]> {
    clipped(ends, [depth(ends[0]), depth(ends[1])])
}
