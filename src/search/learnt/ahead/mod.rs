//! What is learnt before anything is asked: each corner's *view*, whose *links* serve every
//! clearance of a wide band.

mod link;
mod radii;
mod shared;
mod store;
mod survey;

pub(in crate::search) use link::Link;
pub(crate) use shared::Ahead;
pub(in crate::search) use store::Views;
