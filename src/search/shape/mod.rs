//! `preferred_clearance`: pushing a route away from the obstacles beside it.
//!
//! Each obstacle point near the route gets a circle as large as the room there allows, and the
//! route is pulled taut again round those circles. The result is measured before it is used.

mod radii;
mod sites;
mod string;

use sites::Site;

use super::PlanError;
use super::legs::Way;
use super::marks::Marks;
use super::router::{Router, Scratch};
use crate::path::{Segment, length_of};

/// After a shape that does not keep the clearance, the next attempt prefers half as much extra.
const ATTEMPTS: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Shaper {
    sites: Vec<Site>,
    seen: Marks,
    sizer: radii::Sizer,
}

impl Router<'_> {
    /// The shaped way and its closest approach to an obstacle; `None` to leave the way as it is.
    pub(super) fn shaped(&mut self, way: &Way) -> Result<Option<(Vec<Segment>, f64)>, PlanError> {
        let space = &self.space;
        if self.query.preferred_clearance <= space.clearance() || way.segments.is_empty() {
            return Ok(None);
        }
        let Scratch { probe, shaper, .. } = self.scratch;
        let length = length_of(&way.segments);
        let ends = [way.from.place, way.to].map(|end| {
            (
                end.point,
                probe.point_clearance(space.mesh, end, f64::INFINITY),
            )
        });
        // No circle can be larger than the ends allow, so a huge preference costs nothing more.
        let mut preferred = self
            .query
            .preferred_clearance
            .min(ends[0].1.max(ends[1].1) + length);
        for _ in 0..ATTEMPTS {
            self.watch.check()?;
            sites::gather(space, probe, &way.segments, preferred, shaper);
            let sites = &mut shaper.sites;
            radii::assign(
                sites,
                space.radius,
                preferred,
                ends,
                length,
                &mut shaper.sizer,
            );
            if let Some(segments) =
                string::pull_taut(sites, ends.map(|end| end.0), length, preferred)
            {
                let clearance = probe.path_clearance(space, &segments, ends[0].1.min(ends[1].1));
                if clearance >= space.safe_distance() {
                    return Ok(Some((segments, clearance)));
                }
            }
            preferred = f64::midpoint(preferred, space.radius);
        }
        Ok(None)
    }
}
