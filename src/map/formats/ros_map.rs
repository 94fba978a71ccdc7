//! ROS maps: an image, and the keys that say where it lies and what its shades mean.

use std::path::{Path, PathBuf};

use super::image::{UNKNOWN, read_cells};
use super::yaml::finite;
use super::{Files, text};
use crate::map::{Grid, MapError};

/// The shade that map savers give to unknown cells.
const UNKNOWN_GREY: u8 = 205;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Mode {
    #[default]
    Trinary,
    Scale,
    Raw,
}

/// All but `mode` are required, as in Nav2: a default for a misspelt key could free a wall.
#[derive(Default)]
pub(super) struct RosMapKeys {
    pub(super) image: Option<String>,
    pub(super) resolution: Option<f64>,
    pub(super) origin: Option<[f64; 3]>,
    pub(super) negate: Option<bool>,
    pub(super) occupied: Option<f64>,
    pub(super) free: Option<f64>,
    pub(super) mode: Mode,
}

pub(super) fn load(keys: RosMapKeys, yaml: &Path, files: &mut Files) -> Result<Grid, MapError> {
    let file = yaml.display();
    let image = required(keys.image, "image")?;
    let resolution = required(keys.resolution, "resolution")?;
    let mut origin = required(keys.origin, "origin")?;
    let negate = required(keys.negate, "negate")?;
    let occupied = required(keys.occupied, "occupied_thresh")?;
    let free = required(keys.free, "free_thresh")?;
    if free > occupied && keys.mode != Mode::Raw {
        return Err(MapError::new(format!(
            "free_thresh ({free}) is above occupied_thresh ({occupied}); are they swapped?"
        )));
    }
    if origin[2].is_nan() {
        tracing::warn!("{file}: the origin's yaw is not a number; using 0");
        origin[2] = 0.0;
    }

    let values = std::array::from_fn(|shade| {
        let brightness = shade as f64 / 255.0;
        let occupancy = if negate { brightness } else { 1.0 - brightness };
        match keys.mode {
            Mode::Raw if shade <= 100 => shade as i8,
            Mode::Raw => UNKNOWN,
            _ if occupancy >= occupied => 100,
            _ if occupancy <= free => 0,
            Mode::Trinary => UNKNOWN,
            Mode::Scale => ((occupancy - free) / (occupied - free) * 100.0).round_ties_even() as i8,
        }
    });
    let image = find_image(&image, yaml);
    let pixels = read_cells(&image, &values, files)
        .map_err(|error| error.within(format_args!("image {}", image.display())))?;
    let grey = usize::from(UNKNOWN_GREY);
    if values[grey] == 0 && pixels.has_shade[grey] {
        tracing::warn!(
            "{file}: free_thresh {free} makes the grey of unknown cells ({UNKNOWN_GREY}) free; \
             0.196 keeps them unknown"
        );
    }
    Grid::new(
        pixels.width,
        pixels.height,
        resolution,
        origin,
        pixels.cells,
    )
}

fn required<T>(value: Option<T>, key: &str) -> Result<T, MapError> {
    value.ok_or_else(|| MapError::new(format!("the key `{key}` is missing")))
}

/// The image as named or, for a map that was saved on another machine, its likely place here.
fn find_image(name: &str, yaml: &Path) -> PathBuf {
    let folder = yaml.parent().unwrap_or(Path::new(""));
    let named = folder.join(name);
    if named.exists() {
        return named;
    }
    let portable = name.replace('\\', "/");
    let is_absolute = portable.starts_with(['/', '~']) || portable.get(1..3) == Some(":/");
    let local = match portable.rsplit_once('/') {
        Some((_, file_name)) if is_absolute => folder.join(file_name),
        _ => folder.join(&portable),
    };
    let found = if local.exists() {
        Some(local)
    } else {
        in_other_case(&local)
    };
    let Some(found) = found else { return named };
    tracing::warn!(
        "{}: there is no image {name:?}; using {}",
        yaml.display(),
        found.display()
    );
    found
}

/// The only file whose name differs from this one's in nothing but letter case.
fn in_other_case(path: &Path) -> Option<PathBuf> {
    let wanted = path.file_name()?.to_string_lossy().to_lowercase();
    let mut matches = (Path::new(".").join(path.parent()?).read_dir().ok()?)
        .filter_map(|entry| Some(entry.ok()?.file_name()))
        .filter(|name| name.to_string_lossy().to_lowercase() == wanted);
    let first = matches.next()?;
    matches.next().is_none().then(|| path.with_file_name(first))
}

pub(super) fn image(value: &str) -> Result<String, String> {
    if value.is_empty() {
        return Err("no file is named".to_owned());
    }
    Ok(value.to_owned())
}

pub(super) fn threshold(value: &str) -> Result<f64, String> {
    match finite(value)? {
        share @ 0.0..=1.0 => Ok(share),
        other => Err(format!("{other:?} is not between 0 and 1")),
    }
}

pub(super) fn mode(value: &str) -> Result<Mode, String> {
    match value.to_lowercase().as_str() {
        "trinary" => Ok(Mode::Trinary),
        "scale" => Ok(Mode::Scale),
        "raw" => Ok(Mode::Raw),
        _ => Err(format!(
            "{} is not trinary, scale or raw",
            text::quoted(value)
        )),
    }
}
