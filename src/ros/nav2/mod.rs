//! Nav2's planning actions and `~/is_path_valid`.

mod action_server;
mod distribution;
mod goals;
mod interfaces;

pub(super) use interfaces::serve;
