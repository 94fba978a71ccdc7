//! `route_switch_gain`: keeping the previous way round the obstacles.

mod kept;
mod rejoin;

pub(super) use kept::{Kept, Margin};
