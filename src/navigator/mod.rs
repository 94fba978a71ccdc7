//! What a robot needs over time, for every front end: options and profiles, remembered routes, and
//! a map that follows its inputs. Knows no ROS.

mod ahead;
mod facade;
mod failure;
mod host;
mod indexer;
mod live;
pub mod options;
mod pilot;
mod routes;
pub mod scan;
pub mod threads;
mod trip;
pub mod zones;

pub use facade::Navigator;
pub use failure::{Failure, Fault};
pub use host::{Fit, Header, Host};
pub use indexer::Indexer;
pub use live::{Copies, GridPatch, Layer, LiveMap, MapState, Snapshot, Source, flat_pose};
pub use pilot::Pilot;
pub use trip::{Place, Route, Trip};
