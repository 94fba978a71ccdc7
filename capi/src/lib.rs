//! The C interface to `cdt_planner`, which the Nav2 plugin is built on.
//!
//! `exports` holds the C functions and all unsafe code. The other modules are safe Rust.

#![deny(unsafe_code)]

mod body;
mod display;
mod error;
#[allow(unsafe_code)]
pub mod exports;
mod live_map;
mod navigator;
mod setup;

pub use error::CdtStatus;
