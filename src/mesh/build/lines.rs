//! Triangulates lines that are no obstacles.

use super::pack::packed;
use super::pipeline::draft_of;
use crate::map::MapError;
use crate::mesh::draft::{insert_wall, with_rounding};
use crate::mesh::{Mesh, Site};
use crate::outline::{Budget, Shapes};

/// The lines as walls, split where they cross. Nothing is free, and nothing is refined.
pub(crate) fn of_lines(shapes: &Shapes, site: &Site) -> Result<Mesh, MapError> {
    with_rounding(site, |rounding| {
        let (mut draft, vertex_of) = draft_of(shapes, site, rounding, &Budget::default())?;
        for ends in shapes.lines.iter().flat_map(|line| line.sides()) {
            insert_wall(&mut draft, ends.map(|index| vertex_of[index]), None)?;
            draft.changed.clear();
        }
        Ok(packed(&draft.mesh, site))
    })
}
