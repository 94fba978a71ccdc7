//! What a live map needs from the program round it: time, transforms and a log.

use std::time::Duration;

use nalgebra::Isometry3;

#[derive(Clone, Debug, Default)]
pub struct Header {
    /// Empty for the map's.
    pub frame: String,
    /// Zero for none.
    pub stamp: Duration,
}

impl Header {
    pub fn latest(frame: &str) -> Self {
        Self {
            frame: frame.to_owned(),
            stamp: Duration::ZERO,
        }
    }
}

/// How near to a stamp a moving frame must be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// At it, or on both sides of it.
    Exact,
    /// Within `transform_tolerance`.
    Near,
    /// The same, or at any later time: what is older than all that is known cannot be waited for.
    NearOrLater,
}

/// What a live map is fed by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    MapFile,
    Grid,
    Polygons,
    Patches,
    Mask,
    Layers,
    Scan,
    ZonesFile,
}

impl Input {
    /// The topic or the option that users know it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::MapFile => "map_file",
            Self::Grid => "map",
            Self::Polygons => "polygon_map",
            Self::Patches => "map_updates",
            Self::Mask => "keepout_filter_mask",
            Self::Layers => "obstacles",
            Self::Scan => "scan",
            Self::ZonesFile => "zones_file",
        }
    }
}

pub trait Host: Send + Sync {
    /// The time that stamps are in, or zero while it is unknown.
    fn now(&self) -> Duration;

    /// How long the clock has run. It pauses with a simulation, but never goes back.
    fn run_time(&self) -> Duration;

    /// What takes coordinates from one frame to another at a stamp, or without one the latest.
    fn transform(&self, from: &Header, to: &str, fit: Fit) -> Result<Isometry3<f64>, String>;

    /// An input was not used.
    fn refused(&self, input: Input, reason: &str);

    /// Inputs have been applied, or requests may get other answers for another reason.
    fn map_changed(&self) {}
}

/// Clocks may differ by this much. A stamp that is further ahead is wrong.
const FAR_FUTURE: Duration = Duration::from_secs(60);

/// The stamp, or zero if it is too far ahead to order anything by.
pub(super) fn credible(stamp: Duration, now: Duration) -> Duration {
    if !now.is_zero() && stamp > now + FAR_FUTURE {
        return Duration::ZERO;
    }
    stamp
}
