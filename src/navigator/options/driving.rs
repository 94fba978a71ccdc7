//! The options for a robot that asks again and again, and drives what it gets.

use std::time::Duration;

use super::spec::{Declared, Front};
use crate::limits::MAX_COORDINATE;

#[derive(Clone, Debug, Default)]
pub struct Driving {
    pub route_switch_gain: f64,
    pub max_planning_time: Duration,
    pub pose_spacing: f64,
    pub use_final_approach_orientation: bool,
}

const ROBOT: &[Front] = &[Front::Node, Front::Plugin];

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<Driving>] = &[
    Declared::real("route_switch_gain", "0", 0.0..=1.0, |to: &mut Driving, gain| to.route_switch_gain = gain)
        .robot("0.05")
        .means("A repeated request keeps its way round the obstacles unless another is shorter by this fraction")
        .only(ROBOT),
    Declared::real("max_planning_time", "2", 1e-6..=3600.0, |to: &mut Driving, seconds| to.max_planning_time = Duration::from_secs_f64(seconds))
        .means("Seconds that a request may take, from its arrival")
        .unit("SECONDS"),
    Declared::real("pose_spacing", "0.05", 0.001..=MAX_COORDINATE, |to: &mut Driving, metres| to.pose_spacing = metres)
        .means("Largest distance between a path's poses, in metres")
        .only(ROBOT),
    Declared::flag("use_final_approach_orientation", "false", |to: &mut Driving, on| to.use_final_approach_orientation = on)
        .means("The last pose is headed along the path instead of as the goal")
        .only(ROBOT),
];
