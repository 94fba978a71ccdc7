//! One half of the search: a hybrid A* that grows from the start, or back from the goal.
//!
//! A pose is expanded only if it is the first in its cell. Others wait for a finer level, where
//! cells and steps are half as large, and so does half of a motion that met an obstacle. The levels
//! take turns: the coarse ones try other routes while the fine ones work at a tight place.

use std::f64::consts::FRAC_PI_2;

use super::bottleneck_expansion::BottleneckExpansion;
use super::heuristic::Heuristic;
use super::model::VehicleModel;
use super::node::{Cells, LEVELS, Node, Root};
use super::reference_path::ReferencePath;
use crate::geometry::motion::{Motion, sense_of};
use crate::geometry::pose::wrapped;
use crate::geometry::steering::Piece;
use crate::geometry::{angle_of, between, distance};
use crate::mesh::NONE;
use crate::search::probe::Probe;
use crate::search::queue::Queue;
use crate::search::space::MeshPoint;

#[derive(Debug, Default)]
pub(super) struct Tree {
    /// 1 from the start, -1 from the goal, where time runs backwards.
    pub(super) sense: f64,
    /// The roots come first, in the order that they were given.
    pub(super) nodes: Vec<Node>,
    queues: [Queue; LEVELS],
    cells: Cells,
    heuristic: Heuristic,
    bottleneck_expansion: BottleneckExpansion,
    turns_taken: u32,
}

impl Tree {
    /// Grows from `roots` towards `targets`, along the reference if there is one.
    pub(super) fn begin(
        &mut self,
        model: &VehicleModel,
        sense: f64,
        [roots, targets]: [&[Root]; 2],
        reference: Option<ReferencePath>,
    ) {
        (self.sense, self.turns_taken) = (sense, 0);
        self.heuristic
            .begin(model, sense, [roots, targets], reference);
        self.cells.begin(model);
        self.bottleneck_expansion.begin();
        self.nodes.clear();
        self.queues.iter_mut().for_each(Queue::clear);
        for mut node in roots.iter().map(Node::from) {
            if self.heuristic.estimate(model, None, &mut node) {
                self.queues[0].push(node.key.into(), self.nodes.len() as u32);
            }
            self.nodes.push(node);
        }
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let with_queue_entry = size_of::<Node>() + size_of::<u64>();
        self.nodes.len() * with_queue_entry
            + self.cells.memory_bytes()
            + self.heuristic.memory_bytes()
    }

    /// Expands one node and names it. `None` when there is none left.
    pub(super) fn grow(&mut self, model: &mut VehicleModel, probe: &mut Probe) -> Option<u32> {
        // Each level has half the turns of the one before.
        self.turns_taken += 1;
        let due = self.turns_taken.trailing_zeros() as usize % LEVELS;
        loop {
            let mut levels = (due..LEVELS).chain((0..due).rev());
            let (level, (key, id)) =
                levels.find_map(|level| Some((level, self.queues[level].pop()?)))?;
            let node = self.nodes[id as usize];
            if !node.is_through && self.cells.is_taken(&node, level) {
                if let Some(finer) = self.cells.vacant_level(&node, level + 1) {
                    self.queues[finer].push(key, id);
                }
            } else if node.is_clear || model.is_clear(&self.motion_to(&node)) {
                self.cells.take(&node, level);
                self.expand(model, probe, id, level);
                if !model.steering.only_slides {
                    self.expand_through_bottleneck(model, id);
                }
                return Some(id);
            } else {
                self.offer_half(model, &node, level);
            }
        }
    }

    /// The sense in which the vehicle drives between the node and its parent.
    pub(super) fn sense_at(&self, node: &Node) -> f64 {
        self.sense * sense_of(node.piece.travel)
    }

    /// The node's root, and the motions between the two in the order of driving.
    pub(super) fn branch(&self, mut id: u32) -> (usize, Vec<Motion>) {
        let mut motions = Vec::new();
        while let node = &self.nodes[id as usize]
            && node.parent != NONE
        {
            motions.push(self.as_driven(node));
            id = node.parent;
        }
        if self.sense > 0.0 {
            motions.reverse();
        }
        (id as usize, motions)
    }

    /// The motion that leads to a node, as the tree grows.
    fn motion_to(&self, node: &Node) -> Motion {
        node.piece
            .driven_from(self.nodes[node.parent as usize].pose)
    }

    fn as_driven(&self, node: &Node) -> Motion {
        match self.sense > 0.0 {
            true => self.motion_to(node),
            false => node.piece.scaled(-1.0).driven_from(node.pose),
        }
    }

