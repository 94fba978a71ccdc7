//! Shaping a trip's ways, so that each keeps all that its route allows.

use std::slice::from_ref;

use super::along_wall::preference_for;
use super::pusher::Pusher;
use super::stretch::{Shape, Stretch};
use super::string::graze;
use crate::error::PlanError;
use crate::path::{Segment, length_of};
use crate::planning::finder::Finder;
use crate::planning::gaps;
use crate::planning::way::Way;
use crate::search::marks::Marks;
use crate::search::router::Router;

/// Attempts after the first, each of which pushes less where the one before failed.
const REPAIRS: usize = 6;

#[derive(Debug, Default)]
pub(in crate::planning) struct Shaper {
    pusher: Pusher,
    channel: Marks,
}

impl Shaper {
    /// One shape for each of a trip's ways.
    pub(in crate::planning) fn shape(
        &mut self,
        router: &mut Router,
        finder: &mut dyn Finder,
        ways: &[Way],
        preferred: f64,
    ) -> Result<Vec<Shape>, PlanError> {
        let has_via = ways.len() > 1;
        let shape = |way| {
            let preferred = match has_via {
                true => preference_for(router, way, preferred),
                false => preferred,
            };
            self.shape_way(router, finder, way, preferred)
        };
        ways.iter().map(shape).collect()
    }

    fn shape_way(
        &mut self,
        router: &mut Router,
        finder: &mut dyn Finder,
        way: &Way,
        preferred: f64,
    ) -> Result<Shape, PlanError> {
        let least = router.space.with_clearance(way.clearance).radius;
        if preferred <= way.clearance || way.segments.is_empty() {
            let clearance = way.closest_approach(router, f64::INFINITY);
            let segments = way.segments.clone();
            return Ok(Shape {
                segments,
                clearance,
            });
        }
        let mut whole = Shape {
            segments: Vec::new(),
            clearance: f64::INFINITY,
        };
        for segments in finder.stretches(router, way.segments.clone(), preferred)? {
            let Some(stretch) = Stretch::new(router, segments, least) else {
                continue;
            };
            let shape = self.shape_stretch(router, finder, stretch, preferred)?;
            whole.segments.extend(shape.segments);
            whole.clearance = whole.clearance.min(shape.clearance);
        }
        Ok(whole)
    }

    /// The closest approach is the least of the preference, the ends' clearances and half the
    /// narrowest gap. Pushing nearly always gives that; where it does not, a search does.
    fn shape_stretch(
        &mut self,
        router: &mut Router,
        finder: &mut dyn Finder,
        mut stretch: Stretch,
        preferred: f64,
    ) -> Result<Shape, PlanError> {
        let ([(from, at_start), (to, at_goal)], space) = (stretch.ends, router.space);
        // No circle can be larger than the ends allow, so a huge preference costs nothing more.
        let preferred = preferred.min(at_start.max(at_goal) + length_of(&stretch.segments));
        let keeps = |shape: &Shape, clearance: f64| {
            shape.clearance
                >= space
                    .safe_distance()
                    .max(clearance - 2.0 * graze(preferred))
        };
        let mut first = self.pusher.push(router, &stretch, preferred, &[])?;
        first = first.filter(|shape| finder.allows(&stretch.segments, &shape.segments));
        let due = preferred.min(stretch.room_at_ends());
        if let Some(shape) = first.take_if(|shape| keeps(shape, due)) {
            return Ok(shape);
        }
        let crossed = gaps::crossed(space.mesh, from, &stretch.segments);
        let due = due.min(gaps::narrowest(space.mesh, crossed.iter().copied()) / 2.0);
        if let Some(shape) = first.take_if(|shape| keeps(shape, due)) {
            return Ok(shape);
        }

        gaps::mark(space.mesh, crossed, &mut self.channel);
        let mut wider = router.with_clearance(due);
        if due > stretch.least
            && let Some(segments) = wider.route_within(&self.channel, from, to)?
            && finder.allows(&stretch.segments, &segments)
        {
            (stretch.segments, stretch.least) = (segments, wider.space.radius);
        } else if let Some(shape) = first.filter(|shape| keeps(shape, stretch.least)) {
            return Ok(shape);
        }
        let floor = space
            .safe_distance()
            .max(stretch.least - 2.0 * graze(preferred));
        let repaired = self.repair(router, finder, &stretch, preferred, floor)?;
        Ok(repaired.unwrap_or_else(|| stretch.shape_of(router, stretch.segments.clone())))
    }

    /// A shape that keeps `floor`. It gives way only near the segments that did not.
    fn repair(
        &mut self,
        router: &mut Router,
        finder: &mut dyn Finder,
        stretch: &Stretch,
        mut preferred: f64,
        floor: f64,
    ) -> Result<Option<Shape>, PlanError> {
        let mut troubles = Vec::new();
        for _ in 0..REPAIRS {
            let known = troubles.len();
            if let Some(shape) = self.pusher.push(router, stretch, preferred, &troubles)? {
                if shape.clearance >= floor && finder.allows(&stretch.segments, &shape.segments) {
                    return Ok(Some(shape));
                }
                let (space, probe) = (router.space, &mut router.scratch.probe);
                let is_wrong = |segment: &&Segment| {
                    probe.path_clearance(&space, from_ref(segment), floor) < floor
                        || finder.cost(from_ref(segment)).is_none()
                };
                let chord = |segment: &Segment| [0.0, 1.0].map(|end| segment.point_at(end));
                troubles.extend(shape.segments.iter().filter(is_wrong).map(chord));
            }
            if troubles.len() == known {
                preferred = f64::midpoint(preferred, stretch.least);
            }
        }
        Ok(None)
    }
}
