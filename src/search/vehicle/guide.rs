//! How promising a pose is: by the inner disc's distances, or along a given track.

use std::f64::consts::PI;

use super::field::Field;
use super::node::{Node, Root};
use super::pilot::Pilot;
use super::track::Track;
use crate::geometry::pose::wrapped;
use crate::geometry::{angle_of, between};
use crate::mesh::NONE;

/// How much more the rest of the way counts than the way so far.
const GREED: f64 = 1.4;
/// How many of its sizes ahead a vehicle aims.
const LOOK_AHEAD: f64 = 2.0;

#[derive(Debug, Default)]
pub(super) struct Guide {
    field: Field,
    track: Option<Track>,
    /// That of its tree.
    sense: f64,
}

impl Guide {
    pub(super) fn begin(
        &mut self,
        pilot: &Pilot,
        sense: f64,
        [roots, targets]: [&[Root]; 2],
        track: Option<Track>,
    ) {
        let hub = |root: &Root| pilot.body.hub_at(root.pose);
        if track.is_none() {
            let sources = targets.iter().map(|target| (hub(target), target.cost));
            self.field.begin(pilot, sources, hub(&roots[0]));
        }
        (self.sense, self.track) = (sense, track);
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.field.memory_bytes()
    }

    /// Gives a node its key and its advice. False if it leads nowhere.
    pub(super) fn advise(&mut self, pilot: &Pilot, parent: Option<&Node>, node: &mut Node) -> bool {
        let (hub, look_ahead) = (
            pilot.body.hub_at(node.pose),
            LOOK_AHEAD * pilot.steering.size,
        );
        let advice = match &self.track {
            Some(track) => Some(track.advise(node.mark, hub, look_ahead)),
            None => {
                let before = parent.map(|parent| (pilot.body.hub_at(parent.pose), parent.mark));
                self.field.advise(pilot, before, hub, look_ahead)
            }
        };
        let Some(advice) = advice else {
            return false;
        };
        let bearing = angle_of(between(hub, advice.aim));
        let off = wrapped(bearing - node.pose.heading).abs();
        let off = if self.sense > 0.0 { off } else { PI - off };
        let turning = advice.weight
            * pilot
                .steering
                .turning_cost(off, advice.rest / advice.weight);
        node.key = (node.cost + GREED * (advice.rest + turning)) as f32;
        (node.bearing, node.mark) = (bearing as f32, advice.mark);
        (node.sees_root, node.gate) = (
            advice.sees_root.unwrap_or(NONE),
            advice.gate.unwrap_or(NONE),
        );
        true
    }
}
