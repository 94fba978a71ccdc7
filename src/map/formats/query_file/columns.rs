//! Which field of a row holds what.

use crate::map::formats::table::Record;
use crate::map::text;

/// Each with the unit that its heading may name.
const KNOWN: [(&str, &str); 7] = [
    ("start_x", "m"),
    ("start_y", "m"),
    ("goal_x", "m"),
    ("goal_y", "m"),
    ("clearance", "m"),
    ("start_yaw", "rad"),
    ("goal_yaw", "rad"),
];
/// The first of [`KNOWN`], which every row needs.
pub(super) const REQUIRED: usize = 4;
const WITHOUT_YAWS: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub(super) width: usize,
    /// Where each of [`KNOWN`] is.
    positions: [Option<usize>; KNOWN.len()],
}

impl Columns {
    /// Yaws that are not needed are not read, so that they cannot spoil a row.
    pub(super) fn new(headings: &[&str], needs_yaws: bool) -> Result<Self, String> {
        let lacking = missing(headings);
        if !lacking.is_empty() {
            return Err(format!("the header lacks {}", lacking.join(", ")));
        }
        let mut positions = [None; KNOWN.len()];
        let used = if needs_yaws {
            KNOWN.len()
        } else {
            WITHOUT_YAWS
        };
        for (position, column) in positions.iter_mut().zip(KNOWN).take(used) {
            let mut found = (0..headings.len()).filter(|&index| names(headings[index], column));
            *position = found.next();
            if found.next().is_some() {
                return Err(format!("the header has {} twice", column.0));
            }
        }
        let width = headings.len();
        Ok(Self { width, positions })
    }

    /// Each column's name and cell, which is empty where the record has none.
    pub(super) fn cells<'a>(&self, record: &Record<'a>) -> [(&'static str, &'a str); KNOWN.len()] {
        std::array::from_fn(|index| {
            let cell = self.positions[index].and_then(|position| record.fields.get(position));
            (KNOWN[index].0, cell.copied().unwrap_or(""))
        })
    }

    pub(super) fn uses_first_field(&self) -> bool {
        self.positions.contains(&Some(0))
    }
}

/// The required columns that no heading names.
pub(super) fn missing(headings: &[&str]) -> Vec<&'static str> {
    let absent = |column: &&(&str, &str)| !headings.iter().any(|heading| names(heading, **column));
    let columns = KNOWN[..REQUIRED].iter().filter(absent);
    columns.map(|(name, _)| *name).collect()
}

/// Says which headings mean nothing, if any.
pub(super) fn remark_on_ignored(headings: &[&str]) -> Option<String> {
    const MOST_NAMED: usize = 50;
    let is_known = |heading: &str| KNOWN.iter().any(|&column| names(heading, column));
    let ignored = headings.iter().filter(|h| !h.is_empty() && !is_known(h));
    let ignored: Vec<String> = ignored.take(MOST_NAMED).map(|h| text::quoted(h)).collect();
    let mut remark = match &ignored[..] {
        [] => return None,
        [one] => format!("the column {one} is ignored"),
        several => format!("the columns {} are ignored", several.join(", ")),
    };
    let lacks = |index: usize| !headings.iter().any(|heading| names(heading, KNOWN[index]));
    let lower = remark.to_lowercase();
    let mentions = |words: &[&str]| words.iter().any(|word| lower.contains(word));
    if lacks(REQUIRED) && mentions(&["clear", "radius", "width", "margin"]) {
        remark += "; a row's own clearance goes in a column \"clearance\"";
    }
    if (WITHOUT_YAWS..KNOWN.len()).any(lacks) && mentions(&["yaw", "theta", "heading"]) {
        remark += "; yaws go in \"start_yaw\" and \"goal_yaw\", in radians";
    }
    Some(remark)
}

/// `Start X (m)` names `start_x`.
fn names(heading: &str, (column, unit): (&str, &str)) -> bool {
    let letters = heading.chars().filter(|letter| letter.is_alphanumeric());
    let letters = || letters.clone().map(|letter| letter.to_ascii_lowercase());
    let wanted = || column.chars().filter(|&letter| letter != '_');
    letters().eq(wanted()) || letters().eq(wanted().chain(unit.chars()))
}
