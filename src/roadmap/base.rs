//! The map with its keepout zones: all that an index depends on.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::map::Obstacle;
use crate::mesh::build::Stages;
use crate::mesh::{Mesh, Site};
use crate::search::Index;

pub(super) struct Base {
    pub(super) site: Site,
    pub(super) mesh: Arc<Mesh>,
    /// The keepout zones that are in the mesh.
    pub(super) zones: Arc<[Obstacle]>,
    pub(super) stages: Stages,
    /// With the time that it took.
    pub(super) index: OnceLock<(Index, Duration)>,
}
