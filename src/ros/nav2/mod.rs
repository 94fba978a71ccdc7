//! Nav2's planning actions, `~/is_path_valid`, and opennav_coverage's action.

mod action_server;
mod distribution;
mod goals;
mod interfaces;
#[cfg(feature = "opennav")]
mod opennav;

pub(super) use interfaces::serve;
#[cfg(feature = "opennav")]
pub(super) use opennav::serve as serve_coverage;
