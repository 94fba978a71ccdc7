//! The ways between strokes: what they cost the tour, and their paths.

use std::time::Instant;

use super::neighbours::Neighbours;
use super::query::CoverageQuery;
use super::robot::Robot;
use super::stroke::{Stroke, turned_round};
use super::tour::{Costs, Port};
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::steering::car_words;
use crate::geometry::{Point, distance};
use crate::path::Path;
use crate::planning::{Planner, Query};
use crate::roadmap::Roadmap;
use crate::search::Search;

/// The tour tries to join each end of a stroke to this many others.
const CANDIDATES: usize = 10;
/// What leaving a stroke costs beside the way, as a share of the tool's width.
const SWITCH: f64 = 0.25;
/// What the tour pays for a link that does not exist, in metres.
const NO_WAY: f64 = 1e6;
/// A link that is longer than this many tool widths keeps the preferred clearance.
const TRANSIT: f64 = 6.0;

pub(super) struct Links<'a> {
    job: &'a CoverageQuery,
    robot: Robot,
    planner: Planner,
    began: Instant,
}

impl<'a> Links<'a> {
    pub(super) fn new(roadmap: &Roadmap, job: &'a CoverageQuery) -> Self {
        Self {
            job,
            robot: Robot::of(&job.query),
            planner: Planner::new(roadmap),
            began: Instant::now(),
        }
    }

    /// Fails if the robot cannot stand at its start.
    pub(super) fn check_start(&mut self) -> Result<(), PlanError> {
        let start = Pose::new(
            self.job.query.start,
            self.job.query.start_yaw.unwrap_or(0.0),
        );
        self.plan(None, start).map(drop)
    }

    /// Whether a disc as wide as the robot gets from the start to a point.
    pub(super) fn is_reachable(&mut self, point: Point) -> Result<bool, PlanError> {
        Ok(self.disc_distance(None, point)?.is_some())
    }

    /// The robot's way from a pose, or from its start. `None` if there is none.
    pub(super) fn plan(&mut self, from: Option<Pose>, to: Pose) -> Result<Option<Path>, PlanError> {
        let given = &self.job.query;
        let mut query = (self.query(from.map(|pose| pose.position), to.position))
            .vehicle(given.vehicle.clone())
            .clearance(given.clearance)
            .start_yaw(from.map_or(given.start_yaw, |pose| Some(pose.heading)))
            .goal_yaw(to.heading);
        if distance(query.start, query.goal)
            > TRANSIT * (self.job.tool_width + self.robot.headland())
        {
            query = query.preferred_clearance(given.preferred_clearance);
        }
        found(self.planner.plan(&query), from.is_none())
    }

    fn disc_distance(&mut self, from: Option<Point>, to: Point) -> Result<Option<f64>, PlanError> {
        let mut query = self
            .query(from, to)
            .clearance(self.robot.side)
            .search(Search::Fast);
        let is_outline_at_start = from.is_none() && self.job.query.vehicle.footprint.is_some();
        if is_outline_at_start {
            // The disc may not fit where the outline does.
            query.escape_distance += 4.0 * self.robot.side;
        }
        let path = found(self.planner.plan(&query), from.is_none());
        if path.is_err() && is_outline_at_start {
            self.check_start()?;
        }
        Ok(path?.map(|path| path.length()))
    }

    /// Only the start may escape, and no end may move.
    fn query(&self, from: Option<Point>, to: Point) -> Query {
        let given = &self.job.query;
        let mut query = Query::new(from.unwrap_or(given.start), to);
        query.time_limit =
            (given.time_limit).map(|limit| limit.saturating_sub(self.began.elapsed()));
        query.cancel_flag.clone_from(&given.cancel_flag);
        query.cancel_check.clone_from(&given.cancel_check);
        match from {
            None => query
                .escape_distance(given.escape_distance)
                .escape_depth(given.escape_depth),
            Some(_) => query,
        }
    }
}

