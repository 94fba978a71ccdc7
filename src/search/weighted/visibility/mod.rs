//! Visibility from one point: first the border segments round it, then the obstacles before those.

mod intervals;
mod look;
mod rays;

pub(super) use look::{Sight, Window};
pub(super) use rays::Occluders;
