//! A visibility cone from a node's corner, through one side of the mesh.

use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{
    Point, Vector, advance, between, cross, dot, is_clearly_left, side_distance_squared,
};
use crate::mesh::EdgeId;
use crate::search::space::ConfigSpace;

pub(in crate::search) const LEFT: usize = 0;
pub(in crate::search) const RIGHT: usize = 1;

/// Covers the `f32` in which a corner's walls are stored.
pub(in crate::search) const WALL_TOLERANCE: f64 = 1e-5;
/// The sine of the angle by which a ray must be outside its blocker's heading to be trimmed.
const WORTH_TRIMMING: f64 = 0.25;

/// Vectors are from the corner. Pairs are indexed by [`LEFT`] and [`RIGHT`].
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Cone {
    pub(in crate::search) node: u32,
    /// The half-edge by which the cone enters its next triangle: its tail is on the left.
    pub(in crate::search) entry: EdgeId,
    /// What the corner sees as a point. Every successor's corner lies between these rays.
    pub(in crate::search) rays: [Vector; 2],
    /// The vertices that narrow the disc's choice of tangents most.
    pub(in crate::search) blockers: [Blocker; 2],
    /// The blockers leave no heading between them, so only tangents that end early remain.
    pub(in crate::search) is_pinched: bool,
    /// It has passed a closed side, so the landmarks' bounds do not apply beyond.
    pub(in crate::search) is_hidden: bool,
    /// The triangles that it has entered, or the most that can be counted.
    pub(in crate::search) depth: u16,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Blocker {
    pub(in crate::search) vertex: Vector,
    /// The unit heading that just passes it.
    pub(in crate::search) heading: Vector,
}

impl Blocker {
    /// `shift` is from [`shifts`].
    #[inline(always)]
    pub(in crate::search) fn new(vertex: Vector, shift: f64) -> Self {
        let passed = Pivot {
            centre: vertex.into(),
            offset: shift,
        };
        Self {
            vertex,
            heading: Tangent::between(Pivot::point(Point::origin()), passed).heading,
        }
    }
}

/// How much farther to a tangent's left than the pivot's corner a blocker lies, on each side.
#[inline(always)]
pub(in crate::search) fn shifts(space: &ConfigSpace, pivot: &Pivot) -> [f64; 2] {
    let reach = space.radius - 2.0 * space.slack;
    [reach - pivot.offset, -reach - pivot.offset]
}

/// Whether `b` points to the left of `a` by less than a quarter turn.
#[inline(always)]
fn is_just_left(a: Vector, b: Vector) -> bool {
    (cross(a, b) > 0.0) & (dot(a, b) > 0.0)
}

/// The part of a side between a cone's rays.
pub(in crate::search) struct Window {
    /// As fractions of the side, from its right end.
    pub(in crate::search) fractions: [f64; 2],
    pub(in crate::search) ends: [Point; 2],
}

impl Window {
    #[inline(always)]
    pub(in crate::search) fn distance_squared(&self) -> f64 {
        side_distance_squared(Point::origin(), self.ends[LEFT], self.ends[RIGHT])
    }
}

impl Cone {
    /// Whether the vertex is beyond the left ray, and whether beyond the right. Rounding never
    /// hides one.
    #[inline(always)]
    pub(in crate::search) fn misses(&self, vertex: Vector, error: f64) -> (bool, bool) {
        (
            is_clearly_left(self.rays[LEFT], vertex, error),
            is_clearly_left(vertex, self.rays[RIGHT], error),
        )
    }

    /// Takes note of a vertex that the cone leaves on one side.
    #[inline(always)]
    pub(in crate::search) fn pass_by(&mut self, vertex: Vector, side: usize, shift: f64) {
        let aside = cross(self.blockers[side].heading, vertex);
        let may_be_tighter = if side == LEFT {
            aside < shift
        } else {
            aside > shift
        };
        if may_be_tighter & !self.is_pinched {
            self.narrow(Blocker::new(vertex, shift), side);
        }
    }

    #[inline(always)]
    pub(in crate::search) fn narrow(&mut self, blocker: Blocker, side: usize) {
        let (old, new) = (self.blockers[side].heading, blocker.heading);
        let is_tighter = if side == LEFT {
            is_just_left(new, old)
        } else {
            is_just_left(old, new)
        };
        if is_tighter {
            self.blockers[side] = blocker;
            self.check_pinch();
        }
    }

    #[inline(always)]
    pub(in crate::search) fn check_pinch(&mut self) {
        self.is_pinched = is_just_left(self.blockers[LEFT].heading, self.blockers[RIGHT].heading);
    }

    /// Whether, once pinched, every tangent to a corner beyond the side would hit a blocker.
    #[inline(always)]
    pub(in crate::search) fn ends_before(
        &self,
        space: &ConfigSpace,
        left: Vector,
        right: Vector,
    ) -> bool {
        let window = self.window(left, right, space.slack);
        let (apart, width) = (window.distance_squared(), 2.0 * space.radius);
        let is_past = |blocker: &Blocker| {
            let near = dot(blocker.vertex, blocker.vertex);
            apart > near + width * width
        };
        // One blocker is enough if all that lies ahead is well outside its heading.
        let is_outside = |blocker: &Blocker, outwards: f64| {
            let is_far =
                |end: Point| outwards * cross(blocker.heading, end.coords) > width + space.slack;
            is_far(window.ends[LEFT]) & is_far(window.ends[RIGHT])
        };
        let [left, right] = &self.blockers;
        (is_past(left) & (is_past(right) | is_outside(left, 1.0)))
            | (is_past(right) & is_outside(right, -1.0))
    }

    /// Turns the ray on one hand inwards, past all that lies well outside that blocker's heading
    /// beyond the side. A gap seen at a slant is much wider for the eye than for the disc.
    #[inline(always)]
    pub(in crate::search) fn trim(&mut self, space: &ConfigSpace, side: [Vector; 2], hand: usize) {
        let (Blocker { vertex, heading }, ray) = (self.blockers[hand], self.rays[hand]);
        let (outwards, width) = (if hand == LEFT { 1.0 } else { -1.0 }, 2.0 * space.radius);
        let aside = (outwards * cross(heading, ray)).max(0.0);
        if self.is_hidden || aside * aside <= WORTH_TRIMMING.powi(2) * dot(ray, ray) {
            return;
        }
        let window = self.window(side[LEFT], side[RIGHT], space.slack);
        let [outer, inner] = [hand, 1 - hand].map(|end| window.ends[end]);
        let [beyond, within] = [outer, inner]
            .map(|end| outwards * cross(heading, end.coords) - width - 2.0 * space.slack);
        if beyond > 0.0
            && within < 0.0
            && window.distance_squared() > dot(vertex, vertex) + width * width
        {
            let new = advance(outer, between(outer, inner), beyond / (beyond - within)).coords;
            if outwards * cross(new, ray) > 0.0 {
                self.rays[hand] = new;
            }
        }
    }

    /// A quick refusal of most tangents that the full check would refuse.
    #[inline(always)]
    pub(in crate::search) fn blocks(
        &self,
        space: &ConfigSpace,
        pivot: &Pivot,
        tangent: &Tangent,
    ) -> bool {
        let hits = |vertex: Vector| {
            let along = dot(tangent.heading, vertex);
            let aside = cross(tangent.heading, vertex) + pivot.offset;
            (aside.abs() < space.safe_distance()) & (along >= 0.0) & (along <= tangent.length)
        };
        hits(self.blockers[LEFT].vertex) | hits(self.blockers[RIGHT].vertex)
    }

    #[inline(always)]
    pub(in crate::search) fn window(&self, left: Vector, right: Vector, slack: f64) -> Window {
        let side = between(right.into(), left.into());
        // Seen edge on, the side has no meaningful crossing with a ray.
        let faces = cross(right, left) > slack * (side.x.abs() + side.y.abs());
        let crossing = |ray: Vector, otherwise: f64| {
            let fraction = cross(right, ray) / cross(ray, side);
            if faces & (0.0..=1.0).contains(&fraction) {
                fraction
            } else {
                otherwise
            }
        };
        let (high, low) = (
            crossing(self.rays[LEFT], 1.0),
            crossing(self.rays[RIGHT], 0.0),
        );
        let (high, low) = if high >= low {
            (high, low)
        } else {
            (low, high)
        };
        Window {
            fractions: [high, low],
            ends: [
                advance(right.into(), side, high),
                advance(right.into(), side, low),
            ],
        }
    }
}
