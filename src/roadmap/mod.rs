//! The refined triangulation: built, located in and edited here. Knows no clearance.

pub(crate) mod mesh;
