//! Turns zones, unknown cells, a mask's greys and a costmap's costs into cost regions, and keeps those through edits.
//! Each grid gives a `cost_layer`, and `overlay` triangulates all their borders together with the
//! zones'.

mod bands;
mod borders;
mod cost_layer;
mod cost_regions;
mod drawing;
mod inflation;
mod overlay;

pub(super) use cost_regions::{CostRegions, Sources};
pub(crate) use inflation::Inflation;