    fn expand(&mut self, model: &mut VehicleModel, probe: &mut Probe, id: u32, level: usize) {
        let (node, steering, growth) = (self.nodes[id as usize], model.steering, self.sense);
        let (point, outer) = (
            model.body.centre_at(node.pose),
            model.body.circumscribed_radius + model.clearance,
        );
        let widest = outer + self.cells.most_room();
        let triangle = model.mesh.locate(point);
        let wall = triangle
            .and_then(|triangle| probe.nearest(model.mesh, MeshPoint { point, triangle }, widest));
        let room = wall.map_or(widest, |wall| distance(point, wall)) - outer;
        let doublings = self.cells.doublings_for(room);
        self.nodes[id as usize].doublings = doublings;

        let (step, turn) = (
            self.cells.step(doublings, level),
            self.cells.turn(doublings, level),
        );
        // Beside an obstacle it pays to drive parallel to it, and elsewhere the way of the heuristic.
        let wanted = match wall.filter(|_| room < 0.0) {
            Some(wall) => angle_of(between(point, wall)) + FRAC_PI_2,
            None => node.bearing.into(),
        };
        let aligning = wrapped(2.0 * (wanted - node.pose.heading)) / 2.0;
        let aligns = (turn / 16.0..turn).contains(&aligning.abs());
        let (arc, gentle_arc) = (
            turn * steering.radius,
            self.cells
                .step(0, level)
                .max(aligning.abs() * steering.radius),
        );
        let mut offer = |piece: Piece| {
            // Where the circumscribed disc has room for the whole step, no outline needs testing.
            let is_clear =
                piece.travel.abs() + model.body.centre.coords.norm() * piece.turn.abs() < room;
            let child = self.child(id, piece);
            self.offer(model, Node { is_clear, ..child }, 0);
        };
        if steering.is_omni {
            let own = (0..8).map(|eighth| f64::from(eighth) * FRAC_PI_2 / 2.0);
            let wanted = [wanted, wanted + 2.0 * FRAC_PI_2].map(|angle| angle - node.pose.heading);
            own.chain(wanted)
                .for_each(|direction| offer(Piece::slide(step, direction)));
            let squaring = wrapped(4.0 * aligning) / 4.0;
            if room < 0.0 && !steering.only_slides && (turn / 16.0..turn).contains(&squaring.abs())
            {
                offer(Piece::new(0.0, squaring));
            }
        } else {
            for &gear in steering.senses() {
                let sense = gear * growth;
                offer(Piece::new(sense * step, 0.0));
                offer(Piece::new(sense * arc, turn));
                offer(Piece::new(sense * arc, -turn));
                if aligns {
                    offer(Piece::new(sense * gentle_arc, aligning));
                }
            }
        }
        if steering.turns_on_the_spot && !steering.only_slides {
            offer(Piece::new(0.0, turn));
            offer(Piece::new(0.0, -turn));
        }
    }

    /// Steers straight through the narrow gap ahead of a node, if there is one.
    fn expand_through_bottleneck(&mut self, model: &mut VehicleModel, id: u32) {
        let mut last = id;
        for piece in
            self.bottleneck_expansion
                .pieces_from(model, &self.nodes[id as usize], self.sense)
        {
            let mut node = self.child(last, piece);
            if !self.appraise(model, &mut node) {
                return;
            }
            last = self.nodes.len() as u32;
            self.nodes.push(Node {
                is_clear: true,
                is_through: true,
                ..node
            });
        }
        if last != id {
            self.queues[0].push(self.nodes[last as usize].key.into(), last);
        }
    }

    /// It has its parent's cost and estimate until it is appraised.
    fn child(&self, parent: u32, piece: Piece) -> Node {
        let before = self.nodes[parent as usize];
        Node {
            pose: piece.driven_from(before.pose).end(),
            piece,
            parent,
            is_clear: false,
            is_through: false,
            ..before
        }
    }

    /// Queues a child, whose motion is tried against the obstacles only when its turn comes.
    fn offer(&mut self, model: &VehicleModel, mut node: Node, level: usize) {
        let before = &self.nodes[node.parent as usize];
        if before.parent != NONE && node.piece == before.piece.scaled(-1.0) {
            return;
        }
        let Some(level) = self.cells.vacant_level(&node, level) else {
            return;
        };
        if self.appraise(model, &mut node) {
            self.queues[level].push(node.key.into(), self.nodes.len() as u32);
            self.nodes.push(node);
        } else {
            self.offer_half(model, &node, level);
        }
    }

    fn offer_half(&mut self, model: &VehicleModel, node: &Node, level: usize) {
        if level + 1 < LEVELS {
            let half = node.piece.scaled(0.5);
            self.offer(model, self.child(node.parent, half), level + 1);
        }
    }

    /// Gives a child its cost and its estimate. False if it is unlawful, or leads nowhere.
    fn appraise(&mut self, model: &VehicleModel, node: &mut Node) -> bool {
        let Some(cost) = model.cost(&self.as_driven(node)) else {
            return false;
        };
        let before = &self.nodes[node.parent as usize];
        node.cost += cost
            + model
                .steering
                .gear_charge(before.piece.travel, node.piece.travel);
        self.heuristic.estimate(model, Some(before), node)
    }
}
