//! The public way to a matrix.

use super::fill::Request;
use super::station::Station;
use super::table::Matrix;
use crate::error::PlanError;
use crate::parallel::cores;
use crate::planning::planner::Planner;
use crate::planning::query::Query;
use crate::roadmap::Roadmap;

impl Matrix {
    /// Measures every trip between the stations, on all cores, as [`Planner::plan`] would with the
    /// `options`. Their own points are not used, and their time limit holds for each trip.
    ///
    /// # Errors
    /// If an option is out of range, there are too many stations, a trip runs out of time, or the
    /// query is cancelled.
    pub fn build(
        roadmap: &Roadmap,
        stations: &[Station],
        options: &Query,
    ) -> Result<Self, PlanError> {
        Self::build_on(roadmap, stations, options, cores(), &|| ())
    }

    /// `on_station` is called about once for each, to show progress.
    pub(crate) fn build_on(
        roadmap: &Roadmap,
        stations: &[Station],
        options: &Query,
        threads: usize,
        on_station: &(dyn Fn() + Sync),
    ) -> Result<Self, PlanError> {
        let request = Request {
            roadmap,
            stations,
            options,
            threads,
            deadline: options.deadline().lifted(),
            on_station,
        };
        request.fill(|| Planner::answering(roadmap))
    }
}
