//! The CSV file of `--queries`.

use std::path::Path;

use super::table::{self, Cells, Schema, Table};
use crate::geometry::Point;
use crate::map::{Files, MapError, text};

const WITH_YAWS: Schema = Schema {
    columns: &[
        ("start_x", "m"),
        ("start_y", "m"),
        ("goal_x", "m"),
        ("goal_y", "m"),
        ("clearance", "m"),
        ("start_yaw", "rad"),
        ("goal_yaw", "rad"),
    ],
    required: 4,
};
/// Yaws that are not needed are not read, so that they cannot spoil a row.
const WITHOUT_YAWS: Schema = Schema {
    columns: WITH_YAWS.columns.split_at(5).0,
    required: 4,
};

/// A start or a goal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct End {
    pub(crate) point: Point,
    pub(crate) yaw: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Trip {
    pub(crate) start: End,
    pub(crate) goal: End,
    pub(crate) clearance: Option<f64>,
}

pub(crate) struct Row {
    pub(crate) id: Option<String>,
    /// Or why the row is none.
    pub(crate) trip: Result<Trip, String>,
}

/// The rows of a file in order, or of standard input for `-`.
pub(crate) fn read(path: &Path, needs_yaws: bool, files: &mut Files) -> Result<Vec<Row>, MapError> {
    let (name, text) = files.text_or_stdin(path);
    text.and_then(|text| parse(&text, &name, needs_yaws))
        .map_err(|error| error.within(&name))
}

pub(crate) fn parse(text: &str, name: &str, needs_yaws: bool) -> Result<Vec<Row>, MapError> {
    let schema = if needs_yaws { WITH_YAWS } else { WITHOUT_YAWS };
    let Table {
        header_line,
        headings,
        rows,
        labels,
    } = table::read(text, schema, trip)?;
    if let Some(remark) = remark_on_ignored(&headings) {
        tracing::warn!("{name}: line {header_line}: {remark}");
    }
    let row = |(id, trip): (_, Result<Trip, String>)| Row {
        id,
        trip: trip.map_err(|cause| format!("{name}: {cause}")),
    };
    Ok(labels.into_iter().zip(rows).map(row).collect())
}

fn trip(cells: &Cells) -> Result<Trip, String> {
    let end = |x: usize, yaw: usize| -> Result<End, String> {
        let point = Point::new(cells.number(x)?, cells.number(x + 1)?);
        cells.optional(yaw).map(|yaw| End { point, yaw })
    };
    let (start, goal) = (end(0, 5)?, end(2, 6)?);
    match cells.optional(4)? {
        Some(clearance) if clearance < 0.0 => Err(format!("clearance {clearance:?} is negative")),
        clearance => Ok(Trip {
            start,
            goal,
            clearance,
        }),
    }
}

/// Says which headings mean nothing, if any.
fn remark_on_ignored(headings: &[String]) -> Option<String> {
    const MOST_NAMED: usize = 50;
    let ignored = headings
        .iter()
        .filter(|h| !h.is_empty() && !WITH_YAWS.knows(h));
    let ignored: Vec<String> = ignored.take(MOST_NAMED).map(|h| text::quoted(h)).collect();
    let mut remark = match &ignored[..] {
        [] => return None,
        [one] => format!("the column {one} is ignored"),
        several => format!("the columns {} are ignored", several.join(", ")),
    };
    let missing = WITH_YAWS.missing(WITH_YAWS.columns.len(), headings);
    let lacks = |ending: &str| missing.iter().any(|name| name.ends_with(ending));
    let lower = remark.to_lowercase();
    let mentions = |words: &[&str]| words.iter().any(|word| lower.contains(word));
    if lacks("clearance") && mentions(&["clear", "radius", "width", "margin"]) {
        remark += "; a row's own clearance goes in a column \"clearance\"";
    }
    if lacks("yaw") && mentions(&["yaw", "theta", "heading"]) {
        remark += "; yaws go in \"start_yaw\" and \"goal_yaw\", in radians";
    }
    Some(remark)
}
