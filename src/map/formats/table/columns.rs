//! Which field of a row holds what.

/// Any table may have a column that names its rows. The first of these that it has counts.
const LABELS: [(&str, &str); 2] = [("id", ""), ("name", "")];

/// The columns that a kind of table has.
#[derive(Clone, Copy)]
pub(crate) struct Schema {
    /// Each name with the unit that its heading may add.
    pub(crate) columns: &'static [(&'static str, &'static str)],
    /// How many of the first columns every table must have. They hold numbers.
    pub(crate) required: usize,
}

impl Schema {
    /// Whether a heading names one of the columns.
    pub(crate) fn knows(&self, heading: &str) -> bool {
        self.columns
            .iter()
            .chain(&LABELS)
            .any(|&column| names(heading, column))
    }

    /// Those of the first `count` columns that no heading names.
    pub(crate) fn missing(&self, count: usize, headings: &[String]) -> Vec<&'static str> {
        let is_absent = |column| !headings.iter().any(|heading| names(heading, column));
        let absent = self.columns[..count]
            .iter()
            .filter(|&&column| is_absent(column));
        absent.map(|(name, _)| *name).collect()
    }

    /// How many of the required columns no heading names.
    pub(super) fn lacking(&self, headings: &[String]) -> usize {
        self.missing(self.required, headings).len()
    }
}

pub(super) struct Columns {
    pub(super) width: usize,
    /// Where each of the schema's columns is.
    pub(super) positions: Vec<Option<usize>>,
    pub(super) label: Option<usize>,
}

impl Columns {
    pub(super) fn new(schema: Schema, headings: &[String]) -> Result<Self, String> {
        let lacking = schema.missing(schema.required, headings);
        if !lacking.is_empty() {
            return Err(format!("the header lacks {}", lacking.join(", ")));
        }
        let position = |&column: &(&str, &str)| {
            let mut found = (0..headings.len()).filter(|&index| names(&headings[index], column));
            match (found.next(), found.next()) {
                (first, None) => Ok(first),
                _ => Err(format!("the header has {} twice", column.0)),
            }
        };
        Ok(Self {
            width: headings.len(),
            label: (LABELS.into_iter())
                .find_map(|label| headings.iter().position(|heading| names(heading, label))),
            positions: schema
                .columns
                .iter()
                .map(position)
                .collect::<Result<_, _>>()?,
        })
    }
}

/// `Start X (m)` names `start_x`.
fn names(heading: &str, (column, unit): (&str, &str)) -> bool {
    let letters = heading.chars().filter(|letter| letter.is_alphanumeric());
    let letters = || letters.clone().map(|letter| letter.to_ascii_lowercase());
    let wanted = || column.chars().filter(|&letter| letter != '_');
    letters().eq(wanted()) || letters().eq(wanted().chain(unit.chars()))
}
