//! Path search for a robot with a footprint or a turning radius.
//!
//! The search is a bidirectional hybrid A* (after Dolgov, Thrun, Montemerlo and Diebel, 2010) with
//! several resolutions. Its heuristic is the distance that the footprint's inscribed disc must
//! travel through the mesh. Dubins and Reeds-Shepp curves join the two trees, and `smoothing` then
//! shortens the result. Every motion is tested by an exact sweep of the footprint.
//!
//! Start at `model`, which answers "does this pose fit?" and "what does this motion cost?", and
//! then read `search` and `tree`. `docs/vehicles.md` describes the method.

mod body;
mod bottleneck;
mod bottleneck_expansion;
mod distance_field;
mod estimate;
mod heuristic;
mod meeting;
mod model;
mod node;
mod reference_path;
mod search;
mod smoothing;
mod steering;
mod sweep;
mod tight_slot;
mod tree;

pub(crate) use body::Body;
pub(crate) use model::{Shunting, VehicleModel};
pub(crate) use node::Root;
pub(crate) use reference_path::ReferencePath;
pub(crate) use search::PoseSearch;
pub(crate) use smoothing::{Itinerary, MotionPath, OFFSET_COST, WaypointPose};
pub(crate) use steering::Steering;
pub(crate) use sweep::{LEAST_CLEARANCE, Sweeper, steps_of};
