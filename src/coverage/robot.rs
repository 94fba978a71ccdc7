//! The robot's measures that decide where strokes lie.

use std::f64::consts::PI;

use crate::geometry::Point;
use crate::planning::Query;

/// A turn into the next strip takes as long as driving this many tool widths, without its arcs.
const TURN: f64 = 2.5;

#[derive(Clone, Copy)]
pub(super) struct Robot {
    /// How near its origin may come to a wall that it drives along.
    pub(super) side: f64,
    /// How much further its outline swings out when it turns.
    pub(super) swing: f64,
    /// 0 if it turns on the spot.
    pub(super) turning_radius: f64,
    pub(super) reverses: bool,
    pub(super) is_disc: bool,
}

impl Robot {
    pub(super) fn of(query: &Query) -> Self {
        let vehicle = &query.vehicle;
        let most = |measure: fn(&Point) -> f64| {
            let corners = vehicle
                .footprint
                .iter()
                .flat_map(|outline| outline.corners());
            corners.map(measure).fold(0.0, f64::max)
        };
        let half_width = most(|corner| corner.y.abs());
        Self {
            side: query.clearance + half_width,
            swing: most(|corner| corner.coords.norm()) - half_width,
            turning_radius: vehicle.minimum_turning_radius,
            reverses: vehicle.allow_reversing
                && vehicle.motion_model != crate::path::MotionModel::Dubins,
            is_disc: vehicle.is_disc(),
        }
    }

    pub(super) fn is_car(&self) -> bool {
        self.turning_radius > 0.0
    }

    /// The room beyond `side` in which it can turn round from any heading.
    pub(super) fn headland(&self) -> f64 {
        2.0 * self.turning_radius + self.swing
    }

    /// What it costs to begin another strip, as a distance.
    pub(super) fn turn_cost(&self, tool_width: f64) -> f64 {
        TURN * tool_width + PI * self.turning_radius + self.swing
    }
}
