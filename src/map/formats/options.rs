//! What a map's file does not say itself.

use crate::map::MapError;

/// How a file becomes a map. Each option concerns one format, and the others ignore it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadOptions {
    /// Latitude and longitude of the map's origin, for GeoJSON in degrees.
    pub datum: Option<[f64; 2]>,
    /// The heights between which the shapes of a Gazebo world are obstacles.
    pub height_range: [f64; 2],
    /// The models of a Gazebo world that are no obstacles, such as the robot.
    pub ignore_models: Vec<String>,
    /// A model or mesh that a Gazebo world lacks is a warning, not an error.
    pub skip_missing: bool,
}

impl Default for LoadOptions {
    fn default() -> Self {
        Self {
            datum: None,
            height_range: [0.05, 0.5],
            ignore_models: Vec::new(),
            skip_missing: false,
        }
    }
}

impl LoadOptions {
    pub(crate) fn validate(&self) -> Result<(), MapError> {
        if let Some([latitude, longitude]) = self.datum
            && !(latitude.abs() <= 90.0 && longitude.abs() <= 180.0)
        {
            return Err(MapError::new(format!(
                "`datum` must be a latitude within 90 degrees and then a longitude within 180, not \
                 {latitude:?},{longitude:?}"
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
