//! The poses of a search, and the cells by which it tells new ones from old.

use std::collections::HashSet;
use std::f64::consts::TAU;

use foldhash::fast::FixedState;

use super::model::VehicleModel;
use crate::geometry::pose::Pose;
use crate::geometry::steering::Piece;
use crate::mesh::{EdgeId, NONE};

/// Each level's cells and steps are half as large as those of the one before.
pub(super) const LEVELS: usize = 6;
/// The turn of one step on the coarsest level.
const TURN: f64 = TAU / 15.0;
/// A step is this many cells long, so that it leaves its own.
const STEP: f64 = 1.5;
/// In the open, cells and steps are doubled up to this many times.
const MOST_DOUBLINGS: u8 = 4;

/// A free pose at which a way may begin or end, and what that costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub(crate) pose: Pose,
    pub(crate) cost: f64,
    /// That of the motion that leads to a start, or 0.
    pub(crate) sense: f64,
}

impl Root {
    pub(crate) fn new(pose: Pose, cost: f64) -> Self {
        Self {
            pose,
            cost,
            sense: 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) pose: Pose,
    /// From the parent, as the tree grows.
    pub(super) piece: Piece,
    pub(super) cost: f64,
    pub(super) parent: u32,
    pub(super) key: f32,
    /// The direction in which the heuristic points, and the rest of its estimate.
    pub(super) bearing: f32,
    pub(super) mark: u32,
    pub(super) sees_root: u32,
    pub(super) bottleneck: EdgeId,
    /// How roomy it is here. Until the node is expanded, at its parent.
    pub(super) doublings: u8,
    /// Whether the motion from the parent is known to be clear.
    pub(super) is_clear: bool,
    /// Whether it has just passed a bottleneck, which makes it worth more than any other in its cell.
    pub(super) is_through: bool,
}

impl From<&Root> for Node {
    fn from(root: &Root) -> Self {
        Self {
            pose: root.pose,
            piece: Piece::new(root.sense, 0.0),
            cost: root.cost,
            parent: NONE,
            key: 0.0,
            bearing: 0.0,
            mark: 0,
            sees_root: NONE,
            bottleneck: NONE,
            doublings: 0,
            is_clear: true,
            is_through: false,
        }
    }
}

/// Cells of position and heading, on all levels, and those in which a node has been expanded.
#[derive(Debug, Default)]
pub(super) struct Cells {
    taken: HashSet<u64, FixedState>,
    /// On the coarsest level, among obstacles.
    side: f64,
    radius: f64,
}

impl Cells {
    pub(super) fn begin(&mut self, model: &VehicleModel) {
        self.taken.clear();
        (self.side, self.radius) = (model.grain(), model.steering.radius);
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.taken.capacity() * size_of::<u64>()
    }

    /// More room than this, beside the circumscribed disc's, changes no step.
    pub(super) fn most_room(&self) -> f64 {
        self.side * f64::from(1 << MOST_DOUBLINGS)
    }

    pub(super) fn doublings_for(&self, room: f64) -> u8 {
        (((room / self.side) as u32).max(1).ilog2() as u8).min(MOST_DOUBLINGS)
    }

    pub(super) fn step(&self, doublings: u8, level: usize) -> f64 {
        STEP * self.side * f64::from(1 << doublings) / f64::from(1 << level)
    }

    /// That of a step on the tightest arc.
    pub(super) fn turn(&self, doublings: u8, level: usize) -> f64 {
        (TURN / f64::from(1 << level)).min(self.step(doublings, level) / self.radius)
    }

    pub(super) fn is_taken(&self, node: &Node, level: usize) -> bool {
        self.taken.contains(&self.cell_of(node, level))
    }

    pub(super) fn take(&mut self, node: &Node, level: usize) {
        self.taken.insert(self.cell_of(node, level));
    }

    /// The coarsest level, from this one on, on which the node would be the first in its cell. In
    /// the open, fine levels would find nothing new.
    pub(super) fn vacant_level(&self, node: &Node, level: usize) -> Option<usize> {
        let levels = if node.doublings > 0 { 2 } else { LEVELS };
        (level..levels).find(|&level| !self.is_taken(node, level))
    }

    /// Cells that are very far apart may share a number, which only makes one of them wait.
    #[inline(always)]
    fn cell_of(&self, node: &Node, level: usize) -> u64 {
        let side = self.step(node.doublings, level) / STEP;
        let sector = 0.99 * self.turn(node.doublings, level);
        let index = |value: f64, size: f64| (value / size).floor() as i64 as u64;
        let Pose { position, heading } = node.pose;
        (index(position.x, side) & 0x3f_ffff) << 42
            | (index(position.y, side) & 0x3f_ffff) << 20
            | (index(heading, sector) & 0x3fff) << 6
            | u64::from(node.doublings) << 3
            | level as u64
    }
}
