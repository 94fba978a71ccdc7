//! Turns zones, unknown cells and a mask's greys into regions, and keeps those through edits.

mod bands;
mod borders;
mod drawing;
mod overlay;
mod shading;
mod traffic;

pub(super) use traffic::{Sources, Traffic};
