//! Answers requests, each with the parameters of its arrival and every input that came before it.

mod backlog;
mod coverage;
mod dispatcher;
mod freshness;
mod places;
mod request;
#[cfg(feature = "nav2")]
mod validity;

pub(super) use coverage::{Covered, Holes, cover};
pub(super) use dispatcher::{Planned, Planning};
pub(super) use freshness::Inputs;
pub(super) use places::Locator;
pub(super) use request::{Answer, Request, Start};
#[cfg(feature = "nav2")]
pub(super) use validity::invalid_poses;
