//! `~/compute_coverage_path`, the action of opennav_coverage.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use r2r::cdt_planner::msg::{Obstacle, PolygonMap};
use r2r::cdt_planner::srv::PlanCoverage;
use r2r::geometry_msgs::msg::Point32;
use r2r::opennav_coverage_msgs::action::ComputeCoveragePath;
use r2r::opennav_coverage_msgs::msg::{Coordinates, PathComponents, Swath};

use super::action_server::{self, Action, Outcome, Worked};
use crate::geometry::pose::wrapped;
use crate::geometry::{Point, distance};
use crate::navigator::Fault;
use crate::ros::convert;
use crate::ros::coverage::Coverer;
use crate::ros::endpoints::Endpoints;
use crate::ros::planning::{Covered, Holes, Planning};

const INTERNAL_ERROR: u16 = 801;
const INVALID_MODE_SET: u16 = 802;
const INVALID_REQUEST: u16 = 803;

pub(crate) fn serve(
    endpoints: &mut Endpoints,
    planning: &Arc<Planning>,
    coverer: Arc<Coverer>,
) -> r2r::Result<()> {
    action_server::serve::<ComputeCoveragePath::Action>(
        endpoints,
        "~/compute_coverage_path",
        planning,
        coverer,
    )
}

impl Action for ComputeCoveragePath::Action {
    type Worker = Coverer;

    async fn work(
        coverer: Arc<Coverer>,
        goal: Self::Goal,
        cancel: Arc<AtomicBool>,
    ) -> Worked<Self> {
        let aborted = |error_code: u16, cause: &str| {
            let outcome: Outcome<Self> = Arc::new(move || ComputeCoveragePath::Result {
                error_code,
                ..Default::default()
            });
            (convert::text(cause), outcome)
        };
        let request = request(&goal).map_err(|(code, cause)| aborted(code, cause))?;
        let covered = coverer.cover(request, Holes::Obstacles, cancel).await;
        let covered = covered.map_err(|failure| match failure.fault {
            Fault::Internal | Fault::Overloaded => aborted(INTERNAL_ERROR, &failure.message),
            _ => aborted(INVALID_REQUEST, &failure.message),
        })?;
        Ok(Arc::new(move || ComputeCoveragePath::Result {
            nav_path: convert::path_message(&covered.header, &covered.poses),
            coverage_path: components(&covered),
            planning_time: convert::duration(covered.planning_time),
            ..Default::default()
        }))
    }
}

/// Modes that only say how to plan are passed over. Those that say what to cover are refused.
fn request(goal: &ComputeCoveragePath::Goal) -> Result<PlanCoverage::Request, (u16, &'static str)> {
    if goal.use_gml_file {
        return Err((
            INVALID_REQUEST,
            "a GML file cannot be read; give the field as polygons",
        ));
    }
    if !goal.row_swath_mode.skip_ids.is_empty()
        || goal.route_mode.mode.eq_ignore_ascii_case("custom")
    {
        return Err((
            INVALID_MODE_SET,
            "swaths have no numbers to skip or to order by",
        ));
    }
    let ring = |ring: &Coordinates| {
        let corners = ring.coordinates.iter();
        let points = corners.map(|at| Point::from([at.axis1, at.axis2].map(convert::widened)));
        Vec::from_iter(points.map(convert::point_message))
    };
    let field = goal
        .polygons
        .split_first()
        .filter(|(outer, _)| !outer.coordinates.is_empty());
    let (outer, voids) = field.ok_or((INVALID_REQUEST, "the goal has no field"))?;
    let void = |void| Obstacle {
        kind: Obstacle::POLYGON as u8,
        points: ring(void),
    };
    Ok(PlanCoverage::Request {
        from_robot: true,
        clearance: -1.0,
        tool_width: -1.0,
        tool_overlap: -1.0,
        use_angle: goal.swath_mode.mode.eq_ignore_ascii_case("set_angle"),
        angle: goal.swath_mode.best_angle.into(),
        area: PolygonMap {
            header: convert::header(&goal.frame_id, Duration::ZERO),
            boundary: ring(outer),
            obstacles: voids.iter().map(void).collect(),
        },
        ..Default::default()
    })
}

/// A swath is a straight stretch with the tool on. A turn is all that lies between two swaths.
fn components(
    Covered {
        header,
        poses,
        working,
        coverage,
        ..
    }: &Covered,
) -> PathComponents {
    let mut swaths: Vec<[usize; 2]> = Vec::new();
    for range in working {
        let mut first = *range.start();
        let is_straight =
            |a: &crate::Pose, b: &crate::Pose| wrapped(a.heading - b.heading).abs() < 1e-6;
        for run in poses[range.clone()].chunk_by(is_straight) {
            let last = first + run.len() - 1;
            if distance(poses[first].position, poses[last].position) >= coverage.tool_width {
                swaths.push([first, last]);
            }
            first = last + 1;
        }
    }
    let point = |index: usize| Point32 {
        x: poses[index].position.x as f32,
        y: poses[index].position.y as f32,
        z: 0.0,
    };
    let turn = |pair: &[[usize; 2]]| convert::path_message(header, &poses[pair[0][1]..=pair[1][0]]);
    PathComponents {
        header: header.clone(),
        turns: swaths.windows(2).map(turn).collect(),
        swaths: (swaths.iter().map(|&[first, last]| Swath {
            start: point(first),
            end: point(last),
        }))
        .collect(),
        contains_turns: true,
        swaths_ordered: true,
    }
}
