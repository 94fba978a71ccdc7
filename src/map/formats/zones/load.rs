//! Picks the reader of a zones file, and looks for degrees where metres or radians belong.

use std::f64::consts::TAU;
use std::path::Path;

use super::{features, yaml_file};
use crate::map::MapError;
use crate::map::formats::{Files, Format, LoadOptions, datum, geojson};
use crate::map::zones::{Zone, Zones};

impl Zones {
    /// Reads a zones file in metres. The error names the file, the place and the cause.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, MapError> {
        Self::load_with(path, &LoadOptions::default())
    }

    /// As [`Self::load`], but with a `datum` GeoJSON is in degrees.
    pub fn load_with(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Self, MapError> {
        load(path.as_ref(), options, &mut Files::default())
    }
}

/// As [`Zones::load_with`], and `files` learns of the file.
pub(crate) fn load(
    path: &Path,
    options: &LoadOptions,
    files: &mut Files,
) -> Result<Zones, MapError> {
    options.validate()?;
    let zones = read(path, options, files).map_err(|error| error.within(path.display()))?;
    let widest =
        (zones.iter().filter_map(|zone| zone.direction)).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    if let Some(heading) = widest.filter(|heading| heading.abs() > TAU + 0.01) {
        let file = path.display();
        tracing::warn!(
            "{file}: a direction of {heading} looks like degrees, but counts as radians"
        );
    }
    Ok(zones)
}

fn read(path: &Path, options: &LoadOptions, files: &mut Files) -> Result<Zones, MapError> {
    let (text, projection) = (files.text(path)?, options.projection());
    // JSON is YAML too, so a `.json` file may have the key `zones`.
    let is_json = Format::of(path).is_ok_and(|format| format == Format::GeoJson);
    let is_geojson = is_json && text.to_lowercase().contains("\"type\"");
    let zones = match is_geojson {
        true => features::zones(geojson::features(&text, projection.as_ref())?)?,
        false => yaml_file::parse(&text)?,
    };
    let is_in_degrees = |Zone { polygon, .. }: &Zone| {
        let is_by_datum = (projection.as_ref())
            .is_some_and(|datum| polygon.iter().all(|&point| datum.takes_for_degrees(point)));
        is_by_datum || datum::is_tiny(polygon) && polygon.iter().any(|&point| point != polygon[0])
    };
    let were_projected = is_geojson && projection.is_some();
    if let Some(index) = zones
        .iter()
        .position(is_in_degrees)
        .filter(|_| !were_projected)
    {
        return Err(MapError::new(format!(
            "zone {index}: its corners look like degrees; give them in metres, or as GeoJSON with \
             a `datum`"
        )));
    }
    Zones::new(zones)
}
