//! The tangents that leave each corner, found once and kept for every thread.
//!
//! A search that finds a corner here follows what is listed, and casts no cones. Any corner may be
//! missing at any time, so no answer depends on them. `docs/search.md` says why they are exact.

mod circle;
mod pace;
mod shared;
mod web;

pub(super) use circle::Circle;
pub(super) use pace::Pace;
pub(crate) use shared::Learnt;
pub(super) use web::{GoalWeb, Graph, Pupil, Ramp, Strand, TrackId, Web};
