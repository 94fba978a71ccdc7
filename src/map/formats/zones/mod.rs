//! The zones file, in YAML or in GeoJSON.

mod features;
mod keys;
mod load;
mod yaml_file;

pub(crate) use load::load;
