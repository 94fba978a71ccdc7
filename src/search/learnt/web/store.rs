//! The web of one radius on one state of a mesh.

use std::collections::HashMap;
use std::ops::Range;

use foldhash::fast::FixedState;

use super::glimpse::{Frame, Glimpse, Spot};
use super::graph::Graph;
use super::survey::{Strand, Survey};
use crate::geometry::Point;
use crate::mesh::{Changes, History, Mesh, NONE, Neighbourhood, TriangleId};
use crate::outline::{enclose, grow};
use crate::search::learnt::circle::Circle;
use crate::search::space::{ConfigSpace, MeshPoint};

/// A circle that was surveyed.
#[derive(Debug)]
struct Knot {
    circle: Circle,
    strands: Range<u32>,
    sight: [Point; 2],
    is_dropped: bool,
}

/// How far the survey of all circles, in order, has come on this state of the mesh.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sweep {
    pub(super) circles: u32,
    pub(super) steps: usize,
    /// The mesh is too large, or a circle sees too much.
    pub(super) has_failed: bool,
}

#[derive(Debug, Default)]
pub(in crate::search) struct Web {
    pub(super) radius: f64,
    pub(super) sweep: Sweep,
    history: History,
    /// There while every circle that a disc can touch has its knot.
    graph: Option<Graph>,
    /// What is dropped stays in these four until [`Self::tidy`], so that dropping is quick.
    knots: Vec<Knot>,
    by_circle: HashMap<Circle, u32, FixedState>,
    strands: Vec<Strand>,
    /// With their knots, rising.
    glimpses: HashMap<TriangleId, Vec<(u32, Glimpse)>, FixedState>,
    glimpse_room: usize,
    dropped: usize,
    near: Neighbourhood,
}

/// A web as a search for one goal reads it.
#[derive(Clone, Copy)]
pub(in crate::search) struct GoalWeb<'a> {
    web: &'a Web,
    goal: Spot,
    onlookers: &'a [(u32, Glimpse)],
}

impl<'a> GoalWeb<'a> {
    /// All that leave the circle, if it is known, a box round the triangles in which they were
    /// looked for, and whether a tangent to the goal may be free.
    #[inline(always)]
    pub(in crate::search) fn strands(
        &self,
        circle: Circle,
    ) -> Option<(&'a [Strand], [Point; 2], bool)> {
        let knot = *self.web.by_circle.get(&circle)?;
        let strands = self.web.strands_of(&self.web.knots[knot as usize])?;
        Some((
            strands,
            self.web.knots[knot as usize].sight,
            self.may_be_seen_from(knot),
        ))
    }

    #[inline(always)]
    pub(in crate::search) fn may_be_seen_from(&self, knot: u32) -> bool {
        let first = self.onlookers.partition_point(|entry| entry.0 < knot);
        let mut own = (self.onlookers[first..].iter()).take_while(|entry| entry.0 == knot);
        own.any(|(_, glimpse)| glimpse.holds(self.goal))
    }
}

impl Web {
    pub(super) fn new(space: &ConfigSpace) -> Self {
        Self {
            radius: space.radius,
            history: space.mesh.history.clone(),
            ..Self::default()
        }
    }

    #[inline]
    pub(super) fn describes(&self, mesh: &Mesh) -> bool {
        self.history.is_same(&mesh.history)
    }

    #[inline]
    pub(in crate::search) fn graph(&self) -> Option<&Graph> {
        self.graph.as_ref()
    }

    /// Lays out a web that is whole. False if it would then take more than these bytes.
    pub(super) fn lay_out(&mut self, space: &ConfigSpace, most_bytes: usize) -> bool {
        let knots = (self.knots.iter()).map(|knot| Some((knot.circle, self.strands_of(knot)?)));
        let graph = Graph::of(space, knots);
        self.graph = (self.memory_bytes() + graph.memory_bytes() <= most_bytes).then_some(graph);
        self.graph.is_some()
    }

    pub(super) fn has(&self, circle: Circle) -> bool {
        (self.by_circle.get(&circle)).is_some_and(|&knot| !self.knots[knot as usize].is_dropped)
    }

    #[inline(always)]
    fn strands_of(&self, knot: &Knot) -> Option<&[Strand]> {
        (!knot.is_dropped)
            .then(|| &self.strands[knot.strands.start as usize..knot.strands.end as usize])
    }

