//! The tangents that leave each corner, found once and kept for every clearance and every thread.
//!
//! A search that finds a corner's *view* here follows its *links* and casts no cones. Any view may
//! be missing at any time, so no answer depends on them. `docs/search.md` says why they are exact.

mod pupil;
mod radii;
mod shared;
mod store;
mod survey;
mod view;

pub(super) use pupil::Pupil;
pub(crate) use shared::Learnt;
pub(super) use store::Views;
pub(super) use view::{Circle, Link};
