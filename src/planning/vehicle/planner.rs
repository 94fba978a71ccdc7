//! Planning for a vehicle, with the memory that its queries reuse.

use super::routes::Routes;
use super::trip::Trip;
use super::validity;
use crate::error::PlanError;
use crate::path::{Footprint, Path, Pose};
use crate::planning::disc::DiscPlanner;
use crate::planning::query::Query;
use crate::roadmap::Roadmap;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::router::Router;
use crate::search::vehicle::{Body, LEAST_CLEARANCE, Pilot, PoseSearch, Steering, Sweeper};

#[derive(Debug, Default)]
pub(in crate::planning) struct VehiclePlanner {
    outfit: Outfit,
    search: PoseSearch,
    reachable: Probe,
}

impl VehiclePlanner {
    /// `previous` comes with the gain that ends its route.
    pub(in crate::planning) fn plan(
        &mut self,
        roadmap: &Roadmap,
        mut router: Router,
        disc: &mut DiscPlanner,
        query: &Query,
        previous: Option<(&Path, f64)>,
    ) -> Result<Path, PlanError> {
        let pilot = self.outfit.pilot(roadmap, query, router.deadline);
        let routes = Routes {
            roadmap,
            query,
            router: router.with_clearance(pilot.girth()),
            disc,
            reachable: &mut self.reachable,
        };
        let mut trip = Trip {
            roadmap,
            query,
            pilot,
            routes,
            search: &mut self.search,
        };
        trip.plan(previous)
    }

    /// The indices at which poses, in the world's frame, do not keep the query's clearance.
    pub(in crate::planning) fn invalid_poses(
        &mut self,
        roadmap: &Roadmap,
        query: &Query,
        poses: &[Pose],
    ) -> Vec<usize> {
        let to_local = roadmap.frame().inverse();
        let poses: Vec<Pose> = poses
            .iter()
            .map(|pose| pose.transformed(&to_local))
            .collect();
        validity::invalid_poses(
            roadmap,
            &mut self
                .outfit
                .pilot(roadmap, query, Deadline::start(None, None)),
            query,
            &poses,
        )
    }
}

#[derive(Debug, Default)]
struct Outfit {
    /// That of the latest query.
    body: Option<(Option<Footprint>, Body)>,
    sweeper: Sweeper,
}

impl Outfit {
    fn pilot<'a>(
        &'a mut self,
        roadmap: &'a Roadmap,
        query: &Query,
        deadline: Deadline<'a>,
    ) -> Pilot<'a> {
        let footprint = &query.vehicle.footprint;
        self.body.take_if(|(known, _)| known != footprint);
        let (_, body) =
            (self.body).get_or_insert_with(|| (footprint.clone(), Body::new(footprint.as_ref())));
        Pilot {
            mesh: roadmap.mesh(),
            regions: roadmap.regions(),
            body,
            steering: Steering::new(&query.vehicle, body, query.clearance),
            clearance: query.clearance.max(LEAST_CLEARANCE),
            deadline,
            sweeper: &mut self.sweeper,
        }
    }
}
