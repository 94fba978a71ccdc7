//! Leading a start out of an obstacle, or from a free cell out from under a simplified outline.

use super::berth::Berth;
use super::escape::Leeway;
use super::free_points::FreePoints;
use crate::error::PlanError;
use crate::geometry::{Point, TOUCHING, advance, between, distance, dot, nearest_on_segment};
use crate::path::Segment;
use crate::roadmap::{Blocker, Roadmap};
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// A lead ends at least this many metres outside the outlines, so that the escape is on one side.
const STAND_OFF: f64 = 1e-4;
/// A point this far beyond an edge does not touch it.
const PAST_EDGE: f64 = 2.0 * TOUCHING;
/// Points of the outlines that are tried, nearest first.
const CANDIDATES: usize = 16;

/// Straight to the nearest real edge, and from there straight to the outlines.
pub(in crate::planning) struct Lead {
    pub(in crate::planning) segments: Vec<Segment>,
    pub(in crate::planning) to: MeshPoint,
    /// The length of the part that is in an obstacle.
    pub(in crate::planning) depth: f64,
    /// The length of the rest, which counts as escape.
    pub(in crate::planning) beyond_edge: f64,
}

impl Lead {
    pub(in crate::planning) fn find(
        roadmap: &Roadmap,
        router: &mut Router,
        free_points: &mut FreePoints,
        start: Point,
        leeway: Leeway,
    ) -> Result<Option<Self>, PlanError> {
        let clearance = router.space.clearance();
        let mut seeker = Seeker {
            roadmap,
            router,
            free_points,
            stand_off: clearance.min(STAND_OFF),
            berth: Berth::default(),
        };
        let (edge, depth) = match roadmap.raw_blocker(start) {
            None if roadmap.simplify_cost() > 0.0 => {
                seeker.berth = Berth::round(roadmap, start, clearance, leeway.distance);
                seeker.stand_off = seeker.stand_off.max(seeker.berth.distance);
                (start, 0.0)
            }
            _ if leeway.depth == 0.0 => return Ok(None),
            // On an exact outline, which counts as in the obstacle.
            None => (start, TOUCHING),
            Some(blocker) => match seeker.nearest_edge(start, &blocker, leeway.depth)? {
                Some(edge) => (edge, distance(start, edge)),
                None => return Ok(None),
            },
        };
        let Some(to) = seeker.nearest_place(edge, leeway.distance + 2.0 * STAND_OFF)? else {
            return Ok(None);
        };
        // The edges of polygons are the outlines, and a step of no real length is only a corner.
        let is_at_edge = distance(edge, to.point) <= 2.0 * STAND_OFF;
        let corner = if is_at_edge { start } else { edge };
        let lines = [
            Segment::line(start, corner),
            Segment::line(corner, to.point),
        ];
        Ok(Some(Self {
            segments: lines.into_iter().flatten().collect(),
            to,
            depth,
            beyond_edge: distance(edge, to.point),
        }))
    }
}

struct Seeker<'a, 'r> {
    roadmap: &'a Roadmap,
    router: &'a mut Router<'r>,
    free_points: &'a mut FreePoints,
    stand_off: f64,
    berth: Berth,
}

impl Seeker<'_, '_> {
    /// The nearest point that is in no obstacle. Cells count, not their simplified outline: in a
    /// thin wall that may be nearer on the wrong side.
    fn nearest_edge(
        &mut self,
        start: Point,
        blocker: &Blocker,
        depth: f64,
    ) -> Result<Option<Point>, PlanError> {
        // Where the edges of two sources cross, only the outlines have the corner.
        let outside = self.nearest_place(start, depth + 2.0 * STAND_OFF)?;
        let outside = outside.map(|place| place.point);
        let reach = outside.map_or(depth, |point| distance(start, point).min(depth));
        let mut edges: Vec<Point> = (self.roadmap.raw_walls_near(start, reach).into_iter())
            .filter_map(|[a, b]| {
                let foot = nearest_on_segment(start, a, b);
                let outwards = between(start, foot).try_normalize(0.0)?;
                Some(advance(foot, outwards, PAST_EDGE))
            })
            .filter(|&edge| distance(start, edge) <= reach + 2.0 * PAST_EDGE)
            .collect();
        edges.sort_by(|a, b| distance(start, *a).total_cmp(&distance(start, *b)));

        // The robot came in by the nearest edge, even if something else stands there now.
        let mut came_in = None;
        for edge in edges.into_iter().chain(outside) {
            self.router.deadline.check()?;
            let outwards = between(start, edge);
            if came_in.is_some_and(|side| dot(side, outwards) < 0.0) {
                continue;
            }
            match self.roadmap.raw_blocker(edge) {
                None if !enters_obstacle(self.roadmap, start, edge) => return Ok(Some(edge)),
                Some(other) if other != *blocker && *blocker != Blocker::Keepout => {
                    came_in.get_or_insert(outwards);
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// The nearest point outside the outlines that lies behind no other obstacle.
    fn nearest_place(&mut self, from: Point, reach: f64) -> Result<Option<MeshPoint>, PlanError> {
        let mut router = self.router.with_clearance(self.stand_off);
        let space = router.space;
        if let Some(place) = router.scratch.probe.room_at(&space, from) {
            return Ok(Some(place));
        }
        let Some(hint) = space.mesh.triangles().next() else {
            return Ok(None);
        };
        self.free_points.begin(&space, from, reach, hint);
        for _ in 0..CANDIDATES {
            let Some(place) = self.free_points.next(&mut router)? else {
                break;
            };
            let to = place.point;
            if !enters_obstacle(self.roadmap, from, to)
                && self.berth.is_kept_by(&[Segment::Line { from, to }])
            {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }
}

fn enters_obstacle(roadmap: &Roadmap, from: Point, to: Point) -> bool {
    let frame = roadmap.frame();
    roadmap.terrain().is_entered(frame * from, frame * to)
}
