//! The CSV file of `--queries`.

mod columns;
mod header;
mod records;
mod rows;

#[cfg(feature = "internals")]
pub(crate) use rows::parse;
pub(crate) use rows::{End, Row, Trip, read};
