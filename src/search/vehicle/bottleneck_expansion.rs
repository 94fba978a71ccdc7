//! Steering from a tree's node straight through the bottleneck ahead of it.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::bottleneck::{pose_in, run_through};
use super::model::VehicleModel;
use super::node::Node;
use crate::geometry::distance;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::steering::Piece;
use crate::mesh::{EdgeId, NONE};

/// How many of its sizes from a bottleneck a vehicle steers for it.
const REACH: f64 = 5.0;
/// Most bottlenecks are passed without help, so the first nodes before one do not try.
const PATIENCE: u32 = 12;
/// After this many nodes before one bottleneck, only every so manyth tries.
const EAGER: u32 = 200;
const LATER_INTERVAL: u32 = 8;

#[derive(Debug, Default)]
struct Bottleneck {
    nodes_before: u32,
    /// For the tree's own sense of travel and the other: the run through it, once that is known.
    runs: [Option<Option<Motion>>; 2],
}

/// What one tree knows of its bottlenecks.
#[derive(Debug, Default)]
pub(super) struct BottleneckExpansion {
    bottlenecks: HashMap<EdgeId, Bottleneck, FixedState>,
}

impl BottleneckExpansion {
    pub(super) fn begin(&mut self) {
        self.bottlenecks.clear();
    }

    /// Clear pieces that lead through the node's bottleneck, as a tree of this sense grows; or none.
    pub(super) fn pieces_from(
        &mut self,
        model: &mut VehicleModel,
        node: &Node,
        growth: f64,
    ) -> Vec<Piece> {
        let (mesh, size) = (model.mesh, model.steering.size);
        if node.bottleneck == NONE
            || distance(node.pose.position, mesh.tail(node.bottleneck)) > REACH * size
        {
            return Vec::new();
        }
        let bottleneck = self.bottlenecks.entry(node.bottleneck).or_default();
        bottleneck.nodes_before += 1;
        if bottleneck.nodes_before <= PATIENCE
            || (bottleneck.nodes_before > EAGER
                && !bottleneck.nodes_before.is_multiple_of(LATER_INTERVAL))
        {
            return Vec::new();
        }
        for (gear, known) in model.steering.senses().iter().zip(&mut bottleneck.runs) {
            let run = known.get_or_insert_with(|| clear_run(model, node.bottleneck, gear * growth));
            if let Some(pieces) = run.and_then(|run| pieces_onto(model, node.pose, run, growth)) {
                *run = None;
                return pieces;
            }
        }
        Vec::new()
    }
}

/// The longest of a few straight runs through the side that is clear.
fn clear_run(model: &mut VehicleModel, side: EdgeId, sense: f64) -> Option<Motion> {
    let pose = pose_in(model, side, sense, model.clearance + model.grain());
    [1.0, 0.5, 0.1].into_iter().find_map(|share| {
        let run = run_through(model, pose, sense, share);
        (model.fits(run.from) && model.is_clear(&run)).then_some(run)
    })
}

fn pieces_onto(
    model: &mut VehicleModel,
    from: Pose,
    run: Motion,
    growth: f64,
) -> Option<Vec<Piece>> {
    let ends = if growth > 0.0 {
        [from, run.from]
    } else {
        [run.from, from]
    };
    let [curve] = model.curves(ends, [0.0; 2]);
    let mut motions = curve.motions();
    let length: f64 = motions.iter().map(|motion| motion.travel.abs()).sum();
    if length > 1.5 * distance(from.position, run.from.position) + model.steering.size {
        return None;
    }
    if growth < 0.0 {
        motions.reverse();
    }
    let pieces = motions
        .iter()
        .map(|motion| Piece::from(motion).scaled(growth));
    let pieces: Vec<Piece> = pieces.chain([Piece::from(&run)]).collect();
    // Tested just as the tree will drive them.
    pieces.iter().try_fold(from, |pose, piece| {
        let motion = piece.driven_from(pose);
        model.is_clear(&motion).then(|| motion.end())
    })?;
    Some(pieces)
}
