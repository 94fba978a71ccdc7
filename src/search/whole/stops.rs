//! The arrivals that a search has settled, which others they make needless, and the path to one.

use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, STRAIGHT};
use crate::mesh::NONE;
use crate::path::Segment;
use crate::search::learnt::{Graph, TrackId};
use crate::search::marks::Marks;
use crate::search::space::ConfigSpace;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub(super) track: TrackId,
    pub(super) progress: f64,
    pub(super) cost: f64,
    /// The stop before it and the hop from there, or `NONE` after the start.
    pub(super) parent: u32,
    pub(super) hop: u32,
    /// Whether the way here is free. A line from the start is measured once a way goes on from it.
    pub(super) holds: Option<bool>,
    /// The stop that was proved on the same rail before.
    pub(super) earlier: u32,
}

#[derive(Debug, Default)]
pub(super) struct Stops {
    pub(super) all: Vec<Stop>,
    /// By rail, the stop that was proved there last.
    latest: Marks,
}

impl Stops {
    pub(super) fn clear(&mut self, graph: &Graph) {
        self.all.clear();
        self.latest.reset(graph.tracks.len() / 2);
    }

    #[inline(always)]
    pub(super) fn prove(&mut self, index: u32) {
        let stop = &mut self.all[index as usize];
        stop.holds = Some(true);
        stop.earlier = self.latest.get(stop.track / 2).unwrap_or(NONE);
        self.latest.set(stop.track / 2, index);
    }

    /// Whether a proved stop gets to the same place sooner, rolling either way. A tie settles
    /// nothing, unless that one can go on just as this would.
    #[inline(always)]
    pub(super) fn beat(
        &self,
        space: &ConfigSpace,
        track: TrackId,
        progress: f64,
        cost: f64,
    ) -> bool {
        let mut index = self.latest.get(track / 2).unwrap_or(NONE);
        while let Some(rival) = self.all.get(index as usize) {
            let is_same_sense = rival.track == track;
            let ahead = progress
                - if is_same_sense {
                    rival.progress
                } else {
                    -rival.progress
                };
            let stands_in = is_same_sense & (ahead >= -STRAIGHT);
            let lead = rival.cost + space.radius * ahead.abs() - cost;
            if lead <= if stands_in { space.slack } else { -space.slack } {
                return true;
            }
            index = rival.earlier;
        }
        false
    }

    /// The lines and arcs by way of the stop `last`, round which the disc rolls by `sweep`.
    pub(super) fn path(
        &self,
        graph: &Graph,
        [start, goal]: [Point; 2],
        last: u32,
        mut sweep: f64,
    ) -> Vec<Segment> {
        let stop_at = |index: u32| self.all.get(index as usize);
        let way_back = std::iter::successors(stop_at(last), |stop| stop_at(stop.parent));
        let mut segments = Vec::with_capacity(2 * way_back.clone().count() + 1);
        let line = |from: Pivot, to: Pivot| {
            let tangent = Tangent::between(from, to);
            Segment::line(tangent.from, to.touched_at(tangent.heading))
        };
        let mut ahead = Pivot::point(goal);
        for stop in way_back {
            let track = &graph.tracks[stop.track as usize];
            segments.extend(line(track.pivot, ahead));
            segments.extend(Segment::turn(
                track.pivot,
                track.heading_at(stop.progress),
                sweep,
            ));
            ahead = track.pivot;
            if let Some(parent) = stop_at(stop.parent) {
                sweep = graph.departures[stop.hop as usize] - parent.progress;
            }
        }
        segments.extend(line(Pivot::point(start), ahead));
        segments.reverse();
        segments
    }
}
