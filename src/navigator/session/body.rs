//! The robot's shape, as a costmap gives it.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use crate::error::PlanError;
use crate::geometry::polygon::sides_of;
use crate::geometry::{Point, side_distance_squared};
use crate::path::Footprint;

/// Nav2 hands out a `robot_radius` as a polygon with this many corners.
const CIRCLE_CORNERS: usize = 16;
/// Well above the rounding of a footprint that has been through a message's 32 bits.
const ROUNDING: f64 = 1e-5;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Body {
    Round { radius: f64 },
    Outline(Footprint),
}

impl Body {
    pub(super) fn new(corners: &[Point]) -> Result<Self, PlanError> {
        if let Some(radius) = padded_radius(corners) {
            return Ok(Self::Round { radius });
        }
        let footprint = Footprint::new(corners.iter().copied())?;
        Ok(Self::Outline(footprint))
    }

    /// Of the disc about the robot's origin that holds it.
    pub(super) fn radius(&self) -> f64 {
        match self {
            Self::Round { radius } => *radius,
            Self::Outline(footprint) => (footprint.corners().iter())
                .map(|corner| corner.coords.norm())
                .fold(0.0, f64::max),
        }
    }

    /// From the robot's origin to the nearest point of its edge.
    pub(super) fn inscribed_radius(&self) -> f64 {
        let Self::Outline(footprint) = self else {
            return self.radius();
        };
        let sides = sides_of(footprint.corners());
        let squares = sides.map(|[from, to]| side_distance_squared(Point::origin(), from, to));
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }
}

/// The radius plus the padding, if this is Nav2's circle. Padding moves each corner away from both
/// axes, and one that lies on an axis to whichever side rounding has put it.
fn padded_radius(corners: &[Point]) -> Option<f64> {
    let corners: &[Point; CIRCLE_CORNERS] = corners.try_into().ok()?;
    let (ahead, diagonal) = (corners[0].x, corners[CIRCLE_CORNERS / 8].x);
    let padding = (diagonal - ahead * FRAC_1_SQRT_2) / (1.0 - FRAC_1_SQRT_2);
    let fits = |found: f64, share: f64| {
        if share.abs() < ROUNDING {
            return found.abs() <= padding + ROUNDING;
        }
        let expected = (ahead - padding) * share + padding.copysign(share);
        (found - expected).abs() <= ROUNDING
    };
    let is_circle = corners.iter().enumerate().all(|(index, corner)| {
        let (sin, cos) = (TAU * index as f64 / CIRCLE_CORNERS as f64).sin_cos();
        fits(corner.x, cos) && fits(corner.y, sin)
    });
    (is_circle && ahead >= 0.0 && padding <= ahead + ROUNDING).then_some(ahead)
}
