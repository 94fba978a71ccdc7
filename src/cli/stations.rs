//! `--points`, as the stations of a matrix or a graph.

use std::path::Path;

use super::answer::message;
use super::failure::Failure;
use super::flags::Flags;
use super::position::check_metres;
use crate::error::PlanError;
use crate::map::formats::points_file;
use crate::map::{Files, text};
use crate::planning::Station;

/// One for each row. A bad row keeps its place, at a position that no query accepts.
#[derive(Default)]
pub(super) struct Stations {
    pub(super) names: Vec<String>,
    pub(super) stations: Vec<Station>,
    /// By row, why it could not be read.
    unreadable: Vec<Option<String>>,
}

impl Stations {
    pub(super) fn read(file: &Path, flags: &Flags, files: &mut Files) -> Result<Self, Failure> {
        let mut all = Self::default();
        for row in points_file::read(file, !flags.pattern().vehicle.is_disc(), files)? {
            let end = row.end.and_then(|end| {
                let checked = check_metres(end.point, &flags.options.world.load);
                checked.map(|()| end).map_err(|error| error.to_string())
            });
            all.names.push(row.name);
            all.stations.push(match &end {
                Ok(end) => Station {
                    position: end.point,
                    yaw: end.yaw,
                },
                Err(_) => [f64::NAN; 2].into(),
            });
            all.unreadable.push(end.err());
        }
        Station::check_count(all.names.len())?;
        Ok(all)
    }

    /// Names each fault on stderr, and returns its row and its message.
    pub(super) fn report(&self, faults: &[(usize, PlanError)]) -> Vec<(usize, String)> {
        let describe = |(row, error): &(usize, PlanError)| {
            let cause = self.unreadable[*row]
                .clone()
                .unwrap_or_else(|| message(error));
            tracing::warn!("point {}: {cause}", text::quoted(&self.names[*row]));
            (*row, cause)
        };
        faults.iter().map(describe).collect()
    }
}
