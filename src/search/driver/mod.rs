//! Chooses among the searches, and runs one in short rounds, with a check of the deadline and of
//! memory after each. A search that runs long is also asked whether it can succeed at all.

mod choice;
mod connection;
mod exact;
mod rounds;
mod shut;

pub(super) use connection::Connection;
pub(super) use rounds::Driver;
pub(crate) use rounds::Routed;
