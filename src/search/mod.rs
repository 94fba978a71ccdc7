//! Finds a path between two free points of a mesh. It never edits the mesh.
//!
//! `router` is the way in, and `driver` picks a search and bounds its time and memory. `exact` is
//! A* over tangents that it discovers with `visibility` cones, `graph` the same on a tangent graph
//! built in full, and `fast` a corridor search. `weighted` plans among costs, and `vehicle` for
//! outlines. `index` holds tables that speed all clearances up. `docs/search.md` explains the
//! methods.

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
pub(crate) mod space;
mod task;
pub(crate) mod vehicle;
mod visibility;
pub(crate) mod weighted;
pub(crate) mod widest;

pub(crate) use index::Index;
pub use kind::Search;
