//! Wedges of sight. Points and vectors are taken from the eye.

use crate::geometry::{Point, Vector, advance, between, clipped, cross, dot};
use crate::mesh::{EdgeId, Mesh};
use crate::search::weighted::view::View;

/// To the left and to the right.
pub(super) type Rays = [Vector; 2];

/// The obstacle vertices between which something was seen.
#[derive(Clone, Copy, Debug)]
pub(in crate::search::weighted) struct Occluders(pub(super) Rays);

impl Occluders {
    /// A quick refusal of many lines that the full check would refuse.
    #[inline(always)]
    pub(in crate::search::weighted) fn bar(
        &self,
        from: Vector,
        heading: Vector,
        length: f64,
        radius: f64,
    ) -> bool {
        let hits = |jamb: Vector| {
            let offset = between(from.into(), jamb.into());
            let along = dot(heading, offset);
            (cross(heading, offset).abs() < radius) & (along > 0.0) & (along < length)
        };
        hits(self.0[0]) | hits(self.0[1])
    }
}

#[inline(always)]
pub(super) fn ends_of(mesh: &Mesh, eye: Point, side: EdgeId) -> Rays {
    [between(eye, mesh.head(side)), between(eye, mesh.tail(side))]
}

/// Where the rays meet the side with these ends.
#[inline(always)]
pub(super) fn meeting(rays: Rays, [left, right]: Rays) -> [Point; 2] {
    let side = between(right.into(), left.into());
    let meet = |ray: Vector, otherwise: f64| {
        let fraction = cross(right, ray) / cross(ray, side);
        let is_on_side = (0.0..=1.0).contains(&fraction);
        advance(
            right.into(),
            side,
            if is_on_side { fraction } else { otherwise },
        )
    };
    [meet(rays[0], 1.0), meet(rays[1], 0.0)]
}

/// The part of a segment on which an affine function is not negative.
#[inline(always)]
pub(super) fn keep(ends: [Point; 2], depth: impl Fn(Vector) -> f64) -> Option<[Point; 2]> {
    clipped(ends, [depth(ends[0].coords), depth(ends[1].coords)])
}

/// Whether all of a segment is more than `margin` beyond one of the view's limits.
#[inline(always)]
pub(super) fn is_outside(view: &View, [a, b]: [Point; 2], margin: f64) -> bool {
    view.limits.iter().any(|limit| {
        let most = -margin - limit.depth;
        (dot(limit.normal, a.coords) < most) & (dot(limit.normal, b.coords) < most)
    })
}

/// Rises from 0 to 4 as a ray turns anticlockwise from `base`.
#[inline(always)]
pub(super) fn bearing(base: Vector, ray: Vector) -> f64 {
    let (x, y) = (dot(base, ray), cross(base, ray));
    let cosine = x / (x.abs() + y.abs());
    if y >= 0.0 { 1.0 - cosine } else { 3.0 + cosine }
}
