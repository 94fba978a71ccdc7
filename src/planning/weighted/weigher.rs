//! Picks the search that suits the roadmap's zones.

use super::finder::LeastCost;
use crate::error::{PlanError, PlanErrorKind, Stop};
use crate::path::cut::point_along;
use crate::path::{Path, Segment};
use crate::planning::finder::Finder;
use crate::roadmap::Roadmap;
use crate::search::Search;
use crate::search::weighted::WeightedSearch;

/// Working memory for queries among zones.
#[derive(Debug, Default)]
pub(in crate::planning) struct Weigher {
    memory: WeightedSearch,
}

impl Weigher {
    /// Runs a trip with the search that it needs, and gives the path its cost.
    pub(in crate::planning) fn plan(
        &mut self,
        roadmap: &Roadmap,
        mut search: Search,
        trip: impl FnOnce(&mut dyn Finder) -> Result<Path, PlanError>,
    ) -> Result<Path, PlanError> {
        let Some(regions) = roadmap.regions() else {
            let mut path = trip(&mut search)?;
            path.cost = roadmap.has_costs().then(|| path.length());
            return Ok(path);
        };
        let mut finder = LeastCost::new(&mut self.memory, regions, search);
        let mut path = trip(&mut finder).map_err(|refusal| match refusal.kind() {
            PlanErrorKind::NoPath if finder.is_turned_back() => {
                turned_back(&refusal, barrier(roadmap, finder.barred_way()))
            }
            _ => refusal,
        })?;
        let to_local = roadmap.frame().inverse();
        let local = path
            .segments
            .iter()
            .map(|segment| segment.transformed(&to_local));
        path.cost = Some(local.fold(0.0, |cost, segment| {
            cost + regions.weighted_length(&segment)
        }));
        Ok(path)
    }
}

/// The name of the first zone that the way goes against, if that has one.
fn barrier<'a>(roadmap: &'a Roadmap, way: &[Segment]) -> Option<&'a str> {
    let [begin, end] = *roadmap.regions()?.unlawful_stretches(way).first()?;
    let point = roadmap.frame() * point_along(way, f64::midpoint(begin, end))?;
    let mut one_way = roadmap
        .zones()
        .iter()
        .filter(|zone| zone.direction.is_some());
    one_way.rfind(|zone| zone.contains(point))?.name.as_deref()
}

fn turned_back(refusal: &PlanError, barrier: Option<&str>) -> PlanError {
    let stop = refusal.failed_via().map_or(Stop::Goal, Stop::Via);
    let barrier = barrier.map(|name| format!("the shortest goes against the zone '{name}'"));
    let message = format!(
        "one-way zones cut {stop} off: the robot fits through, but no way was found that obeys \
         every direction, or breaks one within the wrong_way_distance"
    );
    let error = PlanError::new(PlanErrorKind::NotFound, message);
    error.at(stop).advised(barrier)
}
