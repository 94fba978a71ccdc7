//! Steering from a tree's node straight through the gate ahead of it.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::gate::{pose_in, run_through};
use super::node::Node;
use super::pilot::Pilot;
use crate::geometry::distance;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::steering::Piece;
use crate::mesh::{EdgeId, NONE};

/// How many of its sizes from a gate a vehicle steers for it.
const REACH: f64 = 5.0;
/// Most gates are passed without help, so the first nodes before one do not try.
const PATIENCE: u32 = 12;
/// After this many nodes before one gate, only every so manyth tries.
const EAGER: u32 = 200;
const LATER_INTERVAL: u32 = 8;

#[derive(Debug, Default)]
struct Gate {
    nodes_before: u32,
    /// For the tree's own sense of travel and the other: the run through it, once that is known.
    runs: [Option<Option<Motion>>; 2],
}

/// What one tree knows of its gates.
#[derive(Debug, Default)]
pub(super) struct Threading {
    gates: HashMap<EdgeId, Gate, FixedState>,
}

impl Threading {
    pub(super) fn begin(&mut self) {
        self.gates.clear();
    }

    /// Clear pieces that lead through the node's gate, as a tree of this sense grows; or none.
    pub(super) fn pieces_from(
        &mut self,
        pilot: &mut Pilot,
        node: &Node,
        growth: f64,
    ) -> Vec<Piece> {
        let (mesh, size) = (pilot.mesh, pilot.steering.size);
        if node.gate == NONE || distance(node.pose.position, mesh.tail(node.gate)) > REACH * size {
            return Vec::new();
        }
        let gate = self.gates.entry(node.gate).or_default();
        gate.nodes_before += 1;
        if gate.nodes_before <= PATIENCE
            || (gate.nodes_before > EAGER && !gate.nodes_before.is_multiple_of(LATER_INTERVAL))
        {
            return Vec::new();
        }
        for (gear, known) in pilot.steering.senses().iter().zip(&mut gate.runs) {
            let run = known.get_or_insert_with(|| clear_run(pilot, node.gate, gear * growth));
            if let Some(pieces) = run.and_then(|run| pieces_onto(pilot, node.pose, run, growth)) {
                *run = None;
                return pieces;
            }
        }
        Vec::new()
    }
}

/// The longest of a few straight runs through the side that is clear.
fn clear_run(pilot: &mut Pilot, side: EdgeId, sense: f64) -> Option<Motion> {
    let pose = pose_in(pilot, side, sense, pilot.clearance + pilot.grain());
    [1.0, 0.5, 0.1].into_iter().find_map(|share| {
        let run = run_through(pilot, pose, sense, share);
        (pilot.fits(run.from) && pilot.is_clear(&run)).then_some(run)
    })
}

fn pieces_onto(pilot: &mut Pilot, from: Pose, run: Motion, growth: f64) -> Option<Vec<Piece>> {
    let ends = if growth > 0.0 {
        [from, run.from]
    } else {
        [run.from, from]
    };
    let [curve] = pilot.curves(ends, [0.0; 2]);
    let mut motions = curve.motions();
    let length: f64 = motions.iter().map(|motion| motion.travel.abs()).sum();
    if length > 1.5 * distance(from.position, run.from.position) + pilot.steering.size {
        return None;
    }
    if growth < 0.0 {
        motions.reverse();
    }
    let pieces = motions.iter().map(|motion| Piece {
        travel: growth * motion.travel,
        turn: growth * motion.turn,
    });
    let pieces: Vec<Piece> = pieces
        .chain([Piece {
            travel: run.travel,
            turn: 0.0,
        }])
        .collect();
    // Tested just as the tree will drive them.
    pieces.iter().try_fold(from, |pose, piece| {
        let motion = Motion::new(pose, piece.travel, piece.turn);
        pilot.is_clear(&motion).then(|| motion.end())
    })?;
    Some(pieces)
}
