//! Where one tree's poses are, so that the other can steer to them.

use std::f64::consts::TAU;

use std::collections::HashMap;

use foldhash::fast::FixedState;

use crate::geometry::pose::Pose;

const SECTORS: f64 = 8.0;

type Key = ([i32; 2], u8, u8);

/// The cheapest node in each coarse cell of position and heading.
#[derive(Debug, Default)]
pub(super) struct MeetingGrid {
    nodes: HashMap<Key, (u32, f32), FixedState>,
    cell: f64,
}

impl MeetingGrid {
    pub(super) fn begin(&mut self, cell: f64) {
        self.nodes.clear();
        self.cell = cell;
    }

    /// The side of a cell where steps are doubled so often.
    pub(super) fn cell(&self, doublings: u8) -> f64 {
        self.cell * f64::from(1 << scale_of(doublings))
    }

    pub(super) fn note(&mut self, pose: Pose, doublings: u8, node: u32, cost: f64) {
        let new = (node, cost as f32);
        let known = self.nodes.entry(self.key(pose, doublings)).or_insert(new);
        if new.1 < known.1 {
            *known = new;
        }
    }

    pub(super) fn near(&self, pose: Pose, doublings: u8) -> Option<u32> {
        (self.nodes.get(&self.key(pose, doublings))).map(|&(node, _)| node)
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.nodes.capacity() * 24
    }

    fn key(&self, pose: Pose, doublings: u8) -> Key {
        let cell = self.cell(doublings);
        let sector = ((pose.heading / TAU + 1.0) * SECTORS + 0.5) as u8 % SECTORS as u8;
        let place = [pose.position.x, pose.position.y].map(|value| (value / cell).floor() as i32);
        (place, sector, scale_of(doublings))
    }
}

fn scale_of(doublings: u8) -> u8 {
    doublings & !1
}
