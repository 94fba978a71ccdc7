//! The path of least cost among weights and directions: the weighted region problem (Mitchell and
//! Papadimitriou, 1991). `docs/zones.md` describes the method.
//!
//! Such a path is taut within each region, and has corners only on borders. Steiner points are
//! spread along the border segments at which the disc fits; they are not those of the mesh. A
//! *pass* is A* over those points and the circles round obstacle corners. Passes alternate in
//! direction, each with denser points, and only where the one before found that a good path may
//! lead.

mod border_segments;
mod circle;
mod label;
mod pass;
mod polish;
mod regions;
mod schedule;
mod search;
mod steiner_points;
mod view;
mod visibility;
mod waypoints;

pub(crate) use regions::{Regions, Rule, faces};
pub(crate) use search::WeightedSearch;
