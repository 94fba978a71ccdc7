//! The options that describe the robot's outline and how it moves.

use super::spec::Declared;
use crate::Query;

#[derive(Clone, Debug, Default)]
pub struct VehicleOptions {
    pub footprint: String,
    pub motion_model: String,
    pub minimum_turning_radius: f64,
    pub allow_reversing: bool,
    pub reverse_penalty: f64,
}

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<VehicleOptions>] = &[
    Declared::text("footprint", "", "a polygon such as [[0.5, 0.25], [-0.5, 0.25], [0, -0.25]], or empty", |to: &mut VehicleOptions, text| {
        to.footprint = text.to_owned();
        Ok(())
    })
        .means("The robot's outline in its own frame, from which the clearance is then measured")
        .unit("POLYGON"),
    Declared::choice("motion_model", "differential", &["differential", "dubins", "reeds_shepp"], |to: &mut VehicleOptions, name| to.motion_model = name.to_owned())
        .means("differential also turns on the spot; dubins only drives forwards; reeds_shepp also reverses"),
    Declared::length("minimum_turning_radius", "0", |to: &mut VehicleOptions, metres| to.minimum_turning_radius = metres)
        .means("The tightest turn, in metres, for dubins and reeds_shepp, which need it above 0"),
    Declared::flag("allow_reversing", "true", |to: &mut VehicleOptions, allow| to.allow_reversing = allow)
        .means("False forbids driving backwards"),
    Declared::real("reverse_penalty", "2", 1.0..=1000.0, |to: &mut VehicleOptions, cost| to.reverse_penalty = cost)
        .means("What a metre backwards costs")
        .unit("COST"),
];

impl VehicleOptions {
    /// Adds these options to a query.
    pub(super) fn apply(&self, query: Query) -> Query {
        query
    }
}
