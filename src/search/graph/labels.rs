//! The arrivals that a search has settled, which others they dominate, and the path to one.

use super::layout::Graph;
use super::table::ArcId;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, STRAIGHT};
use crate::mesh::NONE;
use crate::path::Segment;
use crate::search::marks::Marks;
use crate::search::space::ConfigSpace;

#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) arc: ArcId,
    pub(super) position: f64,
    pub(super) cost: f64,
    /// The label before it and the edge from there, or `NONE` after the start.
    pub(super) parent: u32,
    pub(super) edge: u32,
    /// Whether the path here is free. A line from the start is checked once a path goes on from it.
    pub(super) is_free: Option<bool>,
    /// The label that was confirmed on the same arc, in either sense, before.
    pub(super) earlier: u32,
}

#[derive(Debug, Default)]
pub(super) struct Labels {
    pub(super) all: Vec<Label>,
    /// By undirected arc, the label that was confirmed there last.
    latest: Marks,
}

impl Label {
    /// An arrival straight from the start, whose line is not checked yet.
    pub(super) fn first(arc: ArcId, position: f64, cost: f64) -> Self {
        Self {
            arc,
            position,
            cost,
            parent: NONE,
            edge: NONE,
            is_free: None,
            earlier: NONE,
        }
    }
}

impl Labels {
    #[inline(always)]
    pub(super) fn add(&mut self, label: Label) -> u32 {
        self.all.push(label);
        self.all.len() as u32 - 1
    }

    pub(super) fn clear(&mut self, graph: &Graph) {
        self.all.clear();
        self.latest.reset(graph.arcs.len() / 2);
    }

    #[inline(always)]
    pub(super) fn confirm(&mut self, index: u32) {
        let label = &mut self.all[index as usize];
        label.is_free = Some(true);
        label.earlier = self.latest.get(label.arc / 2).unwrap_or(NONE);
        self.latest.set(label.arc / 2, index);
    }

    /// Whether a confirmed label gets to the same place sooner, rolling either way. A tie settles
    /// nothing, unless that one can go on just as this would.
    #[inline(always)]
    pub(super) fn dominate(
        &self,
        space: &ConfigSpace,
        arc: ArcId,
        position: f64,
        cost: f64,
    ) -> bool {
        let mut index = self.latest.get(arc / 2).unwrap_or(NONE);
        while let Some(rival) = self.all.get(index as usize) {
            let is_same_sense = rival.arc == arc;
            let ahead = position
                - if is_same_sense {
                    rival.position
                } else {
                    -rival.position
                };
            let stands_in = is_same_sense & (ahead >= -STRAIGHT);
            let advantage = rival.cost + space.radius * ahead.abs() - cost;
            if advantage <= if stands_in { space.slack } else { -space.slack } {
                return true;
            }
            index = rival.earlier;
        }
        false
    }

    /// The lines and arcs by way of the label `last`, round which the disc rolls by `sweep`.
    pub(super) fn path(
        &self,
        graph: &Graph,
        [start, goal]: [Point; 2],
        last: u32,
        mut sweep: f64,
    ) -> Vec<Segment> {
        let label_at = |index: u32| self.all.get(index as usize);
        let way_back = std::iter::successors(label_at(last), |label| label_at(label.parent));
        let mut segments = Vec::with_capacity(2 * way_back.clone().count() + 1);
        let line = |from: Pivot, to: Pivot| {
            let tangent = Tangent::between(from, to);
            Segment::line(tangent.from, to.touched_at(tangent.heading))
        };
        let mut ahead = Pivot::point(goal);
        for label in way_back {
            let arc = graph.arc(label.arc);
            segments.extend(line(arc.pivot, ahead));
            segments.extend(Segment::turn(
                arc.pivot,
                arc.heading_at(label.position),
                sweep,
            ));
            ahead = arc.pivot;
            if let Some(parent) = label_at(label.parent) {
                sweep = graph.departures[label.edge as usize] - parent.position;
            }
        }
        segments.extend(line(Pivot::point(start), ahead));
        segments.reverse();
        segments
    }
}
