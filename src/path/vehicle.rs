//! A robot's outline, and how it can move.

use std::fmt;
use std::str::FromStr;

use super::footprint::Footprint;
use crate::error::PlanError;

const MAX_TURNING_RADIUS: f64 = 1e3;
const MAX_REVERSE_PENALTY: f64 = 1e3;

/// How a robot steers. It reads, in any letter case, and displays as `differential`, `dubins`,
/// `reeds_shepp` or `omni`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MotionModel {
    /// Drives any arc, and turns on the spot.
    #[default]
    Differential,
    /// Has a turning radius, and only drives forwards.
    Dubins,
    /// Has a turning radius, and also reverses.
    ReedsShepp,
    /// Moves in any direction while it turns, as on mecanum wheels. No direction counts as reversing.
    Omni,
}

impl MotionModel {
    fn name(self) -> &'static str {
        match self {
            Self::Differential => "differential",
            Self::Dubins => "dubins",
            Self::ReedsShepp => "reeds_shepp",
            Self::Omni => "omni",
        }
    }

    pub(crate) fn turns_on_the_spot(self) -> bool {
        matches!(self, Self::Differential | Self::Omni)
    }
}

impl FromStr for MotionModel {
    type Err = PlanError;

    fn from_str(text: &str) -> Result<Self, PlanError> {
        [
            Self::Differential,
            Self::Dubins,
            Self::ReedsShepp,
            Self::Omni,
        ]
        .into_iter()
        .find(|model| model.name().eq_ignore_ascii_case(text))
        .ok_or_else(|| {
            PlanError::invalid(format!(
                "motion_model must be differential, dubins, reeds_shepp or omni, not '{text}'"
            ))
        })
    }
}

impl fmt::Display for MotionModel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The robot that a [`Query`](crate::Query) plans for. The default is a round one that turns on
/// the spot.
///
/// ```
/// use cdt_planner::{Footprint, MotionModel, Query, Vehicle};
///
/// let outline = Footprint::new([[0.8, 0.25], [-0.2, 0.25], [-0.2, -0.25], [0.8, -0.25]])?;
/// let car = Vehicle::new(MotionModel::ReedsShepp)
///     .minimum_turning_radius(0.8)
///     .footprint(outline);
/// let query = Query::new([1.0, 1.3], [3.5, 0.4]).start_yaw(0.0).goal_yaw(0.0);
/// let parking = query.vehicle(car).clearance(0.03);
/// # Ok::<(), cdt_planner::PlanError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Vehicle {
    pub(crate) footprint: Option<Footprint>,
    pub(crate) motion_model: MotionModel,
    pub(crate) minimum_turning_radius: f64,
    pub(crate) allow_reversing: bool,
    pub(crate) reverse_penalty: f64,
}

impl Default for Vehicle {
    fn default() -> Self {
        Self::new(MotionModel::default())
    }
}

impl Vehicle {
    /// A round robot that may reverse, at twice the cost, if its model does.
    pub fn new(motion_model: MotionModel) -> Self {
        Self {
            footprint: None,
            motion_model,
            minimum_turning_radius: 0.0,
            allow_reversing: true,
            reverse_penalty: 2.0,
        }
    }

    /// The outline from which the clearance is measured. Without one it is the robot's origin.
    pub fn footprint(self, footprint: impl Into<Option<Footprint>>) -> Self {
        Self {
            footprint: footprint.into(),
            ..self
        }
    }

    /// The radius of the origin's tightest arc: above 0, except for a robot that turns on the spot.
    pub fn minimum_turning_radius(self, minimum_turning_radius: f64) -> Self {
        Self {
            minimum_turning_radius,
            ..self
        }
    }

    /// False forbids driving backwards.
    pub fn allow_reversing(self, allow_reversing: bool) -> Self {
        Self {
            allow_reversing,
            ..self
        }
    }

    /// What a metre backwards costs: 1 or more.
    pub fn reverse_penalty(self, reverse_penalty: f64) -> Self {
        Self {
            reverse_penalty,
            ..self
        }
    }

    /// Checks the values, as [`Planner::plan`](crate::Planner::plan) does.
    ///
    /// # Errors
    /// When one is out of range, or the radius does not suit the model.
    pub fn validate(&self) -> Result<(), PlanError> {
        let (model, radius) = (self.motion_model, self.minimum_turning_radius);
        let fault = if !(0.0..=MAX_TURNING_RADIUS).contains(&radius) {
            format!("minimum_turning_radius must be from 0 to {MAX_TURNING_RADIUS} m, not {radius}")
        } else if !model.turns_on_the_spot() && radius == 0.0 {
            format!("the motion_model {model} needs a minimum_turning_radius above 0")
        } else if model.turns_on_the_spot() && radius > 0.0 {
            format!(
                "a minimum_turning_radius of {radius} m needs the motion_model dubins or \
                 reeds_shepp: {model} turns on the spot"
            )
        } else if !(1.0..=MAX_REVERSE_PENALTY).contains(&self.reverse_penalty) {
            format!(
                "reverse_penalty must be from 1 to {MAX_REVERSE_PENALTY}, not {}",
                self.reverse_penalty
            )
        } else {
            return Ok(());
        };
        Err(PlanError::invalid(fault))
    }

    /// Whether its heading never matters: it has no outline and turns on the spot.
    pub(crate) fn is_disc(&self) -> bool {
        self.footprint.is_none() && self.motion_model == MotionModel::Differential
    }
}
