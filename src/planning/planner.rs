//! The public face of planning.

use super::disc::DiscPlanner;
use super::ends::escape::Leeway;
use super::order::Reordered;
use super::partial::with_partial_path;
use super::previous::Previous;
use super::query::Query;
use super::timing::timing;
use super::vehicle::VehiclePlanner;
use crate::error::PlanError;
use crate::geometry::Point;
use crate::path::{Path, Pose};
use crate::roadmap::{Roadmap, TangentGraph};
use crate::search::deadline::Deadline;
use crate::search::router::{Router, Scratch};

/// Answers queries on a roadmap. It keeps its working memory between them, so make one for each
/// thread and reuse it.
#[derive(Debug)]
pub struct Planner {
    roadmap: Roadmap,
    scratch: Scratch,
    disc: DiscPlanner,
    vehicle: VehiclePlanner,
}

impl Planner {
    /// A planner that shares the roadmap.
    pub fn new(roadmap: &Roadmap) -> Self {
        Self {
            roadmap: roadmap.clone(),
            scratch: Scratch::default(),
            disc: DiscPlanner::default(),
            vehicle: VehiclePlanner::default(),
        }
    }

    /// Moves to another roadmap, or a newer state of the same one, keeping the working memory.
    pub fn set_roadmap(&mut self, roadmap: &Roadmap) {
        self.roadmap = roadmap.clone();
    }

    /// Uses the graph for searches at its clearance on its roadmap. Other queries are answered as
    /// before. `None` lets go of it.
    pub fn set_tangent_graph(&mut self, graph: Option<&TangentGraph>) {
        self.scratch.graph = graph.map(TangentGraph::shared);
    }

    /// Finds the path that the query asks for.
    ///
    /// # Errors
    /// When there is none, with the cause.
    pub fn plan(&mut self, query: &Query) -> Result<Path, PlanError> {
        self.answer(query, None)
    }

    /// Like [`plan`](Self::plan), but keeps the way round the obstacles of a `previous` path to the
    /// same goal while that way is open, unless another is shorter by the share `gain` (0 to 1).
    ///
    /// # Errors
    /// As [`plan`](Self::plan), and when `gain` is out of range.
    pub fn replan(&mut self, query: &Query, previous: &Path, gain: f64) -> Result<Path, PlanError> {
        if !(0.0..=1.0).contains(&gain) {
            return Err(PlanError::invalid(format!(
                "route_switch_gain must be from 0 to 1, not {gain}"
            )));
        }
        self.answer(
            query,
            (gain > 0.0).then_some(Previous {
                path: previous,
                gain,
            }),
        )
    }

    /// The indices at which a polyline no longer keeps the clearance; none if it is valid. It may be
    /// a millimetre short, as a sampled path is, and may begin with an escape of `escape_distance`.
    /// With a length that is negative or not finite, no point is valid.
    pub fn invalid_points(
        &mut self,
        points: &[Point],
        clearance: f64,
        escape_distance: f64,
    ) -> Vec<usize> {
        let leeway = Leeway {
            distance: escape_distance,
            depth: 0.0,
        };
        self.invalid_for_disc(points, clearance, leeway)
    }

    /// Like [`invalid_points`](Self::invalid_points), for the query's vehicle and with its clearance
    /// and escape. An outline is swept from each pose to the next. The query's points are not used.
    pub fn invalid_poses(&mut self, poses: &[Pose], query: &Query) -> Vec<usize> {
        if query.vehicle.footprint.is_some() {
            if query.validate().is_err() {
                return (0..poses.len()).collect();
            }
            return self.vehicle.invalid_poses(&self.roadmap, query, poses);
        }
        let points: Vec<Point> = poses.iter().map(|pose| pose.position).collect();
        self.invalid_for_disc(&points, query.clearance, Leeway::of(query))
    }

    /// A new planner, as a function.
    pub(super) fn answering(
        roadmap: &Roadmap,
    ) -> impl FnMut(&Query) -> Result<Path, PlanError> + use<> {
        let mut planner = Self::new(roadmap);
        move |query| planner.plan(query)
    }

    fn invalid_for_disc(&mut self, points: &[Point], clearance: f64, leeway: Leeway) -> Vec<usize> {
        let is_length = |length: &f64| length.is_finite() && *length >= 0.0;
        if ![clearance, leeway.distance, leeway.depth]
            .iter()
            .all(is_length)
        {
            return (0..points.len()).collect();
        }
        let (context, deadline) = (self.roadmap.context(), Deadline::start(None, None));
        let router = Router::new(context, clearance, deadline, &mut self.scratch);
        (self.disc).invalid_points(&self.roadmap, router, points, leeway)
    }

    fn answer(&mut self, query: &Query, previous: Option<Previous>) -> Result<Path, PlanError> {
        query.validate()?;
        if query.reorder_via {
            let reordered =
                Reordered::new(&self.roadmap, query, || Self::answering(&self.roadmap))?;
            let answer = self.answer(&reordered.query, previous);
            return reordered.restore(answer);
        }
        let deadline = query.deadline();
        let mut path = self.route(query, previous, deadline).map_err(|refusal| {
            with_partial_path(refusal, query, |shorter| {
                self.route(shorter, None, deadline)
            })
        })?;
        let limits = query.driving.limits;
        if limits.speed > 0.0 {
            path.timing = Some(Box::new(timing(&path, limits, self.roadmap.zones())));
        }
        Ok(path)
    }

    fn route(
        &mut self,
        query: &Query,
        previous: Option<Previous>,
        deadline: Deadline,
    ) -> Result<Path, PlanError> {
        let roadmap = &self.roadmap;
        let router = Router::new(
            roadmap.context(),
            query.clearance,
            deadline,
            &mut self.scratch,
        );
        match query.vehicle.is_disc() {
            true => self.disc.plan(roadmap, router, query, previous),
            false => (self.vehicle).plan(roadmap, router, &mut self.disc, query, previous),
        }
    }
}
