//! Delimited text as spreadsheets save it.
//!
//! `records` cuts the text with the `csv` crate. `header` finds the header among titles and
//! comments, `columns` matches its headings, and `rows` hands each row's cells to a reader.

mod columns;
mod header;
mod numbers;
mod records;
mod rows;

pub(crate) use columns::Schema;
pub(super) use records::{DELIMITERS, Record, Records, split};
pub(crate) use rows::{Cells, Table, read};
