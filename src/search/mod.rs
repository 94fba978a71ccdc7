//! A roadmap and a query in, a path out. Owns its scratch memory and never edits the mesh.

mod channel;
mod corridor;
mod error;
mod escape;
mod free_points;
mod index;
mod keep;
mod legs;
mod marks;
mod planner;
mod probe;
mod query;
mod queue;
mod refusal;
mod router;
mod shape;
mod space;
mod tangent_graph;
mod task;
mod validity;
mod widest;

pub use error::{PlanError, PlanErrorKind};
pub(crate) use index::Index;
pub use planner::Planner;
pub use query::{Query, Search};
