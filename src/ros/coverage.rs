//! `~/plan_coverage`, and its latest answer on `~/coverage` for RViz.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use r2r::cdt_planner::msg::Obstacle;
use r2r::cdt_planner::srv::PlanCoverage;
use r2r::visualization_msgs::msg::MarkerArray;
use tokio::task::spawn_blocking;

use super::endpoints::{Endpoints, Output, latched};
use super::planning::{self, Covered, Holes, Planning};
use super::{convert, display, services};
use crate::navigator::Failure;
use crate::render::markers;

pub(super) type Outcome = Result<Arc<Covered>, Failure>;

pub(super) struct Coverer {
    planning: Arc<Planning>,
    topic: Output<MarkerArray>,
}

impl Coverer {
    pub(super) async fn cover(
        self: Arc<Self>,
        request: PlanCoverage::Request,
        holes: Holes,
        cancel: Arc<AtomicBool>,
    ) -> Outcome {
        let covered = planning::cover(&self.planning, request, holes, cancel).await?;
        let shown = covered.clone();
        spawn_blocking(move || {
            let update = markers::of_coverage(&shown.coverage, &shown.uncovered);
            self.topic
                .publish(&display::marker_array(&update, &shown.header));
        });
        Ok(covered)
    }
}

pub(super) fn serve(
    endpoints: &mut Endpoints,
    planning: &Arc<Planning>,
) -> r2r::Result<Arc<Coverer>> {
    let coverer = Arc::new(Coverer {
        planning: planning.clone(),
        topic: endpoints.publisher("~/coverage", latched(1))?,
    });
    let shared = coverer.clone();
    endpoints.serve::<PlanCoverage::Service>("~/plan_coverage", move |request, reply| {
        let outcome = shared
            .clone()
            .cover(request, Holes::Unworked, Arc::default());
        tokio::spawn(async move {
            let outcome = outcome.await;
            reply.send_with(move || response(&outcome));
        });
    })?;
    Ok(coverer)
}

fn response(outcome: &Outcome) -> PlanCoverage::Response {
    let covered = match outcome {
        Ok(covered) => covered,
        Err(failure) => {
            return PlanCoverage::Response {
                status: services::status(failure.fault),
                message: convert::text(&failure.message),
                ..Default::default()
            };
        }
    };
    let patch = |ring: &Vec<_>| Obstacle {
        kind: Obstacle::POLYGON as u8,
        points: ring.iter().copied().map(convert::point_message).collect(),
    };
    let (coverage, ranges) = (&covered.coverage, covered.working.iter());
    PlanCoverage::Response {
        path: convert::path_message(&covered.header, &covered.poses),
        length: coverage.path().length(),
        working_first: ranges.clone().map(|range| *range.start() as u32).collect(),
        working_last: ranges.map(|range| *range.end() as u32).collect(),
        covered: coverage.covered(),
        floor_area: coverage.floor_area(),
        unreachable_area: coverage.unreachable_area(),
        uncovered: covered.uncovered.iter().map(patch).collect(),
        planning_time: convert::duration(covered.planning_time),
        ..Default::default()
    }
}
