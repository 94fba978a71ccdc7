//! Gazebo worlds.

use std::path::Path;

use super::{Files, LoadOptions};
use crate::map::{MapError, PolygonMap};

pub(super) fn read(_: &Path, _: &LoadOptions, _: &mut Files) -> Result<PolygonMap, MapError> {
    Err(MapError::new("Gazebo worlds cannot be read"))
}
