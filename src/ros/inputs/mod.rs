//! The subscriptions that keep time, frames and the map up to date.

mod fingerprint;
mod maps;
mod time;

pub(super) use maps::follow_maps;
pub(super) use time::{follow_clock, follow_tf};
