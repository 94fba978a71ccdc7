//! One attempt at pushing a stretch away from the obstacles.

use super::radii::{self, Sizer};
use super::sites::{self, Site};
use super::stretch::{Shape, Stretch};
use super::string;
use crate::error::PlanError;
use crate::geometry::{Point, side_distance_squared};
use crate::path::length_of;
use crate::search::marks::Marks;
use crate::search::router::Router;

/// Memory that is reused.
#[derive(Debug, Default)]
pub(super) struct Pusher {
    sites: Vec<Site>,
    seen: Marks,
    sizer: Sizer,
}

impl Pusher {
    /// Near each of the lines in `troubles` it pushes half as far. `None` if the string does not
    /// settle. The shape is measured, but may be too near an obstacle.
    pub(super) fn push(
        &mut self,
        router: &mut Router,
        stretch: &Stretch,
        preferred: f64,
        troubles: &[[Point; 2]],
    ) -> Result<Option<Shape>, PlanError> {
        let (route, length, deadline) = (
            &stretch.segments,
            length_of(&stretch.segments),
            router.deadline,
        );
        let ends = stretch.ends.map(|(end, clearance)| (end.point, clearance));
        let sites = &mut self.sites;
        sites::gather(router, route, preferred, sites, &mut self.seen)?;
        radii::measure_room(sites, preferred, &mut self.sizer, deadline)?;
        radii::assign(
            sites,
            stretch.least,
            preferred,
            ends,
            length,
            &mut self.sizer,
        );
        for &[a, b] in troubles {
            deadline.check()?;
            for site in sites.iter_mut() {
                if side_distance_squared(site.point, a, b) <= (2.0 * preferred).powi(2) {
                    site.radius = f64::midpoint(site.radius, stretch.least);
                }
            }
        }
        let taut = string::pull_taut(sites, ends.map(|end| end.0), length, preferred, deadline)?;
        Ok(taut.map(|segments| stretch.shape_of(router, segments)))
    }
}
