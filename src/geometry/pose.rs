//! A position with a heading.

use std::f64::consts::{PI, TAU};

use nalgebra::Isometry2;

use super::{Point, advance, direction_at, left_of};

/// A position on a path, and the direction to face there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// Where, in metres.
    pub position: Point,
    /// The angle from the x axis, in radians.
    pub heading: f64,
}

impl Pose {
    #[inline(always)]
    pub(crate) fn new(position: Point, heading: f64) -> Self {
        Self { position, heading }
    }

    /// Where a point of the robot's own frame is.
    #[inline(always)]
    pub(crate) fn carry(&self, point: Point) -> Point {
        let ahead = direction_at(self.heading);
        advance(
            advance(self.position, ahead, point.x),
            left_of(ahead),
            point.y,
        )
    }

    pub(crate) fn transformed(&self, frame: &Isometry2<f64>) -> Self {
        let heading = wrapped(self.heading + frame.rotation.angle());
        Self::new(frame * self.position, heading)
    }
}

/// The same angle, from -π to π.
#[inline(always)]
pub(crate) fn wrapped(angle: f64) -> f64 {
    if angle.abs() <= PI {
        angle
    } else if angle.abs() <= 3.0 * PI {
        angle - TAU.copysign(angle)
    } else {
        let (sin, cos) = angle.sin_cos();
        sin.atan2(cos)
    }
}
