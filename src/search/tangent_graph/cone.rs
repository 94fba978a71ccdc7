//! A wedge of sight from a bend's corner, through one side of the mesh.

use crate::geometry::tangent::{Pivot, Tangent, tangent_direction};
use crate::geometry::{Point, Vector, between, cross, dot, side_distance_squared};
use crate::roadmap::mesh::EdgeId;
use crate::search::space::Space;

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// Vectors are from the corner. Pairs are indexed by [`LEFT`] and [`RIGHT`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Cone {
    pub(super) bend: u32,
    /// The half-edge by which the cone enters its next triangle: its tail is on the left.
    pub(super) entry: EdgeId,
    /// What the corner sees as a point. Every successor's corner lies between these rays.
    pub(super) rays: [Vector; 2],
    /// The vertices that narrow the disc's choice of tangents most.
    pub(super) blockers: [Blocker; 2],
    /// The blockers leave no heading between them, so only tangents that end early remain.
    pub(super) is_pinched: bool,
    pub(super) is_hidden: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Blocker {
    pub(super) vertex: Vector,
    /// The heading that just passes it.
    pub(super) heading: Vector,
}

impl Blocker {
    #[inline(always)]
    pub(super) fn new(space: &Space, pivot: &Pivot, vertex: Vector, side: usize) -> Self {
        let reach = space.radius - 2.0 * space.slack;
        let offset = if side == LEFT { reach } else { -reach };
        Self {
            vertex,
            heading: tangent_direction(vertex, offset - pivot.offset).0,
        }
    }
}

/// Whether `b` points to the left of `a` by less than a quarter turn.
#[inline(always)]
fn is_just_left(a: Vector, b: Vector) -> bool {
    cross(a, b) > 0.0 && dot(a, b) > 0.0
}

impl Cone {
    /// Whether the vertex is beyond the left ray, and whether beyond the right. Rounding never
    /// hides one: a ray gives way by `slack` at its own vertex.
    #[inline(always)]
    pub(super) fn misses(&self, vertex: Vector, slack: f64) -> [bool; 2] {
        let tolerance = slack * (vertex.x.abs() + vertex.y.abs());
        [
            cross(self.rays[LEFT], vertex) > tolerance,
            cross(vertex, self.rays[RIGHT]) > tolerance,
        ]
    }

    #[inline(always)]
    pub(super) fn narrow(&mut self, blocker: Blocker, side: usize) {
        let (old, new) = (self.blockers[side].heading, blocker.heading);
        let is_tighter = if side == LEFT {
            is_just_left(new, old)
        } else {
            is_just_left(old, new)
        };
        if is_tighter && !self.is_pinched {
            self.blockers[side] = blocker;
            self.check_pinch();
        }
    }

    #[inline(always)]
    pub(super) fn check_pinch(&mut self) {
        self.is_pinched = is_just_left(self.blockers[LEFT].heading, self.blockers[RIGHT].heading);
    }

    /// Whether every tangent to a corner beyond the side from `a` to `b` would hit a blocker.
    #[inline(always)]
    pub(super) fn ends_before(&self, space: &Space, a: Vector, b: Vector) -> bool {
        self.is_pinched && {
            let [left, right] = self
                .blockers
                .map(|blocker| dot(blocker.vertex, blocker.vertex));
            side_distance_squared(Point::origin(), a.into(), b.into())
                > left.max(right) + 4.0 * space.radius * space.radius
        }
    }

    /// A quick refusal of most tangents that the full check would refuse.
    #[inline(always)]
    pub(super) fn blocks(&self, space: &Space, pivot: &Pivot, tangent: &Tangent) -> bool {
        self.blockers.iter().any(|blocker| {
            let along = dot(tangent.heading, blocker.vertex);
            let aside = cross(tangent.heading, blocker.vertex) + pivot.offset;
            aside.abs() < space.safe_distance() && along >= 0.0 && along <= tangent.length
        })
    }

    /// The part of the entry side between the rays, as fractions from its right end to its left.
    #[inline(always)]
    pub(super) fn window(&self, [left, right]: [Vector; 2], slack: f64) -> [f64; 2] {
        let side = between(right.into(), left.into());
        // Seen edge on, the side has no meaningful crossing with a ray.
        if cross(right, left) <= slack * (side.x.abs() + side.y.abs()) {
            return [1.0, 0.0];
        }
        let [to, from] = self.rays.map(|ray| cross(right, ray) / cross(ray, side));
        let inside = |fraction: f64, otherwise: f64| {
            if (0.0..=1.0).contains(&fraction) {
                fraction
            } else {
                otherwise
            }
        };
        let (to, from) = (inside(to, 1.0), inside(from, 0.0));
        if to >= from { [to, from] } else { [from, to] }
    }
}
