//! YAML as people write it, for every reader of it.

mod budget;
mod document;
mod limits;
mod points;
mod values;

pub(crate) use budget::spend;
pub(crate) use document::{check_limits, parse};
pub(crate) use points::Points;
pub(crate) use values::{List, Origin, Scalar, finite, flag};
