//! Fills a matrix: from the tangent graph where that gives a query's answer, and else by queries.

use super::station::Station;
use super::table::{Column, Matrix};
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::Point;
use crate::parallel::try_map;
use crate::path::Path;
use crate::planning::driving::Driving;
use crate::planning::lanes::KeepSide;
use crate::planning::query::Query;
use crate::roadmap::{Roadmap, TangentGraph};
use crate::search::Search;
use crate::search::deadline::Deadline;
use crate::search::graph::lengths_between;
use crate::search::probe::Probe;
use crate::search::space::ConfigSpace;

pub(crate) struct Request<'a> {
    pub(crate) roadmap: &'a Roadmap,
    pub(crate) stations: &'a [Station],
    pub(crate) options: &'a Query,
    pub(crate) threads: usize,
    /// For the whole matrix.
    pub(crate) deadline: Deadline<'a>,
    pub(crate) on_station: &'a (dyn Fn() + Sync),
}

/// The lengths between those stations at which the disc fits.
struct ShortestLengths {
    /// By station, its row.
    rows_of: Vec<Option<usize>>,
    rows: Vec<Vec<f64>>,
}

impl ShortestLengths {
    fn between(&self, from: usize, to: usize) -> Option<f64> {
        let (a, b) = (self.rows_of[from]?, self.rows_of[to]?);
        Some(match a.abs_diff(b) {
            0 => 0.0,
            apart => self.rows[a.min(b)][apart - 1],
        })
    }
}

impl Request<'_> {
    /// `planner` makes one thread's function that answers a query.
    pub(crate) fn fill<P>(&self, planner: impl Fn() -> P + Sync) -> Result<Matrix, PlanError>
    where
        P: FnMut(&Query) -> Result<Path, PlanError>,
    {
        let count = self.stations.len();
        Station::check_count(count)?;
        let origin = Point::origin().into();
        self.options.between(origin, origin).validate()?;

        let stays = try_map(count, self.threads, &planner, |plan, station| {
            self.ask(plan, station, station).map(Result::err)
        })?;
        let is_large = TangentGraph::pays_for(self.roadmap, count * count);
        let shortest = match is_large && self.is_shortest_only() {
            true => self.shortest_lengths()?,
            false => None,
        };
        if is_large && shortest.is_none() {
            self.roadmap.build_index();
        }
        // By goal, so that each planner's heuristic cache serves a whole column.
        let columns = try_map(count, self.threads, &planner, |plan, to| {
            self.column(plan, to, &stays, shortest.as_ref())
        })?;
        let faults = stays.into_iter().enumerate();
        let faults = faults
            .filter_map(|(station, fault)| Some((station, fault?)))
            .collect();
        Ok(Matrix { columns, faults })
    }

    /// Whether a trip between two points at which the disc fits is just the shortest path.
    fn is_shortest_only(&self) -> bool {
        // Every field is named, so that a new option cannot be overlooked here.
        let Query {
            vehicle,
            clearance,
            search,
            preferred_clearance,
            driving,
            start: _,
            goal: _,
            via: _,
            reorder_via: _,
            start_yaw: _,
            goal_yaw: _,
            margin_detour: _,
            tolerance: _,
            via_tolerance: _,
            yaw_tolerance: _,
            escape_distance: _,
            escape_depth: _,
            time_limit: _,
            cancel_flag: _,
            cancel_check: _,
        } = self.options;
        let Driving {
            preferred_turning_radius,
            keep_side,
            limits,
            wrong_way_distance: _,
        } = driving;
        vehicle.is_disc()
            && *preferred_turning_radius == 0.0
            && *keep_side == KeepSide::None
            && limits.speed == 0.0
            && *search == Search::Shortest
            && preferred_clearance <= clearance
            && self.roadmap.regions().is_none()
    }

    /// `None` if the tangent graph would be too large.
    fn shortest_lengths(&self) -> Result<Option<ShortestLengths>, PlanError> {
        let Self {
            roadmap,
            threads,
            deadline,
            ..
        } = self;
        let space = ConfigSpace::new(
            roadmap.mesh(),
            roadmap.context().extent,
            self.options.clearance,
        );
        let (mut probe, mut points) = (Probe::default(), Vec::new());
        let row_of = |station: &Station| {
            let local = roadmap.frame().inverse_transform_point(&station.position);
            points.push(probe.room_at(&space, local)?);
            Some(points.len() - 1)
        };
        let rows_of = self.stations.iter().map(row_of).collect();
        match lengths_between(&space, &points, *threads, deadline, self.on_station) {
            Err(error) if error.kind() == PlanErrorKind::NotFound => Ok(None),
            rows => Ok(Some(ShortestLengths {
                rows_of,
                rows: rows?,
            })),
        }
    }

    /// `stays` has, by station, the refusal of a trip from there to itself.
    fn column(
        &self,
        plan: &mut impl FnMut(&Query) -> Result<Path, PlanError>,
        to: usize,
        stays: &[Option<PlanError>],
        shortest: Option<&ShortestLengths>,
    ) -> Result<Column, PlanError> {
        use PlanErrorKind::{
            GoalBlocked, GoalOutsideMap, InvalidRequest, StartBlocked, StartOutsideMap,
        };
        let (count, may_move) = (stays.len(), self.options.tolerance > 0.0);
        let mut column = Column {
            lengths: vec![f64::NAN; count],
            costs: vec![f64::NAN; count * usize::from(self.roadmap.has_costs())],
            durations: vec![f64::NAN; count * usize::from(self.options.driving.limits.speed > 0.0)],
        };
        let is_stuck = |from: usize| {
            let kind = stays[from].as_ref().map(PlanError::kind);
            matches!(kind, Some(StartBlocked | StartOutsideMap | InvalidRequest))
        };
        for from in (0..count).filter(|&from| !is_stuck(from)) {
            match shortest.and_then(|lengths| lengths.between(from, to)) {
                Some(length) if length.is_finite() => column.set_length(from, length),
                Some(_) if !may_move => {}
                _ => match self.ask(plan, from, to)?.map_err(|refusal| refusal.kind()) {
                    Ok(path) => column.set(from, &path),
                    // No other start would fare better.
                    Err(GoalBlocked | GoalOutsideMap | InvalidRequest) if !may_move => break,
                    Err(_) => {}
                },
            }
        }
        if shortest.is_none() {
            (self.on_station)();
        }
        Ok(column)
    }

    /// The outer error ends the whole matrix, in which a gap would read as no path.
    fn ask(
        &self,
        plan: &mut impl FnMut(&Query) -> Result<Path, PlanError>,
        from: usize,
        to: usize,
    ) -> Result<Result<Path, PlanError>, PlanError> {
        self.deadline.check()?;
        match plan(&self.options.between(self.stations[from], self.stations[to])) {
            Err(error)
                if matches!(
                    error.kind(),
                    PlanErrorKind::Timeout | PlanErrorKind::Cancelled
                ) =>
            {
                Err(error)
            }
            answer => Ok(answer),
        }
    }
}