/// A refusal ends the job only if it concerns the whole of it.
fn found(answer: Result<Path, PlanError>, is_from_start: bool) -> Result<Option<Path>, PlanError> {
    use PlanErrorKind::{Cancelled, InvalidRequest, StartBlocked, StartOutsideMap, Timeout};
    match answer.as_ref().map_err(PlanError::kind) {
        Ok(_) | Err(Cancelled | Timeout | InvalidRequest) => answer.map(Some),
        Err(StartBlocked | StartOutsideMap) if is_from_start => answer.map(Some),
        Err(_) => Ok(None),
    }
}

/// Whether the robot goes on from one pose to the other without a link.
pub(super) fn are_joined(from: Pose, to: Pose, robot: Robot) -> bool {
    distance(from.position, to.position) < 1e-7
        && (robot.is_disc || wrapped(from.heading - to.heading).abs() < 1e-7)
}

/// The start and the strokes as the items of a tour.
pub(super) struct Tour<'a, 'b> {
    links: &'a mut Links<'b>,
    strokes: &'a [Stroke],
    /// The pose in which the robot enters by each port. It leaves by it facing the other way.
    entries: Vec<Pose>,
    neighbours: Neighbours,
    has_one_way_zones: bool,
}

impl<'a, 'b> Tour<'a, 'b> {
    pub(super) fn new(roadmap: &Roadmap, links: &'a mut Links<'b>, strokes: &'a [Stroke]) -> Self {
        let query = &links.job.query;
        let start = turned_round(Pose::new(query.start, query.start_yaw.unwrap_or(0.0)));
        let ends = strokes.iter().flat_map(Stroke::entries);
        let entries = Vec::from_iter([start; 2].into_iter().chain(ends));
        Self {
            neighbours: Neighbours::new(entries.iter().map(|pose| pose.position).collect()),
            has_one_way_zones: roadmap.zones().iter().any(|zone| zone.direction.is_some()),
            links,
            strokes,
            entries,
        }
    }
}

impl Costs for Tour<'_, '_> {
    fn items(&self) -> usize {
        self.strokes.len() + 1
    }

    fn is_symmetric(&self) -> bool {
        !self.has_one_way_zones
    }

    fn is_reversible(&self, item: usize) -> bool {
        self.strokes[item - 1].is_reversible
    }

    /// A car turns most easily into the rows that lie a turning circle to either side.
    fn candidates(&self, port: Port) -> Vec<Port> {
        let (pose, circle) = (self.entries[port], 2.0 * self.links.robot.turning_radius);
        let mut found = self.neighbours.nearest(pose.position, CANDIDATES);
        for aside in [circle, -circle].into_iter().filter(|&aside| aside != 0.0) {
            found.extend(
                self.neighbours
                    .nearest(pose.carry(Point::new(0.0, aside)), CANDIDATES / 2),
            );
        }
        found
    }

    /// The cost without obstacles.
    fn bound(&self, exit: Port, entry: Port) -> f64 {
        let (from, to) = (turned_round(self.entries[exit]), self.entries[entry]);
        let (job, robot) = (self.links.job, self.links.robot);
        if are_joined(from, to, robot) {
            return 0.0;
        }
        let mut length = distance(from.position, to.position);
        let is_yaw_free = exit.min(entry) < 2 && job.query.start_yaw.is_none();
        if robot.is_car() && !is_yaw_free {
            let penalty = job.query.vehicle.reverse_penalty;
            let price = |travel: f64| {
                if travel < 0.0 {
                    -penalty * travel
                } else {
                    travel
                }
            };
            length = f64::INFINITY;
            car_words(
                [from, to],
                robot.turning_radius,
                robot.reverses,
                &mut |word| {
                    length = length.min(word.iter().map(|piece| price(piece.travel)).sum());
                },
            );
        }
        length + robot.swing + SWITCH * job.tool_width
    }

    /// Adds the detour of a disc as wide as the robot, which is far quicker to plan than a vehicle's.
    fn cost(&mut self, exit: Port, entry: Port) -> Result<f64, PlanError> {
        let [from, to] = [exit, entry].map(|port| self.entries[port].position);
        let (bound, direct) = (self.bound(exit, entry), distance(from, to));
        if direct < 1e-7 {
            return Ok(bound);
        }
        let way = self.links.disc_distance((exit > 1).then_some(from), to)?;
        Ok(way.map_or(NO_WAY, |length| bound + (length - direct).max(0.0)))
    }
}
