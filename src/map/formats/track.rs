//! The CSV file of a track that a robot has driven.

use std::path::Path;

use super::table::{self, Cells, Schema};
use super::{Files, LoadOptions};
use crate::geometry::Point;
use crate::map::MapError;

const COLUMNS: Schema = Schema {
    columns: &[("x", "m"), ("y", "m")],
    required: 2,
};

/// A bad row refuses the file: joining its neighbours would claim floor that was not passed.
pub(crate) fn read(
    path: &Path,
    options: &LoadOptions,
    files: &mut Files,
) -> Result<Vec<Point>, MapError> {
    let datum = options.projection();
    let point = |cells: &Cells| Ok(Point::new(cells.number(0)?, cells.number(1)?));
    let rows = (files.text(path)).and_then(|text| table::read(&text, COLUMNS, point));
    let track = rows.and_then(|table| {
        table
            .rows
            .into_iter()
            .collect::<Result<Vec<_>, _>>()
            .map_err(MapError::new)
    });
    let in_metres = |track: Vec<Point>| match datum {
        Some(datum)
            if !track.is_empty() && track.iter().all(|&point| datum.takes_for_degrees(point)) =>
        {
            Err(MapError::new(
                "the points look like degrees, but a track is in metres",
            ))
        }
        _ => Ok(track),
    };
    track
        .and_then(in_metres)
        .map_err(|error| error.within(path.display()))
}
