//! A roadmap and a query in, a path out. Owns its scratch memory and never edits the mesh.

mod error;
mod index;
mod marks;
mod query;
mod queue;
mod widest;

pub use error::{PlanError, PlanErrorKind};
pub(crate) use index::Index;
pub use query::{Query, Search};
