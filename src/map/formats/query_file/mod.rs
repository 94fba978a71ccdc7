//! The CSV file of `--queries`.

mod columns;
mod header;
mod records;
mod rows;

pub(crate) use rows::{End, Row, Trip, read};

#[cfg(feature = "internals")]
pub(crate) fn parse(text: &str, name: &str, _: f64) -> Result<Vec<Row>, crate::map::MapError> {
    rows::parse(text, name, true)
}
