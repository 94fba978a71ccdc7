//! Picks a map's reader by the ending of its file's name.

use std::path::Path;

use super::features::polygon_map;
use super::ros_map::Purpose;
use super::{Files, LoadOptions, datum, geojson, map_yaml, wkt, world};
use crate::map::{Grid, Map, MapError, MapOptions};

/// The kinds of map file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    /// A ROS map or a polygon map.
    Yaml,
    Wkt,
    GeoJson,
    World,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Result<Self, MapError> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str().unwrap_or_default() {
            "yaml" | "yml" => Ok(Self::Yaml),
            // GIS programs export WKT in tables.
            "wkt" | "csv" | "tsv" | "txt" => Ok(Self::Wkt),
            "geojson" | "json" | "geojsonl" => Ok(Self::GeoJson),
            "sdf" | "world" | "xacro" => Ok(Self::World),
            "pgm" | "ppm" | "pbm" | "png" | "bmp" | "jpg" | "jpeg" | "tif" | "tiff" => {
                Err(MapError::new(
                    "an image has no scale; give the map's .yaml file, which names the image",
                ))
            }
            _ => Err(MapError::new(
                "the name of a map file ends in .yaml, .yml, .wkt, .geojson, .json, .sdf or .world",
            )),
        }
    }
}

impl Map {
    /// Reads a ROS map or a polygon map (`.yaml`, `.yml`), a walkable area (`.wkt`, `.geojson`,
    /// `.json`) or a Gazebo world (`.sdf`, `.world`).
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

/// Reads a keepout mask, in which paint of any colour and opacity forbids.
pub(crate) fn load_mask(
    path: &Path,
    options: &MapOptions,
    files: &mut Files,
) -> Result<Grid, MapError> {
    let is_yaml = Format::of(path).is_ok_and(|format| format == Format::Yaml);
    let mask = match is_yaml.then(|| map_yaml::read(path, Purpose::Mask(*options), files)) {
        Some(Ok(Map::Grid(mask))) => Ok(mask),
        Some(Err(error)) => Err(error),
        _ => Err(MapError::new(
            "a keepout mask is a ROS map, which is a .yaml file that names an image; keepout \
             polygons go in the file of zones_file",
        )),
    };
    mask.map_err(|error| error.within(path.display()))
}

fn read(path: &Path, options: &LoadOptions, files: &mut Files) -> Result<Map, MapError> {
    let projection = options.projection();
    let features = match Format::of(path)? {
        Format::Yaml => return map_yaml::read(path, Purpose::Map, files),
        Format::World => return world::read(path, options, files).map(Map::Polygons),
        Format::Wkt => wkt::features(&files.text(path)?, path, projection.as_ref())?,
        Format::GeoJson => {
            let features = geojson::features(&files.text(path)?, projection.as_ref())?;
            if projection.is_none() && datum::looks_like_degrees(&features) {
                return Err(MapError::new(datum::advice(&features)));
            }
            features
        }
    };
    polygon_map(features, path).map(Map::Polygons)
}
