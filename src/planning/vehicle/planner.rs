//! Planning for a vehicle, with the memory that its queries reuse.

use super::disc_routes::DiscRoutes;
use super::shunting::lawfully_if_possible;
use super::trip::TripPlanner;
use super::validity;
use crate::error::PlanError;
use crate::path::{Footprint, Path, Pose};
use crate::planning::disc::DiscPlanner;
use crate::planning::previous::Previous;
use crate::planning::query::Query;
use crate::roadmap::Roadmap;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::router::Router;
use crate::search::vehicle::{Body, LEAST_CLEARANCE, PoseSearch, Steering, Sweeper, VehicleModel};

#[derive(Debug, Default)]
pub(in crate::planning) struct VehiclePlanner {
    body_cache: BodyCache,
    search: PoseSearch,
    reachable: Probe,
}

impl VehiclePlanner {
    pub(in crate::planning) fn plan(
        &mut self,
        roadmap: &Roadmap,
        mut router: Router,
        disc: &mut DiscPlanner,
        query: &Query,
        previous: Option<Previous>,
    ) -> Result<Path, PlanError> {
        lawfully_if_possible(roadmap, query, router.deadline, |shunting, deadline| {
            router.deadline = deadline;
            let model = VehicleModel {
                shunting,
                ..self.body_cache.model(roadmap, query, deadline)
            };
            let routes = DiscRoutes {
                roadmap,
                query,
                router: router.with_clearance(model.disc_radius()),
                disc,
                reachable: &mut self.reachable,
            };
            let mut trip = TripPlanner {
                roadmap,
                query,
                model,
                routes,
                search: &mut self.search,
                notice: None,
            };
            trip.plan(previous)
        })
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
                .body_cache
                .model(roadmap, query, Deadline::start(None, None)),
            query,
            &poses,
        )
    }
}

#[derive(Debug, Default)]
struct BodyCache {
    /// The latest query's footprint, and the body that was derived from it.
    body: Option<(Option<Footprint>, Body)>,
    sweeper: Sweeper,
}

impl BodyCache {
    fn model<'a>(
        &'a mut self,
        roadmap: &'a Roadmap,
        query: &Query,
        deadline: Deadline<'a>,
    ) -> VehicleModel<'a> {
        let footprint = &query.vehicle.footprint;
        self.body.take_if(|(known, _)| known != footprint);
        let (_, body) =
            (self.body).get_or_insert_with(|| (footprint.clone(), Body::new(footprint.as_ref())));
        VehicleModel {
            mesh: roadmap.mesh(),
            regions: roadmap.regions(),
            shunting: None,
            body,
            steering: Steering::new(&query.vehicle, body, query.clearance),
            clearance: query.clearance.max(LEAST_CLEARANCE),
            deadline,
            sweeper: &mut self.sweeper,
        }
    }
}
