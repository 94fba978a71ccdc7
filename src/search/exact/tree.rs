//! The bends that a search has settled, and which arrivals they make needless.

use std::f64::consts::TAU;

use super::bend::{Bend, Standing};
use crate::geometry::tangent::Pivot;
use crate::geometry::{STRAIGHT, within_turn};
use crate::mesh::{NONE, VertexId};
use crate::path::Segment;
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::space::{ConfigSpace, MeshPoint};

#[derive(Debug, Default)]
pub(super) struct Tree {
    /// The first is the start.
    pub(super) bends: Vec<Bend>,
    /// By vertex, the bend that was settled there last.
    latest: Marks,
}

impl Tree {
    pub(super) fn plant(&mut self, space: &ConfigSpace, start: MeshPoint) {
        self.latest.reset(space.mesh.vertices.len());
        self.bends.clear();
        self.bends.push(Bend {
            triangle: start.triangle,
            ..Bend::start(Pivot::point(start.point))
        });
    }

    #[inline(always)]
    pub(super) fn has_reached(&self, corner: VertexId) -> bool {
        self.latest.get(corner).is_some()
    }

    #[inline]
    pub(super) fn add(&mut self, space: &ConfigSpace, bend: Bend) -> u32 {
        let index = self.bends.len() as u32;
        self.bends.push(bend);
        if !bend.is_goal() {
            let bend = &mut self.bends[index as usize];
            bend.corner = space.mesh.edge(bend.spoke).origin;
            bend.earlier = self.latest.get(bend.corner).unwrap_or(NONE);
            self.latest.set(bend.corner, index);
        }
        index
    }

    /// Whether there is such a bend, and it is not refuted.
    #[inline(always)]
    pub(super) fn is_standing(&self, index: u32) -> bool {
        (self.bends.get(index as usize)).is_some_and(|bend| bend.standing != Standing::Refuted)
    }

    /// Whether the way up to a bend holds. Measures its tangent if that was put off.
    #[inline]
    pub(super) fn holds(&mut self, space: &ConfigSpace, probe: &mut Probe, index: u32) -> bool {
        let bend = &self.bends[index as usize];
        if bend.standing != Standing::Pending {
            return bend.standing == Standing::Proved;
        }
        let tangent = bend.tangent(&self.bends[bend.parent as usize]);
        let holds = self.useful_sweep(space, bend.corner, bend).is_some()
            && probe.is_clear(space, bend.triangle, &tangent);
        self.bends[index as usize].standing = if holds {
            Standing::Proved
        } else {
            Standing::Refuted
        };
        holds
    }

    /// The bends at a corner, latest first.
    #[inline(always)]
    fn rivals(&self, corner: VertexId) -> impl Iterator<Item = (u32, &Bend)> {
        let entry = |index: u32| Some((index, self.bends.get(index as usize)?));
        let latest = self.latest.get(corner);
        std::iter::successors(latest.and_then(entry), move |rival| entry(rival.1.earlier))
    }

    /// How far it is worth turning, given the arrivals already proved on the same circle. `None` if
    /// the arrival itself is of no use.
    #[inline]
    pub(super) fn useful_sweep(
        &self,
        space: &ConfigSpace,
        corner: VertexId,
        bend: &Bend,
    ) -> Option<f64> {
        let mut useful = f64::INFINITY;
        for (_, rival) in self.rivals(corner) {
            if rival.standing == Standing::Proved {
                useful = useful.min(sweep_left_by(space, rival, bend)?);
            }
        }
        Some(useful)
    }

    /// The same, but first measures the earliest pending arrival that would make this one needless.
    #[inline]
    pub(super) fn challenge(
        &mut self,
        space: &ConfigSpace,
        probe: &mut Probe,
        bend: &Bend,
    ) -> Option<f64> {
        let corner = space.mesh.edge(bend.spoke).origin;
        let useful = self.useful_sweep(space, corner, bend)?;
        let stronger = self.rivals(corner).filter(|(_, rival)| {
            rival.standing == Standing::Pending && sweep_left_by(space, rival, bend).is_none()
        });
        let earliest = stronger.last().map(|(index, _)| index);
        (!earliest.is_some_and(|rival| self.holds(space, probe, rival))).then_some(useful)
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

/// How far it is worth turning at a bend: a point of its circle that the rival reaches sooner,
/// rolling either way, is on no shortest path from it. `None` if that holds for its arrival.
#[inline(always)]
fn sweep_left_by(space: &ConfigSpace, rival: &Bend, bend: &Bend) -> Option<f64> {
    let (radius, slack, mut useful) = (space.radius, space.slack, f64::INFINITY);
    let anticlockwise = within_turn(bend.normal_angle() - rival.normal_angle());
    for (way, angle) in [(0, anticlockwise), (1, TAU - anticlockwise)] {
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
        if !rolls_away && lead < 2.0 * radius * angle + if is_same_sense { slack } else { -slack } {
            useful = useful.min((lead + 2.0 * slack) / (2.0 * radius));
        }
    }
    Some(useful)
}
