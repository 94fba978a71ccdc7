//! Answers requests, each on the snapshot and the parameters of its moment.

mod backlog;
mod desk;
mod places;
mod request;
#[cfg(feature = "nav2")]
mod validity;

pub(super) use desk::{Planned, Planning};
pub(super) use places::Locator;
pub(super) use request::{Answer, Request, Start};
#[cfg(feature = "nav2")]
pub(super) use validity::invalid_poses;
