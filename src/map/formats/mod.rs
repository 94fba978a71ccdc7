//! The files that users give, with one reader a file.

mod datum;
mod features;
mod files;
mod geojson;
mod image;
mod image_path;
mod load;
mod map_yaml;
mod options;
pub(crate) mod points_file;
pub(crate) mod query_file;
mod ros_map;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod track;
mod wkt;
mod world;
pub(crate) mod write;
pub(crate) mod yaml;
pub(crate) mod zones;

pub(crate) use datum::Datum;
pub(crate) use files::Files;
pub(crate) use load::{Format, load, load_mask};
pub use options::LoadOptions;
