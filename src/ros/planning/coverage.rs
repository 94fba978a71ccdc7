//! A request for coverage, whichever service or action it came from, and its answer.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use r2r::cdt_planner::srv::PlanCoverage;
use r2r::std_msgs::msg::Header;

use super::backlog::Charge;
use super::dispatcher::Planning;
use super::places::Locator;
use super::request::{Request, Start};
use crate::coverage::{Coverage, CoverageQuery};
use crate::geometry::Point;
use crate::geometry::keyhole::single_ring;
use crate::map::Obstacle;
use crate::navigator::options::{Options, Value};
use crate::navigator::{Failure, PlannerPool, Snapshot};
use crate::path::Pose;
use crate::ros::convert;

/// A job that takes long says this often how far it has got.
const REPORT_PERIOD: Duration = Duration::from_secs(2);

pub(crate) struct Covered {
    pub(crate) header: Header,
    pub(crate) coverage: Coverage,
    pub(crate) poses: Vec<Pose>,
    /// The ranges of the poses along which the tool is on.
    pub(crate) working: Vec<RangeInclusive<usize>>,
    /// A ring for each patch that is left.
    pub(crate) uncovered: Vec<Vec<Point>>,
    pub(crate) planning_time: Duration,
    _charge: Option<Charge>,
}

/// What the polygons inside a request's area stand for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holes {
    /// The tool leaves them out, and links may cross them.
    Unworked,
    #[cfg(feature = "opennav")]
    Obstacles,
}

pub(crate) async fn cover(
    planning: &Planning,
    mut request: PlanCoverage::Request,
    holes: Holes,
    cancel: Arc<AtomicBool>,
) -> Result<Arc<Covered>, Failure> {
    let (arrival, _place) = (Instant::now(), planning.join_queue()?);
    let options = options_for(planning, &request)?;
    let deadline = arrival + options.node.max_coverage_time;
    let ignored = request.ignore_layers.clone();
    planning.inputs.catch_up(&ignored, deadline).await?;
    let frame = planning.inputs.usable(&ignored)?.frame.clone();
    let locator = Locator::new(&planning.shared, &frame).until(deadline);

    let area = &mut request.area;
    let of_obstacles = area
        .obstacles
        .iter_mut()
        .flat_map(|shape| &mut shape.points);
    let points = area.boundary.iter_mut().chain(of_obstacles);
    (locator.place_all(&area.header, points).await).map_err(|failure| failure.of("the area"))?;
    for track in &mut request.done {
        let points = track.poses.iter_mut().map(|pose| &mut pose.pose.position);
        (locator.place_all(&track.header, points).await).map_err(|failure| failure.of("done"))?;
    }
    let start = match request.from_robot {
        true => Start::Robot,
        false => Start::At(request.start.clone()),
    };
    let start = locator.start(&start).await?;
    let query = (options.query(start.position, start.position))
        .start_yaw(start.yaw)
        .cancel_flag(cancel);

    let header = convert::header(&frame, planning.shared.clock.now());
    let plan = move |_: &PlannerPool, snapshot: &Snapshot| {
        let began = Instant::now();
        let query = query.time_limit(deadline.saturating_duration_since(began));
        let job = CoverageQuery::new(query, options.node.tool_width);
        let (job, obstacles) = job_and_obstacles(job, &request, holes).map_err(Failure::invalid)?;
        let roadmap = snapshot.roadmap_with(&obstacles, &request.ignore_layers)?;
        let job = job.overlap(options.node.tool_overlap);
        let coverage = Coverage::plan_with_progress(&roadmap, &job, &mut reporter())?;
        let (poses, working) = coverage.poses(options.driving.pose_spacing)?;
        Ok::<_, Failure>(Covered {
            uncovered: coverage
                .uncovered()
                .iter()
                .map(|patch| single_ring(patch))
                .collect(),
            planning_time: began.elapsed(),
            _charge: None,
            header,
            coverage,
            poses,
            working,
        })
    };
    let covered = planning
        .on_thread(&frame, &ignored, deadline, plan)
        .await??;
    let covered = Arc::new(Covered {
        _charge: planning.backlog.charge(covered.poses.len(), &frame)?,
        ..covered
    });
    Ok(covered)
}

fn options_for(planning: &Planning, request: &PlanCoverage::Request) -> Result<Options, Failure> {
    let of_robot = Request {
        profile: request.profile.clone(),
        clearance: convert::given(request.clearance),
        ..Request::default()
    };
    let mut options = of_robot.options(&planning.shared.settings())?;
    for (name, value) in [
        ("tool_width", request.tool_width),
        ("tool_overlap", request.tool_overlap),
    ] {
        if let Some(value) = convert::given(value) {
            (options.set(name, &Value::Real(value))).map_err(Failure::invalid)?;
        }
    }
    match options.node.tool_width {
        0.0 => Err(Failure::invalid(
            "tool_width is 0: set it in the request or as a parameter",
        )),
        _ => Ok(options),
    }
}

/// The request's points are in the map's frame.
fn job_and_obstacles(
    mut job: CoverageQuery,
    request: &PlanCoverage::Request,
    holes: Holes,
) -> Result<(CoverageQuery, Vec<Obstacle>), String> {
    let mut obstacles = convert::obstacles(&request.obstacles)?;
    if !request.area.boundary.is_empty() || !request.area.obstacles.is_empty() {
        let area =
            convert::polygon_map(&request.area).map_err(|cause| format!("the area: {cause}"))?;
        if holes != Holes::Unworked {
            obstacles.extend_from_slice(&area.obstacles);
        }
        job = job.area(area);
    }
    for track in &request.done {
        job = job.done(
            track
                .poses
                .iter()
                .map(|pose| convert::position(&pose.pose.position).xy()),
        );
    }
    Ok((
        job.angle(request.use_angle.then_some(request.angle)),
        obstacles,
    ))
}

fn reporter() -> impl FnMut(f64) {
    let mut last = Instant::now();
    move |share| {
        if last.elapsed() >= REPORT_PERIOD {
            tracing::info!("Planning coverage: {:.0}%", 100.0 * share);
            last = Instant::now();
        }
    }
}
