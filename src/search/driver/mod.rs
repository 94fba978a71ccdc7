//! Chooses among the searches, and runs them round by round.

mod choice;
mod connection;
mod rounds;
mod shut;
mod tangents;

pub(super) use connection::Connection;
pub(super) use rounds::Driver;
pub(crate) use rounds::Routed;
