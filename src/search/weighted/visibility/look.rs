//! Pushing cones through the obstacles' mesh, as far as the border segments.

use super::intervals::{Spread, VisibleIntervals};
use super::rays::{Occluders, Rays, bearing, ends_of, is_outside, keep, meeting};
use crate::geometry::{
    Point, TOUCHING, Vector, advance, between, cross, distance_squared, dot, side_distance_squared,
};
use crate::mesh::{EdgeId, Mesh, next, previous, sides};
use crate::search::probe::Probe;
use crate::search::weighted::border_segments::{BorderSegmentId, BorderSegments};
use crate::search::weighted::label::PassQuery;
use crate::search::weighted::view::View;

/// How many radii from a line the corner that it touches may seem to be, to an eye on an arc.
const BESIDE: f64 = 1.15;

/// A visible part of a border segment.
#[derive(Clone, Copy, Debug)]
pub(in crate::search::weighted) struct Window {
    pub(in crate::search::weighted) border_segment: BorderSegmentId,
    pub(in crate::search::weighted) ends: [Point; 2],
    pub(in crate::search::weighted) occluders: Occluders,
}

#[derive(Clone, Copy, Debug)]
struct Cone {
    /// The side by which it leaves its triangle.
    side: EdgeId,
    /// To the vertices that bound it.
    rays: Rays,
    /// No disc passes between those vertices, so nothing is of use beyond this squared distance.
    reach: f64,
    spread: Spread,
}

#[derive(Debug, Default)]
pub(in crate::search::weighted) struct Sight {
    /// A half-edge that leaves each corner.
    pub(in crate::search::weighted) corners: Vec<(EdgeId, Occluders)>,
    pub(in crate::search::weighted) has_target: bool,
    /// Clockwise, with their ends taken from the eye.
    windows: Vec<Window>,
    intervals: VisibleIntervals,
    cones: Vec<Cone>,
}

impl Sight {
    pub(in crate::search::weighted) fn look(
        &mut self,
        query: &PassQuery,
        view: &View,
        border_segments: &mut BorderSegments,
        probe: &mut Probe,
    ) {
        let (mesh, eye) = (query.space.mesh, view.eye);
        self.corners.clear();
        self.windows.clear();
        self.has_target = false;
        let Some(place) = query.space.place(eye) else {
            return;
        };
        self.has_target = place.triangle == query.target.triangle;
        let base = between(eye, mesh.tail(3 * place.triangle));
        self.intervals
            .find(query, view, base, border_segments, probe);
        let (all, mut right) = ([0, self.intervals.all.len() as u32], 0.0);
        for side in sides(place.triangle) {
            let (rays, reach) = (ends_of(mesh, eye, side), f64::INFINITY);
            let left = if side % 3 == 2 {
                4.0
            } else {
                bearing(base, rays[0])
            };
            let spread = self.intervals.between(all, [left, right]);
            self.note_corner(mesh, side, rays);
            self.cones.push(Cone {
                side,
                rays,
                reach,
                spread,
            });
            right = left;
        }
        while let Some(cone) = self.cones.pop() {
            self.follow(query, view, base, cone);
        }
    }

    /// The parts of border segments that are in sight and within the view's limits.
    pub(in crate::search::weighted) fn windows(&self, view: &View) -> impl Iterator<Item = Window> {
        self.windows.iter().filter_map(|window| {
            let ends = view.limits.iter().try_fold(window.ends, |ends, limit| {
                keep(ends, |end| dot(limit.normal, end) + limit.depth + 1e-6)
            })?;
            let ends = ends.map(|end| advance(view.eye, end.coords, 1.0));
            Some(Window { ends, ..*window })
        })
    }

