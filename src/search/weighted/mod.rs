//! The way of least cost among weights and directions. `docs/zones.md` describes the method.
//!
//! Such a way is taut within each region, and has corners only on borders. The parts of borders
//! where the disc fits are *gates*, and *stations* are points spread along them. A *pass* is A* over
//! the stations and the circles round obstacle corners. Passes alternate in direction, each with
//! finer stations, and only where the one before found that a good way may lead.

mod circle;
mod gates;
mod knots;
mod label;
mod pass;
mod polish;
mod regions;
mod schedule;
mod search;
mod sight;
mod stations;
mod view;

pub(crate) use regions::{Regions, Rule, faces};
pub(crate) use search::WeightedSearch;
