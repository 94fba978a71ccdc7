//! Distances from a circular arc.

use std::f64::consts::PI;

use super::curve::Curve;
use super::{
    Point, Vector, advance, between, cross, direction_at, distance, distance_squared, dot,
    nearest_on_segment, scaled, side_distance_squared,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    centre: Point,
    radius: f64,
    /// Unit directions from the centre to the ends, anticlockwise.
    rays: [Vector; 2],
    is_major: bool,
}

impl Arc {
    pub(crate) fn new(centre: Point, radius: f64, start_angle: f64, sweep: f64) -> Self {
        let rays = [sweep.min(0.0), sweep.max(0.0)].map(|turn| direction_at(start_angle + turn));
        Self {
            centre,
            radius,
            rays,
            is_major: sweep.abs() > PI,
        }
    }

    /// The shorter arc from one point to another, anticlockwise round a centre that is as far from
    /// both.
    #[inline]
    pub(crate) fn through(centre: Point, [first, last]: [Point; 2]) -> Self {
        let radius = distance(centre, first);
        Self {
            centre,
            radius,
            rays: [first, last].map(|end| scaled(between(centre, end), 1.0 / radius)),
            is_major: false,
        }
    }

    fn ends(&self) -> [Point; 2] {
        self.rays.map(|ray| advance(self.centre, ray, self.radius))
    }

    /// How far the point is inside the line of each end's ray.
    #[inline(always)]
    pub(crate) fn depths(&self, point: Point) -> [f64; 2] {
        let offset = between(self.centre, point);
        [cross(self.rays[0], offset), cross(offset, self.rays[1])]
    }

    /// Whether the ray from the centre through the point meets the arc.
    #[inline(always)]
    pub(crate) fn faces(&self, point: Point) -> bool {
        let [first, second] = self.depths(point).map(|depth| depth >= 0.0);
        if self.is_major {
            return first || second;
        }
        // Without the last test a sweep of almost nothing would face backwards too.
        first && second && dot(self.rays[0] + self.rays[1], between(self.centre, point)) > -1e-9
    }

    /// The centre and radius of a circle that holds the arc.
    pub(crate) fn bounding_circle(&self) -> (Point, f64) {
        let [a, b] = self.ends();
        if self.is_major {
            (self.centre, self.radius)
        } else {
            (nalgebra::center(&a, &b), distance(a, b) / 2.0)
        }
    }

    #[inline]
    pub(crate) fn distance_to_point(&self, point: Point) -> f64 {
        if self.faces(point) {
            return (distance(self.centre, point) - self.radius).abs();
        }
        let [a, b] = self.ends();
        distance_squared(a, point)
            .min(distance_squared(b, point))
            .sqrt()
    }

    pub(crate) fn distance_to_side(&self, a: Point, b: Point) -> f64 {
        let side = between(a, b);
        let is_crossing = |&point: &Point| {
            (0.0..=dot(side, side)).contains(&dot(side, between(a, point))) && self.faces(point)
        };
        let circle = Curve::Circle(self.centre, self.radius);
        if circle
            .crossings(&Curve::line(a, b))
            .iter()
            .flatten()
            .any(is_crossing)
        {
            return 0.0;
        }
        let [first, last] = self.ends().map(|end| side_distance_squared(end, a, b));
        [a, b, nearest_on_segment(self.centre, a, b)]
            .into_iter()
            .fold(first.min(last).sqrt(), |least, point| {
                least.min(self.distance_to_point(point))
            })
    }
}
