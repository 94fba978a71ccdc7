//! The C interface to `cdt_planner`, which the Nav2 plugin is built on.
//!
//! `exports` holds the C functions and all unsafe code. All policy is in the core's `Session`.

#![deny(unsafe_code)]

mod error;
#[allow(unsafe_code)]
pub mod exports;
mod navigator;

pub use error::CdtStatus;
