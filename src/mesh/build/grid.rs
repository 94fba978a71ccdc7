//! Makes the mesh of a grid.

use std::time::Instant;

use super::pipeline::{Stages, build};
use crate::map::MapError;
use crate::mesh::draft::{Fault, flood_free, insert_wall};
use crate::mesh::{Mesh, Site};
use crate::outline::{Bitmap, Budget, corner_point, outlines};

pub(crate) fn from_bitmap(
    bitmap: &Bitmap,
    resolution: f64,
    simplify: f64,
    site: &Site,
    budget: &Budget,
    began: Instant,
) -> Result<(Mesh, Stages), MapError> {
    let shapes = outlines(bitmap, simplify, site.window(), budget, |corner| {
        corner_point(corner, resolution)
    })?;
    build(&shapes, site, budget, began, 0.0, |draft, vertex_of| {
        // A grid's borders never cross and have free space on their left, so need no marks.
        for line in &shapes.lines {
            for ends in line.sides() {
                insert_wall(draft, ends.map(|index| vertex_of[index]), None)?;
                draft.changed.clear();
            }
        }
        let mesh = &draft.mesh;
        let edges = shapes.lines.iter().map(|line| {
            let [from, to] = [0, 1].map(|index| vertex_of[line.points.start + index]);
            (mesh.edge_between(from, to)).ok_or_else(|| Fault::Degenerate(mesh.point(from)))
        });
        let edges = edges.collect::<Result<Vec<_>, _>>()?;
        flood_free(&mut draft.mesh, edges.into_iter());
        Ok(())
    })
}
