//! The part of a triangle that the disc may reach on a tangent from one arc.

use crate::geometry::tangent::Pivot;
use crate::geometry::{Point, Vector, between, cross, distance_squared, dot, scaled};
use crate::mesh::{Mesh, TriangleId};
use crate::search::space::ConfigSpace;
use crate::search::visibility::cone::{Cone, LEFT, RIGHT};

/// The integer that stands for the length of a triangle's longest side, and for that of a unit vector.
const UNIT: i32 = 1 << 14;
/// In those units, more than all rounding moves a border.
const TOLERANCE: f64 = 6.0;

/// Integer coordinates in one triangle.
pub(super) struct Frame {
    corners: [Point; 3],
    pub(super) longest: f64,
}

impl Frame {
    #[inline(always)]
    pub(super) fn of(mesh: &Mesh, triangle: TriangleId) -> Self {
        let corners @ [a, b, c] = mesh.corners(triangle);
        let squared =
            (distance_squared(a, b).max(distance_squared(b, c))).max(distance_squared(c, a));
        Self {
            corners,
            longest: squared.sqrt(),
        }
    }

    #[inline(always)]
    pub(super) fn locate(&self, point: Point) -> FramePoint {
        let offset = scaled(
            between(self.corners[0], point),
            f64::from(UNIT) / self.longest,
        );
        FramePoint([offset.x as i32, offset.y as i32])
    }
}

/// A point in the frame of its triangle.
#[derive(Clone, Copy)]
pub(super) struct FramePoint([i32; 2]);

/// Two half-planes, each as its inward normal and its depth at the frame's origin. They may hold
/// more than can be reached, so whatever they hold is still measured.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct VisibleRegion([[i16; 3]; 2]);

impl VisibleRegion {
    /// Holds the cone's points whose tangents are at least as long as the root of `squared`. `None`
    /// if none of them is in the triangle.
    #[inline]
    pub(super) fn through(
        space: &ConfigSpace,
        pivot: Pivot,
        cone: &Cone,
        frame: &Frame,
        squared: f64,
    ) -> Option<Self> {
        let corners = frame.corners.map(|corner| between(pivot.centre, corner));
        let border = |hand: usize, outwards: f64| {
            let (blocker, ray) = (cone.blockers[hand], cone.rays[hand]);
            let is_ahead = |vector: &Vector| dot(*vector, blocker.heading) > 0.0;
            // A blocker stops only the tangents that get as far. And on the hand that the disc turns
            // to, earlier tangents begin on the far side of a later one's line.
            let stops_all = dot(blocker.vertex, blocker.vertex) <= squared.max(0.0)
                && cone.rays.iter().all(is_ahead)
                && (outwards * pivot.offset < 0.0 || corners.iter().all(is_ahead));
            let (along, offset) = match stops_all {
                true => (blocker.heading, pivot.offset),
                false => (scaled(ray, 1.0 / dot(ray, ray).sqrt()), 0.0),
            };
            let depth = 4.0 * space.slack - outwards * (cross(along, corners[0]) + offset);
            let unit = f64::from(UNIT);
            let normal = scaled(along, outwards * unit);
            // The casts saturate at two sides' lengths, which is beyond the triangle.
            [
                normal.y,
                -normal.x,
                depth / frame.longest * unit + TOLERANCE,
            ]
            .map(|value| value as i16)
        };
        let borders = [border(LEFT, 1.0), border(RIGHT, -1.0)];
        let points = frame.corners.map(|corner| frame.locate(corner));
        let holds_some =
            |&border: &[i16; 3]| points.iter().any(|&point| depth_in(border, point) >= 0);
        borders.iter().all(holds_some).then_some(Self(borders))
    }

    #[inline(always)]
    pub(super) fn holds(&self, point: FramePoint) -> bool {
        depth_in(self.0[LEFT], point) | depth_in(self.0[RIGHT], point) >= 0
    }
}

#[inline(always)]
fn depth_in([x, y, origin]: [i16; 3], FramePoint(point): FramePoint) -> i32 {
    i32::from(x) * point[0] + i32::from(y) * point[1] + i32::from(origin) * UNIT
}
