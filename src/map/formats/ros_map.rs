//! ROS maps: an image, and the keys that say where it lies and what its shades mean.

use std::path::Path;

use super::image::{Paint, UNKNOWN, decode};
use super::yaml::finite;
use super::{Files, image_path, text};
use crate::map::{Grid, MapError, MapOptions};

/// The shade that map savers give to unknown cells.
pub(super) const UNKNOWN_GREY: u8 = 205;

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

/// What a ROS map is read for, which decides what its colours mean.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Map,
    /// The options say which cells forbid, and whether the others have a weight.
    Mask(MapOptions),
}

/// What the shades of an image mean.
struct Legend {
    mode: Mode,
    negate: bool,
    free: f64,
    occupied: f64,
}

pub(super) fn load(
    keys: RosMapKeys,
    yaml: &Path,
    purpose: Purpose,
    files: &mut Files,
) -> Result<Grid, MapError> {
    let file = yaml.display();
    let image = required(keys.image, "image")?;
    let resolution = required(keys.resolution, "resolution")?;
    let mut origin = required(keys.origin, "origin")?;
    let legend = Legend {
        mode: keys.mode,
        negate: required(keys.negate, "negate")?,
        occupied: required(keys.occupied, "occupied_thresh")?,
        free: required(keys.free, "free_thresh")?,
    };
    let values = legend.values()?;
    if origin[2].is_nan() {
        tracing::warn!("{file}: the origin's yaw is not a number; using 0");
        origin[2] = 0.0;
    }

    let image = image_path::find(&image, yaml);
    let pixels = decode(&image, files)
        .map_err(|error| error.within(format_args!("image {}", image.display())))?;
    let (width, height) = (pixels.width, pixels.height);
    let (cells, paint) = pixels.into_cells(&values, matches!(purpose, Purpose::Mask(_)));
    let remarks = match purpose {
        Purpose::Map => [
            legend.remark_on_unknown_grey(&values, &paint),
            remark_on_colour(&values, &paint),
        ],
        Purpose::Mask(options) => [remark_on_idle_mask(&values, &paint, &options), None],
    };
    let name = image.file_name().unwrap_or_default().display();
    for remark in remarks.into_iter().flatten() {
        tracing::warn!("{file}: image {name}: {remark}");
    }
    let grid = Grid::new(width, height, resolution, origin, cells)?;
    if let Some(remark) = grid.remark_on_yaw() {
        tracing::warn!("{file}: {remark}");
    }
    Ok(grid)
}

impl Legend {
    /// The cell for each shade.
    fn values(&self) -> Result<[i8; 256], MapError> {
        let Self { free, occupied, .. } = *self;
        if free > occupied && self.mode != Mode::Raw {
            return Err(MapError::new(format!(
                "free_thresh ({free}) is above occupied_thresh ({occupied}); are they swapped?"
            )));
        }
        Ok(std::array::from_fn(|shade| {
            let brightness = shade as f64 / 255.0;
            let occupancy = if self.negate {
                brightness
            } else {
                1.0 - brightness
            };
            let share = (occupancy - free) / (occupied - free);
            match self.mode {
                Mode::Raw if shade <= 100 => shade as i8,
                Mode::Raw => UNKNOWN,
                _ if occupancy >= occupied => 100,
                // map_saver's own free_thresh of 0.25 would free the grey that it gives unknown cells.
                Mode::Trinary if shade == usize::from(UNKNOWN_GREY) => UNKNOWN,
                _ if occupancy <= free => 0,
                Mode::Trinary => UNKNOWN,
                Mode::Scale => (share * 100.0).round_ties_even() as i8,
            }
        }))
    }

    fn remark_on_unknown_grey(&self, values: &[i8; 256], paint: &Paint) -> Option<String> {
        let grey = usize::from(UNKNOWN_GREY);
        if values[grey] != 0 || !paint.is_used[grey] || self.negate {
            return None;
        }
        (self.mode == Mode::Scale).then(|| {
            format!(
                "mode scale makes the grey of unknown cells ({UNKNOWN_GREY}) free; trinary does not"
            )
        })
    }
}

fn remark_on_idle_mask(values: &[i8; 256], paint: &Paint, options: &MapOptions) -> Option<String> {
    let forbids = |shade: usize| i16::from(values[shade]) >= i16::from(options.occupied_threshold);
    let counts = |shade| forbids(shade) || values[shade] > 0 && options.mask_weight > 1.0;
    let used = || (0..256).filter(|&shade| paint.is_used[shade]);
    if used().any(|shade| counts(shade) || paint.coloured[shade] > 0) {
        return None;
    }
    let cause = match used().any(|shade| values[shade] != 0) {
        true => "its greys are not occupied by its occupied_thresh",
        false => "it has no occupied cell",
    };
    Some(format!("the mask forbids nothing: {cause}"))
}

fn remark_on_colour(values: &[i8; 256], paint: &Paint) -> Option<String> {
    let free = (0..256).filter(|&shade| values[shade] == 0);
    let count: usize = free.map(|shade| paint.coloured[shade]).sum();
    (count > 0).then(|| {
        format!(
            "{count} pixels in colour are free, as in Nav2, because only a colour's brightness \
             counts; paint what must block in black, or give the image as a keepout mask"
        )
    })
}

fn required<T>(value: Option<T>, key: &str) -> Result<T, MapError> {
    value.ok_or_else(|| MapError::new(format!("the key `{key}` is missing")))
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
