//! The roadmap and the latest request as RViz's markers, for the node and the Nav2 plugin.
//!
//! A [`Board`] keeps the drawing up to date, and says which parts of it to send.

mod blocked;
mod board;
mod canvas;
mod coarse;
mod coverage;
mod marker;
mod mesh;
mod outbox;
mod overlays;
mod request;
mod styles;
#[cfg(test)]
mod tests;

pub use board::{Board, Scene};
pub use coverage::of_coverage;
pub use marker::{Kind, Marker, Update};
pub use request::Request;
