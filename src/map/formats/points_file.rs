//! The CSV file of `--points`.

use std::path::Path;

use super::query_file::End;
use super::table::{self, Cells, Schema};
use crate::geometry::Point;
use crate::map::{Files, MapError};

const WITH_YAW: Schema = Schema {
    columns: &[("x", "m"), ("y", "m"), ("yaw", "rad")],
    required: 2,
};
/// A yaw that is not needed is not read, so that it cannot spoil a row.
const WITHOUT_YAW: Schema = Schema {
    columns: WITH_YAW.columns.split_at(2).0,
    required: 2,
};

pub(crate) struct NamedPoint {
    /// Its `name` or `id`, or else its number among the rows, from 0.
    pub(crate) name: String,
    /// Or why the row is no point.
    pub(crate) end: Result<End, String>,
}

/// The rows of a file in order, or of standard input for `-`.
pub(crate) fn read(
    path: &Path,
    needs_yaw: bool,
    files: &mut Files,
) -> Result<Vec<NamedPoint>, MapError> {
    let schema = if needs_yaw { WITH_YAW } else { WITHOUT_YAW };
    let (file, text) = files.text_or_stdin(path);
    let table = text.and_then(|text| table::read(&text, schema, end));
    let table = table.map_err(|error| error.within(&file))?;
    let rows = table.labels.into_iter().zip(table.rows).enumerate();
    let points = rows.map(|(index, (label, end))| NamedPoint {
        name: label.unwrap_or_else(|| index.to_string()),
        end: end.map_err(|cause| format!("{file}: {cause}")),
    });
    Ok(points.collect())
}

fn end(cells: &Cells) -> Result<End, String> {
    let point = Point::new(cells.number(0)?, cells.number(1)?);
    cells.optional(2).map(|yaw| End { point, yaw })
}
