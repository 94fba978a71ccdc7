//! The options that say how a map file is read, and what a laser adds to it.

use std::path::Path;

use super::spec::{Declared, Front, Scope};
use crate::{Map, MapError};

#[derive(Clone, Debug, Default)]
pub struct WorldOptions {
    pub height_range: String,
    pub ignore_models: String,
    pub skip_missing: bool,
    pub datum: String,
    pub use_scan: bool,
}

const READERS: &[Front] = &[Front::CommandLine, Front::Node];

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<WorldOptions>] = &[
    Declared::list("height_range", "0.05,0.5", "two heights, LOW,HIGH", |to: &mut WorldOptions, text| keep(&mut to.height_range, text))
        .means("The heights, in metres, between which a world's shapes are obstacles")
        .unit("LOW,HIGH").scope(Scope::File).only(READERS),
    Declared::list("ignore_models", "", "names with commas between them", |to: &mut WorldOptions, text| keep(&mut to.ignore_models, text))
        .means("A world's models that are no obstacles, such as the robot")
        .unit("NAMES").scope(Scope::File).only(READERS),
    Declared::flag("skip_missing", "false", |to: &mut WorldOptions, skip| to.skip_missing = skip)
        .means("Go on without a world's missing models")
        .scope(Scope::File).only(READERS),
    Declared::list("datum", "", "LAT,LON in degrees, or empty", |to: &mut WorldOptions, text| keep(&mut to.datum, text))
        .means("Latitude and longitude of the map's origin, for GeoJSON in degrees")
        .unit("LAT,LON").scope(Scope::File).only(READERS),
    Declared::flag("use_scan", "false", |to: &mut WorldOptions, on| to.use_scan = on)
        .means("Laser hits on the topic scan that the map does not explain become obstacles")
        .scope(Scope::Front).only(&[Front::Node]),
];

fn keep(field: &mut String, text: &str) -> Result<(), String> {
    text.clone_into(field);
    Ok(())
}

impl WorldOptions {
    /// Reads a map file of any kind.
    pub fn load(&self, path: &Path) -> Result<Map, MapError> {
        Map::load(path)
    }
}
