//! The choice between the previous way and the best one.

use nalgebra::Isometry2;

use super::rejoin::rejoin;
use crate::error::PlanError;
use crate::geometry::{Point, distance_squared, side_distance_squared};
use crate::mesh::Mesh;
use crate::path::{Leg, Segment};
use crate::planning::finder::Finder;
use crate::planning::gaps;
use crate::planning::previous::Previous;
use crate::planning::way::Way;
use crate::planning::waypoint::Waypoint;
use crate::search::marks::Marks;
use crate::search::router::Router;

pub(in crate::planning) struct Kept<'a> {
    pub(in crate::planning) previous: Previous<'a>,
    pub(in crate::planning) frame: &'a Isometry2<f64>,
    pub(in crate::planning) channel: &'a mut Marks,
}

/// What `margin_detour` asks of one leg.
#[derive(Clone, Copy)]
pub(in crate::planning) struct Margin {
    /// Narrower gaps are worth a detour.
    pub(in crate::planning) width: f64,
    /// What such a detour may cost.
    pub(in crate::planning) budget: f64,
}

impl<'a> Kept<'a> {
    /// The previous leg to the same target, which has `legs_left` legs after it.
    pub(in crate::planning) fn leg(&self, target: &Waypoint, legs_left: usize) -> Option<&'a Leg> {
        Some(&self.previous.path.legs[self.previous.leg_to(target, legs_left)?])
    }

    /// That leg's target and where it was moved to, in the roadmap's own frame.
    pub(in crate::planning) fn move_of(
        &self,
        target: &Waypoint,
        legs_left: usize,
    ) -> Option<[Point; 2]> {
        let local = |point| self.frame.inverse_transform_point(&point);
        let leg = self.leg(target, legs_left)?;
        (leg.target != leg.end).then(|| [leg.target, leg.end].map(local))
    }

    /// Replaces the way with that of the previous leg, if that is still good enough.
    pub(in crate::planning) fn keep(
        &mut self,
        router: &mut Router,
        finder: &mut dyn Finder,
        leg: &Leg,
        way: &mut Way,
        margin: Option<Margin>,
    ) -> Result<(), PlanError> {
        if is_rest_of(&way.segments, &leg.route, router.space.min_gap) {
            return Ok(());
        }
        let to_local = self.frame.inverse();
        let before: Vec<Segment> = (self.previous.path.segments[leg.segments.clone()].iter())
            .map(|segment| segment.transformed(&to_local))
            .collect();
        let (mesh, from) = (router.space.mesh, way.from.place);
        let Some(sides) = rejoin(router, [from, way.to], &before)? else {
            return Ok(());
        };
        gaps::mark(mesh, sides, self.channel);
        let Some(segments) = finder.route_like(router, self.channel, &leg.route, from, way.to)?
        else {
            return Ok(());
        };
        let kept = way.rerouted(segments, router.space.clearance());

        let mut rival = way.cost(finder);
        if let Some(margin) = margin {
            let [best, own] = [[&*way, &kept], [&kept, &*way]]
                .map(|[one, other]| self.narrowest_apart(mesh, one, other, margin.width));
            // Widths, too, must differ by the gain, or a map's noise would pick the door.
            if self.previous.is_beaten(best, own) {
                return Ok(());
            }
            if own > best {
                rival = rival.max(margin.budget);
            }
        }
        if !self.previous.is_beaten(kept.cost(finder), rival) {
            *way = kept;
        }
        Ok(())
    }

    /// The narrowest gap that one way passes and the other does not, or `width` if that is less.
    fn narrowest_apart(&mut self, mesh: &Mesh, one: &Way, other: &Way, width: f64) -> f64 {
        let narrow = |way: &Way| gaps::narrower(mesh, way.from.place, &way.segments, width);
        gaps::mark(mesh, narrow(other), self.channel);
        let own = (narrow(one).into_iter()).filter(|&side| self.channel.get(side).is_none());
        gaps::narrowest(mesh, own).min(width)
    }
}

/// Whether the way runs so near to the end of the previous one that no obstacle fits between them.
fn is_rest_of(way: &[Segment], previous: &[Segment], gap: f64) -> bool {
    let is_alike = |pair| match pair {
        (&Segment::Line { from, to }, &Segment::Line { from: a, to: b }) => {
            side_distance_squared(from, a, b).max(distance_squared(to, b)) < gap * gap
        }
        (
            &Segment::Arc { centre, sweep, .. },
            &Segment::Arc {
                centre: before,
                sweep: turn,
                ..
            },
        ) => centre == before && sweep * turn > 0.0,
        _ => false,
    };
    way.len() <= previous.len() && way.iter().rev().zip(previous.iter().rev()).all(is_alike)
}
