//! What a map's file does not say itself.

use super::Datum;
use crate::map::MapError;

/// How a file becomes a map. Each option concerns one format, and the others ignore it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadOptions {
    /// Latitude and longitude of the map's origin, for GeoJSON in degrees.
    pub datum: Option<[f64; 2]>,
    /// The yaw of the map's x axis at the datum, anticlockwise from east, in radians.
    pub datum_yaw: f64,
    /// The heights between which the shapes of a Gazebo world are obstacles.
    pub height_range: [f64; 2],
    /// The models of a Gazebo world that are no obstacles, such as the robot.
    pub ignore_models: Vec<String>,
    /// A model or mesh that a Gazebo world lacks is a warning, not an error.
    pub skip_missing: bool,
    /// Read a world as Gazebo Harmonic does, without its `<state>` and what else only Gazebo
    /// Classic applies.
    pub ignore_state: bool,
}

impl Default for LoadOptions {
    fn default() -> Self {
        Self {
            datum: None,
            datum_yaw: 0.0,
            height_range: [0.05, 0.5],
            ignore_models: Vec::new(),
            skip_missing: false,
            ignore_state: false,
        }
    }
}

impl LoadOptions {
    pub(crate) fn projection(&self) -> Option<Datum> {
        (self.datum).map(|degrees| Datum::new(degrees, self.datum_yaw))
    }

    pub(crate) fn validate(&self) -> Result<(), MapError> {
        if let Some([latitude, longitude]) = self.datum
            && !(latitude.abs() <= 90.0 && longitude.abs() <= 180.0)
        {
            return Err(MapError::new(format!(
                "`datum` must be a latitude within 90 degrees and then a longitude within 180, not \
                 {latitude:?},{longitude:?}"
            )));
        }
        if !(-7.0..=7.0).contains(&self.datum_yaw) {
            return Err(MapError::new(format!(
                "the yaw of `datum` is in radians, and within a full turn, not {:?}",
                self.datum_yaw
            )));
        }
        let [low, high] = self.height_range;
        if !(low.is_finite() && high.is_finite() && low <= high) {
            return Err(MapError::new(format!(
                "height_range must be two finite heights, the lower one first, not {low:?},{high:?}"
            )));
        }
        Ok(())
    }
}
