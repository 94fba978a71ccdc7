//! The C functions. Each checks what can be checked of its pointers; that they point to what their
//! types and counts say is the caller's promise, and the only one that they rely on.

// The promise above is every function's safety section, and the header states it once.
#![allow(clippy::missing_safety_doc)]

mod boundary;
pub mod handle;
pub mod maps;
pub mod markers;
pub mod options;
pub mod paths;
pub mod plain;
