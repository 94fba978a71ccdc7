//! What is learnt by asking: the *web* of one clearance, whose *strands* are the free tangents
//! between corners with all that a search needs of them worked out.

mod glimpse;
mod graph;
mod lesson;
mod pupil;
mod shared;
mod store;
mod survey;
#[cfg(test)]
mod tests;

pub(in crate::search) use graph::{Graph, Ramp, TrackId};
pub(in crate::search) use pupil::Pupil;
pub(in crate::search) use shared::Webs;
pub(in crate::search) use store::{GoalWeb, Web};
pub(in crate::search) use survey::Strand;
