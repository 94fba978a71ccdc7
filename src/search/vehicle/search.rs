//! Two trees of poses that grow towards each other until a steering curve joins them.
//!
//! A tight place is left much more easily than it is entered, so each end has its own tree.

use super::meeting::MeetingGrid;
use super::model::VehicleModel;
use super::node::Root;
use super::reference_path::ReferencePath;
use super::tight_slot::Exits;
use super::tree::Tree;
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::Point;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::steering::Motions;
use crate::mesh::NONE;
use crate::search::probe::Probe;

/// Expansions between two looks at the clock.
const ROUND: usize = 64;
/// The share of expansions that see the other root and steer straight for it.
const SHOT_INTERVAL: usize = 4;

/// A search goes on for this many expansions, however soon its trees meet.
const LEAST_EXPANSIONS: usize = 400;

/// The expansions in which an omnidirectional robot looks for a way without turning.
const SLIDING_EXPANSIONS: usize = 1_500;

/// A way between one of the starts and one of the goals, which are given by their indices.
#[derive(Debug)]
pub(crate) struct Found {
    pub(crate) start: usize,
    pub(crate) goal: usize,
    pub(crate) motions: Vec<Motion>,
}

/// A clear curve from a node of the first tree to one of the second.
struct Bridge {
    nodes: [u32; 2],
    motions: Motions,
    /// Of the whole way.
    cost: f64,
}

/// Memory that is reused.
#[derive(Debug, Default)]
pub(crate) struct PoseSearch {
    trees: [Tree; 2],
    meetings: [MeetingGrid; 2],
    probe: Probe,
}

impl PoseSearch {
    /// `None` if the trees do not meet within so many expansions. `ends` holds the starts and the
    /// goals, each with the cheapest first. With a reference the search follows that.
    pub(crate) fn run(
        &mut self,
        model: &mut VehicleModel,
        ends: [&[Root]; 2],
        reference: Option<&ReferencePath>,
        expansions: usize,
    ) -> Result<Option<Found>, PlanError> {
        let starts = Exits::of(model, ends[0], 1.0)?;
        let goals = Exits::of(model, ends[1], -1.0)?;
        let roots =
            [&starts, &goals].map(|exits| exits.0.iter().map(|exit| exit.root).collect::<Vec<_>>());
        let (ends, mut found) = ([&roots[0][..], &roots[1]], None);
        if model.steering.is_omni {
            // It first tries with no turn but that on the curve which joins the trees.
            model.steering.only_slides = true;
            let slid = self.grow_trees(model, ends, reference, expansions.min(SLIDING_EXPANSIONS));
            model.steering.only_slides = false;
            found = slid?;
        }
        if found.is_none() {
            found = self.grow_trees(model, ends, reference, expansions)?;
        }
        Ok(found.map(|found| {
            let (start, goal) = (&starts.0[found.start], &goals.0[found.goal]);
            Found {
                start: start.origin,
                goal: goal.origin,
                motions: [&start.motions[..], &found.motions, &goal.motions].concat(),
            }
        }))
    }

    fn grow_trees(
        &mut self,
        model: &mut VehicleModel,
        ends: [&[Root]; 2],
        reference: Option<&ReferencePath>,
        expansions: usize,
    ) -> Result<Option<Found>, PlanError> {
        if ends.iter().any(|roots| roots.is_empty()) {
            return Ok(None);
        }

        self.trees[0].begin(model, 1.0, ends, reference.cloned());
        self.trees[1].begin(
            model,
            -1.0,
            [ends[1], ends[0]],
            reference.map(ReferencePath::reversed),
        );
        for (meeting, roots) in self.meetings.iter_mut().zip(ends) {
            meeting.begin(model.steering.size);
            for (id, root) in roots.iter().enumerate() {
                meeting.note(root.pose, 0, id as u32, root.cost);
            }
        }
        let mut best: Option<Bridge> = None;
        let mut last = expansions;
        let mut count = 0;
        while count < last {
            if count % ROUND == ROUND - 1 {
                match model.deadline.check() {
                    Err(error) if error.kind() == PlanErrorKind::Timeout && best.is_some() => break,
                    outcome => outcome?,
                }
                model.deadline.check_memory(self.memory_bytes())?;
            }
            let side = count % 2;
            let Some(id) = self.trees[side].grow(model, &mut self.probe) else {
                break;
            };
            let limit = best.as_ref().map_or(f64::INFINITY, |best| best.cost);
            let shoots = (count / 2).is_multiple_of(SHOT_INTERVAL);
            if let Some(bridge) = self.bridge_from(model, side, id, shoots, limit) {
                // A little more work often finds a better place to cross.
                last = last.min(LEAST_EXPANSIONS.max(count + count / 4));
                best = Some(bridge);
            }
            count += 1;
        }
        if best.is_none() {
            // The heuristic also ends the search when time is up, by giving no more estimates.
            model.deadline.check()?;
        }
        Ok(best.map(|bridge| {
            let (start, mut motions) = self.trees[0].branch(bridge.nodes[0]);
            let (goal, rest) = self.trees[1].branch(bridge.nodes[1]);
            motions.extend(bridge.motions.into_iter().chain(rest));
            Found {
                start,
                goal,
                motions,
            }
        }))
    }

    fn memory_bytes(&self) -> usize {
        let trees = self.trees.iter().map(Tree::memory_bytes);
        trees
            .chain(self.meetings.iter().map(MeetingGrid::memory_bytes))
            .sum()
    }

    /// Tries the other tree's poses that lie ahead of a node, and perhaps its root.
    fn bridge_from(
        &mut self,
        model: &mut VehicleModel,
        side: usize,
        id: u32,
        shoots: bool,
        mut limit: f64,
    ) -> Option<Bridge> {
        let node = self.trees[side].nodes[id as usize];
        self.meetings[side].note(node.pose, node.doublings, id, node.cost);
        let others = &self.meetings[1 - side];
        let ahead = model.steering.senses().iter().filter_map(|gear| {
            let reach = gear * self.trees[side].sense * 1.5 * others.cell(node.doublings);
            let position = node.pose.carry(Point::new(reach, 0.0));
            others.near(
                Pose {
                    position,
                    ..node.pose
                },
                node.doublings,
            )
        });
        let root = Some(node.sees_root).filter(|&root| shoots && root != NONE);
        let mut best = None;
        for other in ahead.chain(root) {
            let nodes = if side == 0 { [id, other] } else { [other, id] };
            if let Some(bridge) = self.bridge(model, nodes, limit) {
                limit = bridge.cost;
                best = Some(bridge);
            }
        }
        best
    }

    fn bridge(&self, model: &mut VehicleModel, nodes: [u32; 2], limit: f64) -> Option<Bridge> {
        let [first, second] = [0, 1].map(|side| &self.trees[side].nodes[nodes[side] as usize]);
        let senses = [
            self.trees[0].sense_at(first),
            self.trees[1].sense_at(second),
        ];
        let known = first.cost + second.cost;
        let (motions, cost) = model.link([first.pose, second.pose], senses, limit - known)?;
        Some(Bridge {
            nodes,
            motions,
            cost: known + cost,
        })
    }
}
