//! What RViz sends and shows: `goal_pose` and `initialpose` in, `~/plan` and `~/markers` out.

mod clicks;
mod markers;
mod plans;
mod topics;

pub(super) use markers::marker_array;
pub(super) use topics::start;
