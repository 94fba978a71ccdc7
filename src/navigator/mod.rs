//! What a robot needs over time, for every front end. Knows no ROS.
//!
//! A [`Navigator`] joins a [`LiveMap`], which follows maps, masks and layers, to a [`PlannerPool`],
//! which answers requests on its snapshots. The node feeds one from topics. A [`session`] feeds one
//! from a costmap, for C and the Nav2 plugin. [`options`] declares every setting of both.

mod ahead;
mod facade;
mod failure;
mod host;
mod indexer;
mod live;
pub mod options;
mod pool;
mod routes;
pub mod scan;
pub mod session;
pub mod threads;
mod trip;
pub mod zones;

pub use facade::Navigator;
pub use failure::{Failure, Fault};
pub use host::{Fit, Header, Host, Input};
pub use live::{Copies, GridPatch, Layer, LiveMap, MapState, Snapshot, Source, flat_pose};
pub use pool::PlannerPool;
pub use trip::{Place, Route, Trip};
