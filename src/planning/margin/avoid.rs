//! Avoiding narrow gaps, narrowest first.
//!
//! Each step shuts one gap, and with it every side that is no wider and not on the route. So a step
//! never trades a gap for a narrower one, and a gap that must be passed opens no other. No step
//! depends on the preferred clearance, which only says where to stop: a larger one keeps no less.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::detour::Detour;
use crate::error::PlanError;
use crate::geometry::{Point, TOUCHING};
use crate::mesh::{EdgeId, Mesh, TriangleId, sides};
use crate::path::Segment;
use crate::planning::gaps;
use crate::planning::way::Way;
use crate::search::marks::Marks;
use crate::search::space::MeshPoint;

/// Widths that differ by less are equal.
const TIE: f64 = TOUCHING;
/// Searches for a way round a gap, for each leg.
const SEARCHES: usize = 32;
/// How many of the following gaps of one width a way round may pass by, besides all of them.
const TIES_AHEAD: usize = 16;

/// Changes the ways to wider ones. Tells whether one was turned down only for what shaping adds, so
/// that a search at a larger clearance might do better.
pub(in crate::planning) fn avoid_gaps(
    detour: &mut Detour,
    ways: &mut Vec<Way>,
    marks: &mut Marks,
) -> Result<bool, PlanError> {
    let (mesh, wide) = (detour.router.space.mesh, 2.0 * detour.preferred - TIE);
    let narrow_of = |way: &Way| gaps::narrower(mesh, way.from.place, &way.segments, wide);
    let mut narrow: Vec<Vec<EdgeId>> = ways.iter().map(narrow_of).collect();
    if narrow.iter().all(Vec::is_empty) {
        return Ok(false);
    }
    if detour.room_at_stops(ways) >= detour.preferred
        && let Some(roomy) = detour.ways_at(ways, detour.preferred)?
    {
        *ways = roomy;
        return Ok(false);
    }

    let mut waiting = Waiting::default();
    for (leg, sides) in narrow.iter().enumerate() {
        waiting.add(mesh, leg, sides.iter().copied());
    }
    let (mut searches, mut is_tight) = (vec![0; ways.len()], false);
    while let Some((leg, gap)) = waiting.pop() {
        detour.router.deadline.check()?;
        let width = mesh.edge(gap).width;
        if searches[leg] == SEARCHES || !has_way_round(detour, &narrow[leg], gap) {
            continue;
        }
        searches[leg] += 1;
        let others = narrow[leg].iter().copied().filter(|&side| side != gap);
        gaps::mark(mesh, others, marks);
        let Some(wider) = way_round(detour, ways, leg, width, marks)? else {
            continue;
        };
        let before = std::mem::replace(&mut ways[leg], wider);
        if !has_room_for(detour, ways, width / 2.0)? {
            (ways[leg], is_tight) = (before, true);
            continue;
        }
        narrow[leg] = narrow_of(&ways[leg]);
        let new = narrow[leg].iter().copied();
        waiting.add(mesh, leg, new.filter(|&side| marks.get(side).is_none()));
    }
    Ok(is_tight)
}

/// Gaps with their legs, the narrowest first.
#[derive(Default)]
struct Waiting(BinaryHeap<Reverse<(u64, usize, usize, EdgeId)>>);

impl Waiting {
    /// Equal gaps come in the order given, not in that of their numbers, which edits change.
    fn add(&mut self, mesh: &Mesh, leg: usize, gaps: impl Iterator<Item = EdgeId>) {
        let key = |(order, gap)| Reverse((mesh.edge(gap).width.to_bits(), leg, order, gap));
        self.0.extend(gaps.enumerate().map(key));
    }

    fn pop(&mut self) -> Option<(usize, EdgeId)> {
        self.0.pop().map(|Reverse((_, leg, _, gap))| (leg, gap))
    }
}

/// Whether the gap is still on the route, and wider sides lead round it at any length. Most narrow
/// sides are a room's only door, or lie along a passage whose narrowest side answers for all.
fn has_way_round(detour: &mut Detour, narrow: &[EdgeId], gap: EdgeId) -> bool {
    let Some(position) = narrow.iter().position(|&side| side == gap) else {
        return false;
    };
    let mesh = detour.router.space.mesh;
    let width = mesh.edge(gap).width;
    let is_tie = |side: &&EdgeId| (mesh.edge(**side).width - width).abs() <= TIE;
    let mut ties = narrow[position..].iter().filter(is_tie);
    let last = ties.next_back();
    let mut wider = detour.router.with_clearance(width / 2.0 + TIE);
    let before = middle_of(mesh, gap / 3);
    (ties.take(TIES_AHEAD).chain(last))
        .any(|&tie| wider.connects([before, middle_of(mesh, mesh.twin(tie) / 3)]))
}

fn middle_of(mesh: &Mesh, triangle: TriangleId) -> MeshPoint {
    let [a, b, c] = sides(triangle).map(|side| mesh.tail(side));
    let point = Point::new((a.x + b.x + c.x) / 3.0, (a.y + b.y + c.y) / 3.0);
    MeshPoint { point, triangle }
}

/// The leg's best way within the budget through sides that are wider than `width` or `allowed`.
fn way_round(
    detour: &mut Detour,
    ways: &[Way],
    leg: usize,
    width: f64,
    allowed: &Marks,
) -> Result<Option<Way>, PlanError> {
    let (space, way) = (detour.router.space, &ways[leg]);
    let others = (ways.iter().enumerate()).filter(|&(other, _)| other != leg);
    let most = detour.budget - detour.cost_of(others.map(|(_, way)| &way.segments));
    let passes = |side| space.mesh.edge(side).width > width + TIE || allowed.get(side).is_some();
    let mut router = detour
        .router
        .within(&passes, detour.finder.longest_for(most));
    let found = detour.finder.route(&mut router, way.from.place, way.to)?;
    let wider = found.map(|segments| way.rerouted(segments, space.clearance()));
    Ok(wider.filter(|wider| {
        let crossed = gaps::crossed(space.mesh, way.from.place, &wider.segments);
        crossed.into_iter().all(passes) && wider.cost(detour.finder) <= most
    }))
}

/// Whether the budget also pays for keeping this clearance: a detour that must scrape past its
/// corners is no better than the gap.
fn has_room_for(detour: &mut Detour, ways: &[Way], clearance: f64) -> Result<bool, PlanError> {
    let segments = ways.iter().flat_map(|way| &way.segments);
    let (length, turning) = segments.fold((0.0, 0.0), |(length, turning), segment| {
        let turn = match *segment {
            Segment::Line { .. } => 0.0,
            Segment::Arc { sweep, .. } => sweep.abs(),
        };
        (length + segment.length(), turning + turn)
    });
    // Moving out adds the distance times the angle turned. Twice that, with a radian more for each
    // leg, spares most trips the shaping.
    let angle = turning + ways.len() as f64;
    let added = 2.0 * (clearance - detour.router.space.clearance()) * angle;
    let cost = detour.cost_of(ways.iter().map(|way| &way.segments));
    if cost * (1.0 + added / length) <= detour.budget {
        return Ok(true);
    }
    Ok(detour.shaped(ways, clearance)?.1 <= detour.budget)
}
