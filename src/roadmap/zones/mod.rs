//! Turns zones, unknown cells and a mask's greys into regions, and keeps those through edits.

mod bands;
mod borders;
mod cost_layer;
mod cost_regions;
mod drawing;
mod overlay;

pub(super) use cost_regions::{CostRegions, Sources};
