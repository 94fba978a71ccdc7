//! Why a map is refused.

use crate::geometry::Point;
use crate::limits::MAX_COORDINATE;

/// Why a map, or a change to one, was refused.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct MapError {
    message: String,
}

impl MapError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
        }
    }

    /// Says where the fault is: in which file, line or shape.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        Self::new(format!("{place}: {}", self.message))
    }
}

impl From<std::io::Error> for MapError {
    fn from(error: std::io::Error) -> Self {
        Self::new(error.to_string())
    }
}

/// Refuses NaN, infinity and what lies beyond [`MAX_COORDINATE`].
pub(crate) fn validate_point(point: Point) -> Result<(), MapError> {
    if point.x.abs() <= MAX_COORDINATE && point.y.abs() <= MAX_COORDINATE {
        return Ok(());
    }
    Err(MapError::new(format!(
        "({:?}, {:?}) is not a position: coordinates are finite and within the limit of \
         {MAX_COORDINATE} m",
        point.x, point.y
    )))
}
