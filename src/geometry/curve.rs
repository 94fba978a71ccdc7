//! Where circles and lines cross.

use super::{Point, Vector, advance, between, cross, distance, dot, left_of, scaled};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Curve {
    Circle(Point, f64),
    /// Endless, through a point along a unit vector.
    Line(Point, Vector),
}

impl Curve {
    pub(crate) fn line(a: Point, b: Point) -> Self {
        Self::Line(a, scaled(between(a, b), 1.0 / distance(a, b)))
    }

    /// The parallel this far to the left.
    pub(crate) fn beside(a: Point, b: Point, offset: f64) -> Self {
        let along = scaled(between(a, b), 1.0 / distance(a, b));
        Self::Line(advance(a, left_of(along), offset), along)
    }

    pub(crate) fn crossings(&self, other: &Self) -> [Option<Point>; 2] {
        // Curves that miss each other, or coincide, give NaN or infinity.
        let finite = |point: Point| (point.x.is_finite() && point.y.is_finite()).then_some(point);
        let chord = |middle: Point, along: Vector, half_squared: f64| {
            [1.0, -1.0].map(|sign| finite(advance(middle, along, sign * half_squared.sqrt())))
        };
        match (*self, *other) {
            (Self::Line(a, u), Self::Line(b, v)) => [
                finite(advance(a, u, cross(between(a, b), v) / cross(u, v))),
                None,
            ],
            (Self::Line(a, u), Self::Circle(centre, radius))
            | (Self::Circle(centre, radius), Self::Line(a, u)) => {
                let offset = between(a, centre);
                chord(
                    advance(a, u, dot(u, offset)),
                    u,
                    radius * radius - cross(u, offset).powi(2),
                )
            }
            (Self::Circle(a, r), Self::Circle(b, s)) => {
                let apart = distance(a, b);
                let u = scaled(between(a, b), 1.0 / apart);
                let along = (apart + (r * r - s * s) / apart) / 2.0;
                chord(advance(a, u, along), left_of(u), r * r - along * along)
            }
        }
    }
}
