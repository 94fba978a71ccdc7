//! What an eye sees: first the gates round it, and then the obstacles before those.

mod look;
mod panes;
mod rays;

pub(super) use look::{Sight, Window};
pub(super) use rays::Jambs;
