//! The result.

use crate::error::PlanError;
use crate::path::Path;

/// What the path from each station to each other one measures. Stations are numbered as given.
///
/// ```
/// use cdt_planner::{Map, MapOptions, Matrix, Query, Roadmap};
///
/// let roadmap = Roadmap::build(&Map::load("maps/demo.yaml")?, &MapOptions::default())?;
/// let stations = [[1.5, 2.0], [10.5, 2.0], [-5.0, 2.0]].map(Into::into);
/// let options = Query::new([0.0, 0.0], [0.0, 0.0]).clearance(0.2);
/// let matrix = Matrix::build(&roadmap, &stations, &options)?;
/// assert!(matrix.length(0, 1).is_some_and(|length| length < 9.3));
/// assert!(matrix.length(0, 2).is_none() && matrix.faults()[0].0 == 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrix {
    /// By goal.
    pub(super) columns: Vec<Column>,
    pub(super) faults: Vec<(usize, PlanError)>,
}

/// By start. NaN stands for no path, and a measure that does not apply is empty.
#[derive(Clone, Debug)]
pub(super) struct Column {
    pub(super) lengths: Vec<f64>,
    pub(super) costs: Vec<f64>,
    pub(super) durations: Vec<f64>,
}

impl Column {
    pub(super) fn set(&mut self, from: usize, path: &Path) {
        self.lengths[from] = path.length();
        if let Some(cost) = self.costs.get_mut(from) {
            *cost = path.cost().unwrap_or(path.length());
        }
        if let Some(duration) = self.durations.get_mut(from) {
            *duration = path.duration().unwrap_or(f64::NAN);
        }
    }

    pub(super) fn set_length(&mut self, from: usize, length: f64) {
        self.lengths[from] = length;
        if let Some(cost) = self.costs.get_mut(from) {
            *cost = length;
        }
    }
}

fn entry(values: &[f64], from: usize) -> Option<f64> {
    values.get(from).copied().filter(|value| !value.is_nan())
}

impl Matrix {
    /// The number of stations.
    pub fn size(&self) -> usize {
        self.columns.len()
    }

    /// In metres. `None` where there is no path, or no such station.
    pub fn length(&self, from: usize, to: usize) -> Option<f64> {
        entry(&self.columns.get(to)?.lengths, from)
    }

    /// As [`Path::cost`].
    pub fn cost(&self, from: usize, to: usize) -> Option<f64> {
        entry(&self.columns.get(to)?.costs, from)
    }

    /// As [`Path::duration`].
    pub fn duration(&self, from: usize, to: usize) -> Option<f64> {
        entry(&self.columns.get(to)?.durations, from)
    }

    /// Whether the options have a speed, so that paths have a [`duration`](Self::duration).
    pub fn has_durations(&self) -> bool {
        self.columns
            .iter()
            .any(|column| !column.durations.is_empty())
    }

    /// Whether the roadmap has zones or weights, so that paths have a [`cost`](Self::cost).
    pub fn has_costs(&self) -> bool {
        self.columns.iter().any(|column| !column.costs.is_empty())
    }

    /// The stations at which the robot cannot stand, and why. They spoil no other entry.
    pub fn faults(&self) -> &[(usize, PlanError)] {
        &self.faults
    }
}
