//! The options that describe the robot's outline and how it moves.

use super::spec::Declared;
use crate::{Footprint, MotionModel, PlanError, Query, Vehicle};

#[derive(Clone, Debug, Default)]
pub struct VehicleOptions {
    vehicle: Vehicle,
    yaw_tolerance: f64,
}

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<VehicleOptions>] = &[
    Declared::text("footprint", "", "a polygon such as [[0.5, 0.25], [-0.5, 0.25], [0, -0.25]], or empty", |to: &mut VehicleOptions, text| {
        to.vehicle.footprint = footprint_in(text).map_err(|error| error.to_string())?;
        Ok(())
    })
        .means("The robot's outline in its own frame, from which the clearance is then measured")
        .unit("POLYGON"),
    Declared::choice("motion_model", "differential", &["differential", "dubins", "reeds_shepp", "omni"], |to: &mut VehicleOptions, name| to.vehicle.motion_model = name.parse().unwrap_or_default())
        .means("differential also turns on the spot; dubins only drives forwards; reeds_shepp also reverses; omni moves in any direction"),
    Declared::real("minimum_turning_radius", "0", 0.0..=1000.0, |to: &mut VehicleOptions, metres| to.vehicle.minimum_turning_radius = metres)
        .means("The tightest turn, in metres, for dubins and reeds_shepp, which need it above 0")
        .unit("METRES"),
    Declared::flag("allow_reversing", "true", |to: &mut VehicleOptions, allow| to.vehicle.allow_reversing = allow)
        .on_costmap("false")
        .means("False forbids driving backwards"),
    Declared::real("reverse_penalty", "2", 1.0..=1000.0, |to: &mut VehicleOptions, cost| to.vehicle.reverse_penalty = cost)
        .means("What a metre backwards costs")
        .unit("COST"),
    Declared::real("yaw_tolerance", "0", 0.0..=3.0, |to: &mut VehicleOptions, radians| to.yaw_tolerance = radians)
        .robot("0.25")
        .means("A vehicle may miss a yaw by this many radians, where that does not fit or would take a manoeuvre")
        .unit("RADIANS"),
];

/// Nav2 spells "none" as `[]`.
fn footprint_in(text: &str) -> Result<Option<Footprint>, PlanError> {
    let bare: String = text.split_whitespace().collect();
    match bare.as_str() {
        "" | "[]" => Ok(None),
        _ => text.parse().map(Some),
    }
}

impl VehicleOptions {
    /// Whether the radius suits the model, for options that are given all at once.
    pub fn validate(&self) -> Result<(), PlanError> {
        self.vehicle.validate()
    }

    /// Adds these options to a query. A robot that turns on the spot passes over a turning radius, which
    /// must be set before a model that needs it, and which a profile may inherit.
    pub(super) fn apply(&self, query: Query) -> Query {
        let vehicle = self.vehicle.clone();
        let query = query.yaw_tolerance(self.yaw_tolerance);
        query.vehicle(match vehicle.motion_model {
            MotionModel::Differential | MotionModel::Omni => vehicle.minimum_turning_radius(0.0),
            _ => vehicle,
        })
    }
}
