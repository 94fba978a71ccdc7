//! A mesh and two free places in, a way out. Owns its scratch memory and never edits the mesh.

mod arrival;
pub(crate) mod channel;
mod circle;
pub(crate) mod context;
pub(crate) mod deadline;
mod driver;
mod exact;
mod fast;
pub(crate) mod graph;
mod index;
mod kind;
pub(crate) mod marks;
pub(crate) mod probe;
pub(crate) mod queue;
mod rolling;
pub(crate) mod router;
mod scratch;
mod sight;
pub(crate) mod space;
mod task;
pub(crate) mod vehicle;
pub(crate) mod weighted;
pub(crate) mod widest;

pub(crate) use index::Index;
pub use kind::Search;
