//! One half of the search: a hybrid A* that grows from the start, or back from the goal.
//!
//! A pose is expanded only if it is the first in its cell. Others wait for a finer level, where
//! cells and steps are half as large, and so does half of a motion that met an obstacle. The levels
//! take turns: the coarse ones try other routes while the fine ones work at a tight place.

use std::f64::consts::{PI, TAU};

use std::collections::HashSet;

use foldhash::fast::FixedState;

use super::field::Field;
use super::guide::Advice;
use super::pilot::Pilot;
use super::track::Track;
use crate::geometry::motion::{Motion, sense_of};
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Point, angle_of, between, distance};
use crate::mesh::NONE;
use crate::search::probe::Probe;
use crate::search::queue::Queue;
use crate::search::space::Place;

const LEVELS: usize = 6;
/// How much more the rest of the way counts than the way so far.
const GREED: f64 = 1.4;
/// How many of its sizes ahead a vehicle aims.
const LOOK_AHEAD: f64 = 2.0;
/// The turn of one step on the coarsest level.
const TURN: f64 = TAU / 15.0;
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
    travel: f64,
    turn: f64,
    pub(super) cost: f64,
    key: f32,
    /// The direction in which the guide points.
    bearing: f32,
    pub(super) parent: u32,
    mark: u32,
    pub(super) sees_root: u32,
    /// How roomy it is here. Until the node is expanded, at its parent.
    pub(super) doublings: u8,
    is_clear: bool,
}

#[derive(Debug, Default)]
pub(super) struct Tree {
    /// 1 from the start, -1 from the goal, where time runs backwards.
    pub(super) sense: f64,
    /// The roots come first, in the order that they were given.
    pub(super) nodes: Vec<Node>,
    queues: [Queue; LEVELS],
    taken: HashSet<u64, FixedState>,
    field: Field,
    track: Option<Track>,
    /// The side of a cell on the coarsest level, among obstacles.
    cell: f64,
    turns_taken: u32,
}

