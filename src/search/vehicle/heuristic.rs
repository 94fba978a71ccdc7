//! The search's heuristic: the inscribed disc's remaining distance, or that along a reference path.

use std::f64::consts::PI;

use super::distance_field::DistanceField;
use super::model::VehicleModel;
use super::node::{Node, Root};
use super::reference_path::ReferencePath;
use crate::geometry::pose::wrapped;
use crate::geometry::{angle_of, between};
use crate::mesh::NONE;

/// The weight of the heuristic, as in weighted A*.
const GREED: f64 = 1.4;
/// How many of its sizes ahead a vehicle aims.
const LOOK_AHEAD: f64 = 2.0;

#[derive(Debug, Default)]
pub(super) struct Heuristic {
    field: DistanceField,
    reference: Option<ReferencePath>,
    /// The direction in which its tree grows: 1 from the start, -1 from the goal.
    sense: f64,
}

impl Heuristic {
    pub(super) fn begin(
        &mut self,
        model: &VehicleModel,
        sense: f64,
        [roots, targets]: [&[Root]; 2],
        reference: Option<ReferencePath>,
    ) {
        let centre = |root: &Root| model.body.centre_at(root.pose);
        if reference.is_none() {
            let sources = targets.iter().map(|target| (centre(target), target.cost));
            self.field.begin(model, sources, centre(&roots[0]));
        }
        (self.sense, self.reference) = (sense, reference);
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.field.memory_bytes()
    }

    /// Gives a node its key and its estimate. False if it leads nowhere.
    pub(super) fn estimate(
        &mut self,
        model: &VehicleModel,
        parent: Option<&Node>,
        node: &mut Node,
    ) -> bool {
        let (centre, look_ahead) = (
            model.body.centre_at(node.pose),
            LOOK_AHEAD * model.steering.size,
        );
        let estimate = match &self.reference {
            Some(reference) => Some(reference.estimate(node.mark, centre, look_ahead)),
            None => {
                let before = parent.map(|parent| (model.body.centre_at(parent.pose), parent.mark));
                self.field.estimate(model, before, centre, look_ahead)
            }
        };
        let Some(estimate) = estimate else {
            return false;
        };
        let bearing = angle_of(between(centre, estimate.aim));
        let off = wrapped(bearing - node.pose.heading).abs();
        let off = if self.sense > 0.0 { off } else { PI - off };
        let turning = estimate.weight
            * model
                .steering
                .turning_cost(off, estimate.rest / estimate.weight);
        node.key = (node.cost + GREED * (estimate.rest + turning)) as f32;
        (node.bearing, node.mark) = (bearing as f32, estimate.mark);
        (node.sees_root, node.bottleneck) = (
            estimate.sees_root.unwrap_or(NONE),
            estimate.bottleneck.unwrap_or(NONE),
        );
        true
    }
}
