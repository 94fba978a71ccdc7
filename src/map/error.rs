//! Why a map is refused.

use crate::geometry::Point;
use crate::limits::MAX_COORDINATE;

/// The cause of a [`MapError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapErrorKind {
    /// A file, a shape or an option is malformed or out of range.
    Invalid,
    /// A limit on size or memory would be passed.
    TooLarge,
    /// A file or a model was not found.
    Missing,
    /// A file could not be read or written.
    Io,
    /// An editor has no map yet.
    NoMap,
    /// A fault in this library.
    Internal,
}

/// Why a map, or a change to one, was refused.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct MapError {
    kind: MapErrorKind,
    message: String,
}

impl MapError {
    /// The cause.
    pub fn kind(&self) -> MapErrorKind {
        self.kind
    }

    /// For input that is [invalid](MapErrorKind::Invalid).
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::of(MapErrorKind::Invalid, message)
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Self::of(MapErrorKind::TooLarge, message)
    }

    pub(crate) fn of(kind: MapErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    /// Says where the fault is: in which file, line or shape.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        Self::of(self.kind, format!("{place}: {}", self.message))
    }
}

impl From<std::io::Error> for MapError {
    fn from(error: std::io::Error) -> Self {
        let kind = match error.kind() {
            std::io::ErrorKind::NotFound => MapErrorKind::Missing,
            _ => MapErrorKind::Io,
        };
        Self::of(kind, error.to_string())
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
