//! The steps of shaping, and the check of their result.

use super::sites::{self, Site};
use super::{radii, string};
use crate::error::PlanError;
use crate::path::{Segment, length_of};
use crate::planning::way::Way;
use crate::search::marks::Marks;
use crate::search::router::Router;

/// After a shape that does not keep the clearance, the next attempt prefers half as much extra.
const ATTEMPTS: usize = 4;

#[derive(Debug, Default)]
pub(in crate::planning) struct Shaper {
    sites: Vec<Site>,
    seen: Marks,
    sizer: radii::Sizer,
}

impl Shaper {
    /// The shaped way and its closest approach to an obstacle; `None` to leave the way as it is.
    pub(in crate::planning) fn shape(
        &mut self,
        router: &mut Router,
        way: &Way,
        preferred: f64,
    ) -> Result<Option<(Vec<Segment>, f64)>, PlanError> {
        let space = &router.space;
        if preferred <= space.clearance() || way.segments.is_empty() {
            return Ok(None);
        }
        let probe = &mut router.scratch.probe;
        let length = length_of(&way.segments);
        let ends = [way.from.place, way.to].map(|end| {
            (
                end.point,
                probe.point_clearance(space.mesh, end, f64::INFINITY),
            )
        });
        // No circle can be larger than the ends allow, so a huge preference costs nothing more.
        let mut preferred = preferred.min(ends[0].1.max(ends[1].1) + length);
        for _ in 0..ATTEMPTS {
            router.watch.check()?;
            sites::gather(
                space,
                probe,
                &way.segments,
                preferred,
                &mut self.sites,
                &mut self.seen,
            );
            let sites = &mut self.sites;
            radii::assign(
                sites,
                space.radius,
                preferred,
                ends,
                length,
                &mut self.sizer,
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
