//! The options that say how a map file is read, and what a laser adds to it.

use std::path::Path;

use super::spec::{Declared, Front, Scope};
use crate::map::LoadOptions;
use crate::{Map, MapError};

#[derive(Clone, Debug, Default)]
pub struct WorldOptions {
    pub load: LoadOptions,
    pub use_scan: bool,
    pub scan_tolerance: f64,
}

const READERS: &[Front] = &[Front::CommandLine, Front::Node];

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<WorldOptions>] = &[
    Declared::list("height_range", "0.05,0.5", "two heights, LOW,HIGH", WorldOptions::set_height_range)
        .means("The heights, in metres, between which a world's shapes are obstacles")
        .unit("LOW,HIGH").scope(Scope::File).only(READERS),
    Declared::list("ignore_models", "", "names with commas between them", WorldOptions::set_ignore_models)
        .means("A world's models that are no obstacles, such as the robot")
        .unit("NAMES").scope(Scope::File).only(READERS),
    Declared::flag("skip_missing", "false", |to: &mut WorldOptions, skip| to.load.skip_missing = skip)
        .means("Go on without a world's missing models")
        .scope(Scope::File).only(READERS),
    Declared::flag("ignore_state", "false", |to: &mut WorldOptions, ignore| to.load.ignore_state = ignore)
        .means("Read a world as Gazebo Harmonic does, without the saved state that Classic applies")
        .scope(Scope::File).only(READERS),
    Declared::list("datum", "", "LAT,LON in degrees and perhaps a yaw, or empty", WorldOptions::set_datum)
        .means("Latitude and longitude of the map's origin, and the yaw of its x axis from east, for files in degrees")
        .unit("LAT,LON[,YAW]").scope(Scope::File).only(READERS),
    Declared::flag("use_scan", "false", |to: &mut WorldOptions, on| to.use_scan = on)
        .means("Laser hits on the topic scan that the map does not explain become obstacles")
        .scope(Scope::Front).only(&[Front::Node]),
    Declared::real("scan_tolerance", "0.1", 0.0..=1.0, |to: &mut WorldOptions, metres| to.scan_tolerance = metres)
        .means("A laser hit this near to an obstacle of the map is taken for that obstacle")
        .unit("METRES").scope(Scope::Front).only(&[Front::Node]),
];

impl WorldOptions {
    /// Reads a map file of any kind.
    pub fn load(&self, path: &Path) -> Result<Map, MapError> {
        Map::load_with(path, &self.load)
    }

    fn set_height_range(&mut self, text: &str) -> Result<(), String> {
        let [low, high] = numbers(text)?.try_into().map_err(|_| String::new())?;
        if low > high {
            return Err("the lower one comes first".into());
        }
        self.load.height_range = [low, high];
        Ok(())
    }

    fn set_ignore_models(&mut self, text: &str) -> Result<(), String> {
        let names = text
            .split(',')
            .map(str::trim)
            .filter(|name| !name.is_empty());
        self.load.ignore_models = names.map(str::to_owned).collect();
        Ok(())
    }

    fn set_datum(&mut self, text: &str) -> Result<(), String> {
        let (datum, datum_yaw) = match numbers(text)?[..] {
            [] => (None, 0.0),
            [latitude, longitude] => (Some([latitude, longitude]), 0.0),
            [latitude, longitude, yaw] => (Some([latitude, longitude]), yaw),
            _ => return Err(String::new()),
        };
        let load = LoadOptions {
            datum,
            datum_yaw,
            ..self.load.clone()
        };
        load.validate().map_err(
            |_| "a latitude is within 90 degrees, a longitude within 180, and a yaw in radians",
        )?;
        self.load = load;
        Ok(())
    }
}

/// Finite numbers with commas between them. The option's rule says what was expected.
fn numbers(text: &str) -> Result<Vec<f64>, String> {
    let number = |word| crate::map::text::number(word).filter(|value| value.is_finite());
    let words = text.trim().trim_matches(['[', ']']).split_terminator(',');
    words
        .map(|word| number(word).ok_or_else(String::new))
        .collect()
}
