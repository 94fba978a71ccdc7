//! YAML as people write it, for every reader of it.

mod document;
mod limits;
mod values;

pub(crate) use document::parse;
pub(crate) use values::{List, Origin, Scalar, Vertex, finite, flag};