    /// Follows the cone's leftmost part to its end, and leaves the others on the stack.
    #[inline(always)]
    fn follow(&mut self, query: &PassQuery, view: &View, base: Vector, mut cone: Cone) {
        let (mesh, eye) = (query.space.mesh, view.eye);
        loop {
            let ends = ends_of(mesh, eye, cone.side);
            if !self.passes(query, view, &cone, ends) {
                return self.note_windows(&cone, ends);
            }
            let (entry, [left, right]) = (mesh.twin(cone.side), cone.rays);
            if entry / 3 == query.target.triangle {
                let target = between(eye, query.target.point);
                self.has_target |= cross(right, target) >= 0.0 && cross(target, left) >= 0.0;
            }
            let apex = between(eye, mesh.tail(previous(entry)));
            if cross(left, apex) > 0.0 {
                cone.side = next(entry);
            } else if cross(apex, right) > 0.0 {
                cone.side = previous(entry);
            } else {
                self.note_corner(mesh, previous(entry), cone.rays);
                let (
                    Spread {
                        bearings,
                        intervals,
                        ..
                    },
                    middle,
                ) = (cone.spread, bearing(base, apex));
                let part = |side, rays, bearings| Cone {
                    side,
                    rays,
                    reach: reach_between(rays, query.space.radius, cone.reach),
                    spread: self.intervals.between(intervals, bearings),
                };
                self.cones
                    .push(part(next(entry), [apex, right], [middle, bearings[1]]));
                cone = part(previous(entry), [left, apex], [bearings[0], middle]);
            }
        }
    }

    /// Whether anything of use may lie beyond the cone's side, which has these ends.
    #[inline(always)]
    fn passes(&self, query: &PassQuery, view: &View, cone: &Cone, ends: Rays) -> bool {
        let (space, radius) = (&query.space, query.space.radius);
        let apart = |point: Point, [a, b]: [Point; 2]| side_distance_squared(point, a, b);
        if !space.is_open(cone.side) || query.passes.is_some_and(|passes| !passes(cone.side)) {
            // A disc that stands in a gap's mouth may touch a corner behind it.
            let target = Point::from(between(view.eye, query.target.point));
            let is_near = |point| apart(point, ends.map(Point::from)) < 4.0 * radius * radius;
            let is_solid = space.mesh.edge(cone.side).width <= TOUCHING;
            if is_solid || !(is_near(Point::origin()) || is_near(target)) {
                return false;
            }
        }
        let (ends, margin) = (meeting(cone.rays, ends), BESIDE * radius + 1e-6);
        let mut intervals = self.intervals.within(&cone.spread).iter();
        !(cone.spread.is_covered && intervals.all(|interval| interval.hides(ends, margin))
            || cone.reach.is_finite() && apart(Point::origin(), ends) > cone.reach
            || is_outside(view, ends, margin))
    }

    #[inline(always)]
    fn note_corner(&mut self, mesh: &Mesh, spoke: EdgeId, rays: Rays) {
        if mesh.is_corner(mesh.edge(spoke).origin) {
            self.corners.push((spoke, Occluders(rays)));
        }
    }

    /// Notes what the cone holds of the intervals, before the side with the ends `far`.
    #[inline(always)]
    fn note_windows(&mut self, cone: &Cone, far: Rays) {
        let ([left, right], wall) = (cone.rays, between(far[1].into(), far[0].into()));
        let intervals = self.intervals.within(&cone.spread).iter().rev();
        for interval in intervals.filter(|interval| !interval.is_behind(far)) {
            let Some(ends) = keep(interval.ends, |end| cross(right, end))
                .and_then(|ends| keep(ends, |end| cross(end, left)))
                .and_then(|ends| keep(ends, |end| cross(wall, between(far[1].into(), end.into()))))
            else {
                continue;
            };
            match self.windows.last_mut() {
                Some(last)
                    if last.border_segment == interval.border_segment
                        && distance_squared(last.ends[1], ends[0]) < 1e-14 =>
                {
                    (last.ends[1], last.occluders.0[1]) = (ends[1], right);
                }
                _ => self.windows.push(Window {
                    border_segment: interval.border_segment,
                    ends,
                    occluders: Occluders(cone.rays),
                }),
            }
        }
    }
}

/// The squared distance at which a cone between two vertices ends, unless it has one `already`.
#[inline(always)]
fn reach_between([left, right]: Rays, radius: f64, already: f64) -> f64 {
    if already.is_finite() {
        return already;
    }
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
