//! The nodes that a search has settled, and the later arrivals that they dominate.

use std::f64::consts::TAU;

use super::node::{EdgeState, SearchNode};
use crate::geometry::tangent::Pivot;
use crate::geometry::{STRAIGHT, within_turn};
use crate::mesh::{NONE, VertexId};
use crate::path::Segment;
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::space::{ConfigSpace, MeshPoint};

#[derive(Debug, Default)]
pub(super) struct SearchTree {
    /// The first is the start.
    pub(super) nodes: Vec<SearchNode>,
    /// By vertex, the node that was settled there last.
    latest: Marks,
}

impl SearchTree {
    pub(super) fn reset(&mut self, space: &ConfigSpace, start: MeshPoint) {
        self.latest.reset(space.mesh.vertices.len());
        self.nodes.clear();
        self.nodes.push(SearchNode {
            triangle: start.triangle,
            ..SearchNode::start(Pivot::point(start.point))
        });
    }

    #[inline(always)]
    pub(super) fn has_reached(&self, corner: VertexId) -> bool {
        self.latest.get(corner).is_some()
    }

    #[inline]
    pub(super) fn add(&mut self, space: &ConfigSpace, node: SearchNode) -> u32 {
        let index = self.nodes.len() as u32;
        self.nodes.push(node);
        if !node.is_goal() {
            let node = &mut self.nodes[index as usize];
            node.corner = space.mesh.edge(node.spoke).origin;
            node.earlier = self.latest.get(node.corner).unwrap_or(NONE);
            self.latest.set(node.corner, index);
        }
        index
    }

    /// Whether there is such a node, and it is not rejected.
    #[inline(always)]
    pub(super) fn is_alive(&self, index: u32) -> bool {
        (self.nodes.get(index as usize)).is_some_and(|node| node.state != EdgeState::Rejected)
    }

    /// Whether the path up to a node holds. Checks its tangent if that was put off.
    #[inline]
    pub(super) fn holds(&mut self, space: &ConfigSpace, probe: &mut Probe, index: u32) -> bool {
        let node = &self.nodes[index as usize];
        if node.state != EdgeState::Unchecked {
            return node.state == EdgeState::Free;
        }
        let tangent = node.tangent(&self.nodes[node.parent as usize]);
        let holds = self.useful_sweep(space, node.corner, node).is_some()
            && probe.is_clear(space, node.triangle, &tangent);
        self.nodes[index as usize].state = if holds {
            EdgeState::Free
        } else {
            EdgeState::Rejected
        };
        holds
    }

    /// The nodes at a corner, latest first.
    #[inline(always)]
    fn rivals(&self, corner: VertexId) -> impl Iterator<Item = (u32, &SearchNode)> {
        let entry = |index: u32| Some((index, self.nodes.get(index as usize)?));
        let latest = self.latest.get(corner);
        std::iter::successors(latest.and_then(entry), move |rival| entry(rival.1.earlier))
    }

    /// How far it is worth turning, given the arrivals already checked on the same circle. `None` if
    /// the arrival itself is of no use.
    #[inline]
    pub(super) fn useful_sweep(
        &self,
        space: &ConfigSpace,
        corner: VertexId,
        node: &SearchNode,
    ) -> Option<f64> {
        let mut useful = f64::INFINITY;
        for (_, rival) in self.rivals(corner) {
            if rival.state == EdgeState::Free {
                useful = useful.min(sweep_left_by(space, rival, node)?);
            }
        }
        Some(useful)
    }

    /// The same, but first checks the earliest unchecked arrival that would make this one needless.
    #[inline]
    pub(super) fn challenge(
        &mut self,
        space: &ConfigSpace,
        probe: &mut Probe,
        node: &SearchNode,
    ) -> Option<f64> {
        let corner = space.mesh.edge(node.spoke).origin;
        let useful = self.useful_sweep(space, corner, node)?;
        let stronger = self.rivals(corner).filter(|(_, rival)| {
            rival.state == EdgeState::Unchecked && sweep_left_by(space, rival, node).is_none()
        });
        let earliest = stronger.last().map(|(index, _)| index);
        (!earliest.is_some_and(|rival| self.holds(space, probe, rival))).then_some(useful)
    }

    /// A node and those before it, back to the one after the start, each with its parent.
    pub(super) fn way_back(&self, last: u32) -> impl Iterator<Item = [&SearchNode; 2]> {
        let mut node = &self.nodes[last as usize];
        std::iter::from_fn(move || {
            let parent = self.nodes.get(node.parent as usize)?;
            Some([std::mem::replace(&mut node, parent), parent])
        })
    }

    /// The lines and arcs from the start to a node, with room for `more`.
    pub(super) fn segments_to(&self, last: u32, more: usize) -> Vec<Segment> {
        let mut segments = Vec::with_capacity(2 * self.way_back(last).count() + more);
        for [node, parent] in self.way_back(last) {
            let [arc, line] = node.segments_from(parent);
            segments.extend(line);
            segments.extend(arc);
        }
        segments.reverse();
        segments
    }
}

/// How far it is worth turning at a node: a point of its circle that the rival reaches sooner,
/// rolling either way, is on no shortest path from it. `None` if that holds for its arrival.
#[inline(always)]
fn sweep_left_by(space: &ConfigSpace, rival: &SearchNode, node: &SearchNode) -> Option<f64> {
    let (radius, slack, mut useful) = (space.radius, space.slack, f64::INFINITY);
    let anticlockwise = within_turn(node.normal_angle() - rival.normal_angle());
    for (way, angle) in [(0, anticlockwise), (1, TAU - anticlockwise)] {
        if angle > rival.free[way] + STRAIGHT {
            continue;
        }
        // A tie settles nothing, unless the rival can go on just as this node would.
        let is_same_sense = rival.pivot.offset == node.pivot.offset;
        let rolls_away = (way == 0) == (node.pivot.offset > 0.0);
        let stands_in = is_same_sense && (rolls_away || angle <= STRAIGHT);
        let advantage = rival.cost + radius * angle - node.cost;
        if advantage <= if stands_in { slack } else { -slack } {
            return None;
        }
        if !rolls_away
            && advantage < 2.0 * radius * angle + if is_same_sense { slack } else { -slack }
        {
            useful = useful.min((advantage + 2.0 * slack) / (2.0 * radius));
        }
    }
    Some(useful)
}
