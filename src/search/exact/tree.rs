//! The bends that a search has settled, and which arrivals they make needless.

use std::f64::consts::TAU;

use super::bend::{Bend, STRAIGHT, Standing, within_turn};
use crate::geometry::tangent::Pivot;
use crate::mesh::{NONE, VertexId};
use crate::path::Segment;
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::space::{Place, Space};

#[derive(Debug, Default)]
pub(super) struct Tree {
    /// The first is the start.
    pub(super) bends: Vec<Bend>,
    /// By vertex, the bend that was proved there last.
    proved: Marks,
}

impl Tree {
    pub(super) fn plant(&mut self, space: &Space, start: Place) {
        self.proved.reset(space.mesh.vertices.len());
        self.bends.clear();
        self.bends.push(Bend {
            triangle: start.triangle,
            ..Bend::start(Pivot::point(start.point))
        });
    }

    #[inline(always)]
    pub(super) fn has_reached(&self, corner: VertexId) -> bool {
        self.proved.get(corner).is_some()
    }

    #[inline]
    pub(super) fn add(&mut self, space: &Space, bend: &Bend) -> u32 {
        let index = self.bends.len() as u32;
        self.bends.push(*bend);
        if bend.standing == Standing::Proved && !bend.is_goal() {
            self.make_rival(space, index);
        }
        index
    }

    /// Whether the way up to a bend holds. Measures its tangent if that was put off.
    #[inline]
    pub(super) fn holds(&mut self, space: &Space, probe: &mut Probe, index: u32) -> bool {
        let bend = &self.bends[index as usize];
        if bend.standing != Standing::Pending {
            return bend.standing == Standing::Proved;
        }
        let tangent = bend.tangent(&self.bends[bend.parent as usize]);
        let holds = self.useful_sweep(space, bend).is_some()
            && probe.is_clear(space, bend.triangle, &tangent);
        self.bends[index as usize].standing = if holds {
            self.make_rival(space, index);
            Standing::Proved
        } else {
            Standing::Refuted
        };
        holds
    }

    #[inline(always)]
    fn make_rival(&mut self, space: &Space, index: u32) {
        let bend = &mut self.bends[index as usize];
        let corner = space.mesh.edge(bend.spoke).origin;
        bend.earlier = self.proved.get(corner).unwrap_or(NONE);
        self.proved.set(corner, index);
    }

    /// How far it is worth turning, given the arrivals already proved on the same circle: a point
    /// of it that one of them reaches sooner, rolling either way, is on no shortest path from this
    /// one. `None` if that holds for the arrival itself.
    #[inline]
    pub(super) fn useful_sweep(&self, space: &Space, bend: &Bend) -> Option<f64> {
        let (radius, slack) = (space.radius, space.slack);
        let mut useful = f64::INFINITY;
        let corner = space.mesh.edge(bend.spoke).origin;
        let mut index = self.proved.get(corner).unwrap_or(NONE);
        while let Some(rival) = self.bends.get(index as usize) {
            index = rival.earlier;
            let anticlockwise = within_turn(bend.normal_angle() - rival.normal_angle());
            for (way, angle) in [anticlockwise, TAU - anticlockwise].into_iter().enumerate() {
                if angle > rival.free[way] + STRAIGHT {
                    continue;
                }
                // A tie settles nothing, unless the rival can go on just as this bend would.
                let is_same_sense = rival.pivot.offset == bend.pivot.offset;
                let rolls_away = (way == 0) == (bend.pivot.offset > 0.0);
                let stands_in = is_same_sense && (rolls_away || angle <= STRAIGHT);
                let lead = rival.cost + radius * angle - bend.cost;
                if lead <= if stands_in { slack } else { -slack } {
                    return None;
                }
                if !rolls_away
                    && lead < 2.0 * radius * angle + if is_same_sense { slack } else { -slack }
                {
                    useful = useful.min((lead + 2.0 * slack) / (2.0 * radius));
                }
            }
        }
        Some(useful)
    }

    /// A bend and those before it, back to the one after the start, each with its parent.
    pub(super) fn way_back(&self, last: u32) -> impl Iterator<Item = [&Bend; 2]> {
        let mut bend = &self.bends[last as usize];
        std::iter::from_fn(move || {
            let parent = self.bends.get(bend.parent as usize)?;
            Some([std::mem::replace(&mut bend, parent), parent])
        })
    }

    /// The lines and arcs from the start to a bend, with room for `more`.
    pub(super) fn segments_to(&self, last: u32, more: usize) -> Vec<Segment> {
        let mut segments = Vec::with_capacity(2 * self.way_back(last).count() + more);
        for [bend, parent] in self.way_back(last) {
            let [arc, line] = bend.segments_from(parent);
            segments.extend(line);
            segments.extend(arc);
        }
        segments.reverse();
        segments
    }
}
