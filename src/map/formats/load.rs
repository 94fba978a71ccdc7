//! Picks a map's reader by the ending of its file's name.

use std::path::Path;

use super::{Files, LoadOptions, map_yaml, wkt, world};
use crate::map::{Map, MapError};

impl Map {
    /// Reads a ROS map or a polygon map (`.yaml`, `.yml`), or a walkable area (`.wkt`).
    ///
    /// The error names the file and, where there is one, the line. What is odd but readable is
    /// logged through [`tracing`] as a warning.
    ///
    /// ```
    /// use cdt_planner::Map;
    ///
    /// assert!(matches!(Map::load("maps/demo.yaml")?, Map::Grid(_)));
    /// # Ok::<(), cdt_planner::MapError>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Self, MapError> {
        Self::load_with(path, &LoadOptions::default())
    }

    /// As [`Self::load`], with the options that some formats take.
    pub fn load_with(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Self, MapError> {
        load(path.as_ref(), options, &mut Files::default())
    }
}

/// As [`Map::load_with`], and `files` learns of every file that is read.
pub(crate) fn load(path: &Path, options: &LoadOptions, files: &mut Files) -> Result<Map, MapError> {
    options.validate()?;
    read(path, options, files).map_err(|error| error.within(path.display()))
}

fn read(path: &Path, options: &LoadOptions, files: &mut Files) -> Result<Map, MapError> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("yaml" | "yml") => map_yaml::read(path, files),
        Some("wkt") => wkt::parse(&files.text(path)?).map(Map::Polygons),
        Some("sdf" | "world" | "xacro") => world::read(path, options, files).map(Map::Polygons),
        Some("pgm" | "ppm" | "pbm" | "png" | "bmp" | "jpg" | "jpeg") => Err(MapError::new(
            "an image has no scale; give the map's .yaml file, which names the image",
        )),
        _ => Err(MapError::new(
            "the name of a map file ends in .yaml, .yml or .wkt",
        )),
    }
}
