//! The radii at which the tangent between two corners' circles may be free.
//!
//! Each obstacle point rules some out. Rounding never rules one out wrongly.

use crate::geometry::{Point, Vector, between, cross, distance, dot, scaled};
use crate::mesh::Vertex;
use crate::search::sight::cone::WALL_TOLERANCE;

/// Works in a frame whose `x` runs from the first corner to the second, and whose `y` points to
/// the side on which the disc leaves the first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Radii {
    pub(super) least: f64,
    pub(super) most: f64,
    origin: Point,
    axis: Vector,
    sense: f64,
    length: f64,
    /// The disc arrives on the other side of the axis.
    is_crossing: bool,
    /// How deep a point must lie in the swept area to count.
    tolerance: f64,
}

impl Radii {
    /// Those of `range` that the corners' own walls allow. `senses` are the turns at both.
    pub(super) fn new(
        [from, to]: [&Vertex; 2],
        senses: [f64; 2],
        range: [f64; 2],
        slack: f64,
    ) -> Self {
        let length = distance(from.point, to.point);
        let mut radii = Self {
            least: range[0],
            most: range[1],
            origin: from.point,
            axis: scaled(between(from.point, to.point), 1.0 / length),
            sense: senses[0],
            length,
            is_crossing: senses[0] != senses[1],
            tolerance: 4.0 * slack,
        };
        if radii.is_crossing {
            radii.most = radii.most.min(length / 2.0 + slack);
        }
        // Half a turn about the middle makes a crossing tangent's second end its first.
        let mirror = if radii.is_crossing { -1.0 } else { 1.0 };
        for (corner, sign) in [(from, 1.0), (to, mirror)] {
            for [x, y] in corner.corner {
                radii.keep_behind(radii.turned(scaled(Vector::new(x.into(), y.into()), sign)));
            }
        }
        radii
    }

    pub(super) fn is_empty(&self) -> bool {
        self.most < self.least
    }

    #[inline(always)]
    fn turned(&self, vector: Vector) -> Point {
        Point::new(
            dot(self.axis, vector),
            -self.sense * cross(self.axis, vector),
        )
    }

    #[inline(always)]
    pub(super) fn coordinates(&self, point: Point) -> Point {
        self.turned(between(self.origin, point))
    }

    /// A wall of the first corner must not point to the disc's side of the tangent.
    fn keep_behind(&mut self, wall: Point) {
        if !self.is_crossing {
            if wall.y > WALL_TOLERANCE {
                self.most = 0.0;
            }
        } else if wall.x > WALL_TOLERANCE {
            self.most = self.most.min(self.length / 2.0 * (WALL_TOLERANCE - wall.y));
        } else {
            self.least = (self.least).max(self.length / 2.0 * (wall.y - WALL_TOLERANCE));
        }
    }

    /// Whether a disc of a radius that is left may overlap the side between these coordinates.
    #[inline(always)]
    pub(super) fn may_reach(&self, a: Point, b: Point) -> bool {
        let reach = self.most + self.tolerance;
        let low = if self.is_crossing {
            -2.0 * reach
        } else {
            -self.tolerance
        };
        (a.x.max(b.x) > -reach)
            & (a.x.min(b.x) < self.length + reach)
            & (a.y.max(b.y) > low)
            & (a.y.min(b.y) < 2.0 * reach)
    }

    /// Rules out radii at which the disc hits the point with these coordinates.
    #[inline]
    pub(super) fn avoid(&mut self, point: Point) {
        let (x, y, tolerance) = (point.x, point.y, self.tolerance);
        if !self.is_crossing {
            let beyond = (x - self.length).max(-x).max(0.0);
            if y > tolerance {
                self.most = (self.most).min((beyond * beyond + y * y) / (2.0 * (y - tolerance)));
            }
            return;
        }
        let mirrored = Point::new(self.length - x, -y);
        self.avoid_at_first_end(point);
        self.avoid_at_first_end(mirrored);
        // Between its ends the disc sweeps a rectangle whose diagonal is the axis. The other two
        // corners move along the circle round that diagonal as the radius grows.
        if x * mirrored.x - y * y > tolerance * self.length {
            let [near, far] = if y >= 0.0 {
                [point, mirrored]
            } else {
                [mirrored, point]
            }
            .map(|point| distance(Point::origin(), point));
            let sine = ((y.abs() + tolerance) / far).max(tolerance / near);
            self.most = self.most.min(self.length / 2.0 * sine);
        }
    }

    /// The disc on the first corner holds the point between two roots of a quadratic in the
    /// cotangent of the crossing tangent's angle to the axis.
    #[inline(always)]
    fn avoid_at_first_end(&mut self, point: Point) {
        let length = self.length;
        let squared = dot(point.coords, point.coords) + length * self.tolerance;
        let discriminant =
            (length * point.y).powi(2) - 4.0 * squared * (squared - length * point.x);
        if squared > 4.0 * self.most * self.most || discriminant <= 0.0 {
            return;
        }
        let [low, high] = [1.0, -1.0].map(|sign| {
            match (length * point.y + sign * discriminant.sqrt()) / (2.0 * squared) {
                cotangent if cotangent > 0.0 => length / 2.0 / (1.0 + cotangent.powi(2)).sqrt(),
                _ => f64::INFINITY,
            }
        });
        if high > self.most {
            self.most = self.most.min(low);
        } else if low < self.least {
            self.least = self.least.max(high);
        }
    }
}