impl Tree {
    /// Grows from `roots` towards `targets`, along the track if there is one.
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
            let min_gap = 2.0 * (pilot.body.inner_radius + pilot.safe_distance());
            self.field
                .begin(pilot.mesh, min_gap, sources, hub(&roots[0]));
        }
        (self.sense, self.track, self.turns_taken) = (sense, track, 0);
        self.cell = pilot.girth().max(pilot.steering.size / 4.0);
        self.nodes.clear();
        self.taken.clear();
        self.queues.iter_mut().for_each(Queue::clear);
        for root in roots {
            let mut node = Node {
                pose: root.pose,
                travel: root.sense,
                turn: 0.0,
                cost: root.cost,
                key: 0.0,
                bearing: 0.0,
                parent: NONE,
                mark: 0,
                sees_root: NONE,
                doublings: 0,
                is_clear: true,
            };
            if self.estimate(pilot, &mut node) {
                self.queues[0].push(node.key.into(), self.nodes.len() as u32);
            }
            self.nodes.push(node);
        }
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let by_node = size_of::<Node>() + size_of::<u64>();
        self.nodes.len() * by_node
            + self.taken.len() * 2 * size_of::<u64>()
            + self.field.memory_bytes()
    }

    /// Expands one node and names it. `None` when there is none left.
    pub(super) fn grow(&mut self, pilot: &mut Pilot, probe: &mut Probe) -> Option<u32> {
        // Each level has half the turns of the one before.
        self.turns_taken += 1;
        let due = self.turns_taken.trailing_zeros() as usize % LEVELS;
        loop {
            let mut levels = (due..LEVELS).chain((0..due).rev());
            let (level, (_, id)) =
                levels.find_map(|level| Some((level, self.queues[level].pop()?)))?;
            let node = self.nodes[id as usize];
            let cell = self.cell_of(pilot, &node, level);
            if self.taken.contains(&cell) {
                self.wait(pilot, id, level + 1);
            } else if node.is_clear || pilot.is_clear(&self.motion_to(&node)) {
                self.taken.insert(cell);
                self.nodes[id as usize].is_clear = true;
                self.expand(pilot, probe, id, level);
                return Some(id);
            } else if level + 1 < LEVELS {
                self.offer(
                    pilot,
                    node.parent,
                    [node.travel / 2.0, node.turn / 2.0],
                    level + 1,
                );
            }
        }
    }

    /// The motion that leads to a node, as the tree grows.
    fn motion_to(&self, node: &Node) -> Motion {
        Motion::new(
            self.nodes[node.parent as usize].pose,
            node.travel,
            node.turn,
        )
    }

    /// The sense in which the vehicle drives between the node and its parent.
    pub(super) fn sense_at(&self, node: &Node) -> f64 {
        self.sense * sense_of(node.travel)
    }

    /// The node's root, and the motions between the two in the order of driving.
    pub(super) fn branch(&self, mut id: u32) -> (usize, Vec<Motion>) {
        let mut motions = Vec::new();
        while let node = &self.nodes[id as usize]
            && node.parent != NONE
        {
            motions.push(match self.sense > 0.0 {
                true => self.motion_to(node),
                false => Motion::new(node.pose, -node.travel, -node.turn),
            });
            id = node.parent;
        }
        if self.sense > 0.0 {
            motions.reverse();
        }
        (id as usize, motions)
    }

    fn expand(&mut self, pilot: &mut Pilot, probe: &mut Probe, id: u32, level: usize) {
        let (node, steering) = (self.nodes[id as usize], pilot.steering);
        let hub = pilot.body.hub_at(node.pose);
        let outer = pilot.body.outer_radius + pilot.clearance;
        let widest = outer + self.cell * f64::from(1 << MOST_DOUBLINGS);
        let place = pilot.mesh.locate(hub).map(|triangle| Place {
            point: hub,
            triangle,
        });
        let wall = place.and_then(|place| probe.nearest(pilot.mesh, place, widest));
        let spare = wall.map_or(widest, |wall| distance(hub, wall)) - outer;
        let doublings = ((spare / self.cell) as u32).max(1).ilog2() as u8;
        self.nodes[id as usize].doublings = doublings.min(MOST_DOUBLINGS);

        let fineness = f64::from(1 << level);
        let step = 1.5 * self.cell * f64::from(1 << doublings) / fineness;
        let turn = (TURN / fineness).min(step / steering.radius);
        // Beside an obstacle it pays to drive parallel to it, and elsewhere the way of the guide.
        let wanted = match wall.filter(|_| spare < 0.0) {
            Some(wall) => angle_of(between(hub, wall)) + PI / 2.0,
            None => node.bearing.into(),
        };
        let aligning = wrapped(2.0 * (wanted - node.pose.heading)) / 2.0;
        for &gear in steering.senses() {
            let sense = gear * self.sense;
            self.offer(pilot, id, [sense * step, 0.0], 0);
            for turn in [turn, -turn] {
                self.offer(pilot, id, [sense * turn.abs() * steering.radius, turn], 0);
            }
            if aligning.abs() < turn && aligning.abs() > turn / 16.0 {
                let travel = (aligning.abs() * steering.radius).max(step.min(1.5 * self.cell));
                self.offer(pilot, id, [sense * travel, aligning], 0);
            }
        }
        if steering.turns_on_the_spot {
            for turn in [TURN, -TURN] {
                self.offer(pilot, id, [0.0, turn / fineness], 0);
            }
        }
    }

    /// Queues the end of a motion, which is tried against the obstacles only when its turn comes.
    fn offer(&mut self, pilot: &Pilot, parent: u32, [travel, turn]: [f64; 2], level: usize) {
        let before = self.nodes[parent as usize];
        if before.parent != NONE && travel == -before.travel && turn == -before.turn {
            return;
        }
        let motion = Motion::new(before.pose, travel, turn);
        let mut node = Node {
            pose: motion.end(),
            travel,
            turn,
            parent,
            is_clear: false,
            ..before
        };
        let Some(level) = self.vacant_level(pilot, &node, level) else {
            return;
        };
        let driven = if self.sense > 0.0 {
            motion
        } else {
            Motion::new(node.pose, -travel, -turn)
        };
        let cost = pilot.cost(&driven).unwrap_or(f64::INFINITY);
        node.cost += cost + pilot.steering.gear_charge(before.travel, travel);
        if cost.is_finite() && self.estimate(pilot, &mut node) {
            self.queues[level].push(node.key.into(), self.nodes.len() as u32);
            self.nodes.push(node);
        } else if level + 1 < LEVELS && travel.abs() > self.cell / 8.0 {
            self.offer(pilot, parent, [travel / 2.0, turn / 2.0], level + 1);
        }
    }

    /// Asks the guide about the node. False if it leads nowhere.
    fn estimate(&mut self, pilot: &Pilot, node: &mut Node) -> bool {
        let hub = pilot.body.hub_at(node.pose);
        let Some(advice) = self.advise(pilot, node, hub) else {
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
        node.sees_root = advice.sees_root.unwrap_or(NONE);
        true
    }

    fn advise(&mut self, pilot: &Pilot, node: &Node, hub: Point) -> Option<Advice> {
        let look_ahead = LOOK_AHEAD * pilot.steering.size;
        if let Some(track) = &self.track {
            return Some(track.advise(node.mark, hub, look_ahead));
        }
        let parent = self.nodes.get(node.parent as usize);
        let before = parent.map(|parent| (pilot.body.hub_at(parent.pose), parent.mark));
        self.field.advise(pilot.mesh, before, hub, look_ahead)
    }

    fn wait(&mut self, pilot: &Pilot, id: u32, level: usize) {
        let node = &self.nodes[id as usize];
        if let Some(level) = self.vacant_level(pilot, node, level) {
            self.queues[level].push(node.key.into(), id);
        }
    }

    /// The coarsest level, from this one on, on which the node would be the first in its cell. In
    /// the open, fine levels would find nothing new.
    fn vacant_level(&self, pilot: &Pilot, node: &Node, level: usize) -> Option<usize> {
        let levels = if node.doublings > 0 { 2 } else { LEVELS };
        (level..levels).find(|&level| !self.taken.contains(&self.cell_of(pilot, node, level)))
    }

    /// Cells that are very far apart may share a number, which only makes one of them wait.
    #[inline(always)]
    fn cell_of(&self, pilot: &Pilot, node: &Node, level: usize) -> u64 {
        let fineness = f64::from(1 << level);
        let cell = self.cell * f64::from(1 << node.doublings);
        let sector = 0.99 * TURN.min(1.5 * cell / pilot.steering.radius);
        let index = |value: f64, size: f64| (value * fineness / size).floor() as i64 as u64;
        let Pose { position, heading } = node.pose;
        (index(position.x, cell) & 0x3f_ffff) << 42
            | (index(position.y, cell) & 0x3f_ffff) << 20
            | (index(heading, sector) & 0x3fff) << 6
            | u64::from(node.doublings) << 3
            | level as u64
    }
}
