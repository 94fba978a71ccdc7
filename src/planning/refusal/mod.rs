//! Refusals in words that a robot's operator can act on.

pub(super) mod advice;
pub(super) mod cause;
pub(super) mod remedy;
mod speck;

pub(super) use advice::Adviser;
pub(super) use cause::Refuser;
