//! One line or arc of a path.

use std::f64::consts::{FRAC_PI_2, TAU};

use nalgebra::Isometry2;

use crate::geometry::{
    Point, advance, angle_of, between, cross, direction_at, distance, dot, nearest_on_segment,
    segment_distance,
};

/// A piece of a [`Path`](crate::Path).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    /// A straight line.
    Line {
        /// Where it begins.
        from: Point,
        /// Where it ends.
        to: Point,
    },
    /// A part of a circle.
    Arc {
        /// The circle's centre.
        centre: Point,
        /// The circle's radius, in metres.
        radius: f64,
        /// The direction from the centre to the arc's first point, in radians.
        start_angle: f64,
        /// The angle turned, in radians: positive to the left.
        sweep: f64,
    },
}

impl Segment {
    /// The length in metres.
    pub fn length(&self) -> f64 {
        match *self {
            Self::Line { from, to } => distance(from, to),
            Self::Arc { radius, sweep, .. } => radius * sweep.abs(),
        }
    }

    /// The point a `fraction` (0 to 1) of the way along.
    pub fn point_at(&self, fraction: f64) -> Point {
        match *self {
            Self::Line { to, .. } if fraction >= 1.0 => to,
            Self::Line { from, to } => advance(from, between(from, to), fraction),
            Self::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => advance(centre, direction_at(start_angle + sweep * fraction), radius),
        }
    }

    /// The direction of travel a `fraction` (0 to 1) of the way along, from -π to π.
    pub fn heading_at(&self, fraction: f64) -> f64 {
        match *self {
            Self::Line { from, to } => angle_of(between(from, to)),
            Self::Arc {
                start_angle, sweep, ..
            } => angle_of(direction_at(
                start_angle + sweep * fraction + FRAC_PI_2.copysign(sweep),
            )),
        }
    }

    pub(crate) fn transformed(&self, frame: &Isometry2<f64>) -> Self {
        match *self {
            Self::Line { from, to } => Self::Line {
                from: frame * from,
                to: frame * to,
            },
            Self::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => Self::Arc {
                centre: frame * centre,
                radius,
                start_angle: start_angle + frame.rotation.angle(),
                sweep,
            },
        }
    }

    /// The least distance to the side from `a` to `b`.
    pub(crate) fn distance_to_side(&self, a: Point, b: Point) -> f64 {
        let (centre, radius, start_angle, sweep) = match *self {
            Self::Line { from, to } => return segment_distance(from, to, a, b),
            Self::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => (centre, radius, start_angle, sweep),
        };
        let in_sector = |point: Point| {
            let turned = (angle_of(between(centre, point)) - start_angle) * sweep.signum();
            turned.rem_euclid(TAU) <= sweep.abs()
        };
        let from_side = |point: Point| distance(point, nearest_on_segment(point, a, b));
        let mut least = from_side(self.point_at(0.0)).min(from_side(self.point_at(1.0)));
        for point in [a, b, nearest_on_segment(centre, a, b)] {
            let gap = (distance(centre, point) - radius).abs();
            if gap < least && in_sector(point) {
                least = gap;
            }
        }
        let length = distance(a, b);
        if length > 0.0 {
            let (along, offset) = (between(a, b) / length, between(a, centre));
            // NaN when the side's line misses the circle, and then in no range.
            let half_chord = (radius * radius - cross(along, offset).powi(2)).sqrt();
            for at in [
                dot(along, offset) - half_chord,
                dot(along, offset) + half_chord,
            ] {
                if (0.0..=length).contains(&at) && in_sector(advance(a, along, at)) {
                    return 0.0;
                }
            }
        }
        least
    }
}
