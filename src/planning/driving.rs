//! A query's options for driving at speed and in traffic.

use super::lanes::KeepSide;
use crate::error::PlanError;
use crate::limits::{MAX_COORDINATE, MOTION_LIMITS};
use crate::path::SpeedLimits;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Driving {
    pub(crate) preferred_turning_radius: f64,
    pub(crate) keep_side: KeepSide,
    pub(crate) wrong_way_distance: f64,
    /// A speed of 0 leaves the path untimed.
    pub(crate) limits: SpeedLimits,
}

impl Default for Driving {
    fn default() -> Self {
        Self {
            preferred_turning_radius: 0.0,
            keep_side: KeepSide::None,
            wrong_way_distance: 0.0,
            limits: SpeedLimits {
                speed: 0.0,
                acceleration: 0.5,
                lateral_acceleration: 0.5,
                angular_speed: 1.0,
            },
        }
    }
}

impl Driving {
    pub(super) fn validate(&self) -> Result<(), PlanError> {
        let (lengths, limits) = (0.0..=MAX_COORDINATE, self.limits);
        let values = [
            (
                "preferred_turning_radius",
                self.preferred_turning_radius,
                lengths.clone(),
            ),
            ("wrong_way_distance", self.wrong_way_distance, lengths),
            ("max_speed", limits.speed, 0.0..=*MOTION_LIMITS.end()),
            ("max_acceleration", limits.acceleration, MOTION_LIMITS),
            (
                "max_lateral_acceleration",
                limits.lateral_acceleration,
                MOTION_LIMITS,
            ),
            ("max_angular_speed", limits.angular_speed, MOTION_LIMITS),
        ];
        match values
            .into_iter()
            .find(|(_, value, range)| !range.contains(value))
        {
            Some((name, value, range)) => {
                let (least, most) = range.into_inner();
                let message = format!("{name} must be from {least} to {most}, not {value}");
                Err(PlanError::invalid(message))
            }
            None => Ok(()),
        }
    }
}
