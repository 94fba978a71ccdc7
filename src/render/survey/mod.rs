//! What a clearance makes of a map: the places where the robot fits, and the gaps that part them.

mod gaps;
mod places;
mod room;

pub(crate) use gaps::{Gap, Parting, closed_gaps};
pub(crate) use places::Places;