    #[inline]
    pub(in crate::search) fn towards(&self, mesh: &Mesh, goal: MeshPoint) -> GoalWeb<'_> {
        GoalWeb {
            web: self,
            goal: Frame::of(mesh, goal.triangle).spot(goal.point),
            onlookers: self.onlookers(goal.triangle),
        }
    }

    /// The knots that may have a free tangent to the place, dropped ones too. They are put in `room`.
    #[inline]
    pub(in crate::search) fn seen_from<'a>(
        &self,
        mesh: &Mesh,
        place: MeshPoint,
        room: &'a mut Vec<u32>,
    ) -> &'a [u32] {
        let spot = Frame::of(mesh, place.triangle).spot(place.point);
        let (onlookers, mut count) = (self.onlookers(place.triangle), 0);
        room.resize(room.len().max(onlookers.len()), 0);
        // Each is written and only some are counted, which is quicker than a branch.
        for (knot, glimpse) in onlookers {
            room[count] = *knot;
            count += usize::from(glimpse.holds(spot));
        }
        &room[..count]
    }

    fn onlookers(&self, triangle: TriangleId) -> &[(u32, Glimpse)] {
        self.glimpses.get(&triangle).map_or(&[], Vec::as_slice)
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.by_circle.capacity() * size_of::<(Circle, u32)>()
            + self.knots.capacity() * size_of::<Knot>()
            + self.strands.capacity() * size_of::<Strand>()
            + self.glimpses.capacity() * size_of::<(TriangleId, Vec<()>)>()
            + self.graph.as_ref().map_or(0, Graph::memory_bytes)
            + self.glimpse_room * size_of::<(u32, Glimpse)>()
    }

    /// Takes in the survey of a circle that it does not have.
    pub(super) fn insert(&mut self, circle: Circle, survey: &Survey) {
        let (knot, first) = (self.knots.len() as u32, self.strands.len() as u32);
        self.graph = None;
        self.knots.push(Knot {
            circle,
            strands: first..first + survey.strands.len() as u32,
            sight: survey.sight,
            is_dropped: false,
        });
        make_room(&mut self.strands, survey.strands.len());
        self.strands.extend_from_slice(&survey.strands);
        self.by_circle.insert(circle, knot);
        for &(triangle, glimpse) in &survey.glimpses {
            let onlookers = self.glimpses.entry(triangle).or_default();
            if glimpse == Glimpse::NOTHING && onlookers.last().is_some_and(|last| last.0 == knot) {
                continue;
            }
            self.glimpse_room += make_room(onlookers, 1);
            onlookers.push((knot, glimpse));
        }
    }

    /// Moves on to another state of the mesh. A wall that comes or goes matters only to the circles
    /// from which the disc gets within a radius of it, or touches a corner within two.
    pub(super) fn follow(&mut self, space: &ConfigSpace) {
        let Some(changes) = space.mesh.history.since(&self.history) else {
            return *self = Self::new(space);
        };
        (self.history, self.sweep) = (space.mesh.history.clone(), Sweep::default());
        self.graph = None;
        for &triangle in &changes.triangles {
            self.drop_onlookers(triangle);
        }
        let mut near = std::mem::take(&mut self.near);
        for zone in zones_of(&changes, 2.0 * (space.radius + space.slack)) {
            if self.dropped < self.knots.len() {
                let is_free = |side| space.mesh.borders_free(side);
                near.sides(space.mesh, zone, is_free, |side| {
                    self.drop_onlookers(side / 3)
                });
            }
        }
        self.near = near;
    }

    /// Makes room by dropping the older half. The web cannot become whole after that.
    pub(super) fn drop_older(&mut self) {
        for knot in 0..self.knots.len() as u32 / 2 {
            self.drop_knot(knot);
        }
        self.sweep.has_failed = true;
        self.tidy();
    }

    #[inline(always)]
    fn drop_knot(&mut self, knot: u32) {
        let was_dropped = std::mem::replace(&mut self.knots[knot as usize].is_dropped, true);
        self.dropped += usize::from(!was_dropped);
    }

    fn drop_onlookers(&mut self, triangle: TriangleId) {
        let Some(onlookers) = self.glimpses.remove(&triangle) else {
            return;
        };
        self.glimpse_room -= onlookers.capacity();
        for (knot, _) in onlookers {
            self.drop_knot(knot);
        }
    }

    /// Frees the memory of what was dropped, once that is a third of all.
    pub(super) fn tidy(&mut self) {
        if 3 * self.dropped <= self.knots.len() {
            return;
        }
        let (knots, strands) = (
            std::mem::take(&mut self.knots),
            std::mem::take(&mut self.strands),
        );
        (self.graph, self.dropped) = (None, 0);
        self.by_circle.clear();
        let mut moved = vec![NONE; knots.len()];
        for (knot, place) in
            (knots.into_iter().zip(&mut moved)).filter(|(knot, _)| !knot.is_dropped)
        {
            let first = self.strands.len() as u32;
            (self.strands).extend(&strands[knot.strands.start as usize..knot.strands.end as usize]);
            *place = self.knots.len() as u32;
            self.by_circle.insert(knot.circle, *place);
            let strands = first..self.strands.len() as u32;
            self.knots.push(Knot { strands, ..knot });
        }
        self.glimpse_room = 0;
        self.glimpses.retain(|_, onlookers| {
            onlookers.retain_mut(|(knot, _)| {
                *knot = moved[*knot as usize];
                *knot != NONE
            });
            onlookers.shrink_to_fit();
            self.glimpse_room += onlookers.capacity();
            !onlookers.is_empty()
        });
    }
}

/// Grows a list by a quarter and not twofold, since these are most of the memory. Returns by how much.
fn make_room<T>(list: &mut Vec<T>, more: usize) -> usize {
    let before = list.capacity();
    if list.len() + more > before {
        list.reserve_exact(more.max(before / 4).max(4));
    }
    list.capacity() - before
}

/// Boxes that hold all that is within a margin of what came or went. Neighbours are joined where
/// that covers no more than the two do apart.
fn zones_of(changes: &Changes, margin: f64) -> Vec<[Point; 2]> {
    let area = |[low, high]: [Point; 2]| (high.x - low.x) * (high.y - low.y);
    let mut zones: Vec<[Point; 2]> = Vec::new();
    for &walls in changes.closed.iter().chain(&changes.opened) {
        let zone = grow(walls, margin);
        let joined = zones.last_mut().and_then(|last| {
            let both = enclose(last.iter().copied().chain(zone))?;
            (area(both) <= area(*last) + area(zone)).then(|| *last = both)
        });
        zones.extend(joined.is_none().then_some(zone));
    }
    zones
}
