//! The files that users give, with one reader a file.

mod files;
mod image;
mod load;
mod map_yaml;
mod netpbm;
mod options;
pub(crate) mod query_file;
mod ros_map;
mod table;
pub(crate) mod text;
mod wkt;
mod world;
pub(crate) mod yaml;
pub(crate) mod zones;

pub(crate) use files::Files;
pub(crate) use load::load;
pub use options::LoadOptions;
