//! Makes the mesh of a polygon map.

use std::time::Instant;

use super::pipeline::{Stages, build};
use crate::geometry::TOUCHING;
use crate::map::{MapError, PolygonMap};
use crate::mesh::draft::{Draft, Fault, fill_map, insert_wall, update_all_corners};
use crate::mesh::hashing::HashSet;
use crate::mesh::{Mesh, Site, VertexId};
use crate::outline::{Budget, Role, Shapes};

/// Walkable areas this near each other are joined. The excess allows for rounding.
const SEAM: f64 = 1.001 * TOUCHING;

pub(crate) fn from_polygons(
    map: &PolygonMap,
    site: &Site,
    budget: &Budget,
) -> Result<(Mesh, Stages), MapError> {
    let began = Instant::now();
    let mut shapes = Shapes::new(site.window());
    for area in &map.areas {
        shapes.add_area(area, &site.frame)?;
    }
    for obstacle in &map.obstacles {
        shapes.add_obstacle(obstacle, &site.frame)?;
    }
    let add_walls = |draft: &mut Draft, vertex_of: &[VertexId]| {
        draft.marks.reserve(shapes.points.len());
        for line in &shapes.lines {
            for ends in line.sides() {
                let mark = (line.shape, i32::from(line.closed));
                insert_wall(draft, ends.map(|index| vertex_of[index]), Some(mark))?;
                draft.changed.clear();
            }
        }
        fill_map(draft, &shapes.roles);
        open_inner_boundaries(draft, &shapes, vertex_of)?;
        update_all_corners(&mut draft.mesh);
        Ok(())
    };
    let snapped = |snap| build(&shapes, site, budget, began, snap, add_walls);
    match map.areas.len() {
        1 => snapped(0.0),
        _ => snapped(SEAM).or_else(|_| snapped(0.0)),
    }
}

/// Where walkable areas meet or overlap, their outlines are no obstacle.
fn open_inner_boundaries(
    draft: &mut Draft,
    shapes: &Shapes,
    vertex_of: &[VertexId],
) -> Result<(), Fault> {
    let is_obstacle = |shape: u32| shapes.roles[shape as usize] == Role::Obstacle;
    let mut loose = Vec::new();
    let marks = std::mem::take(&mut draft.marks);
    for edge in 0..draft.mesh.edges.len() as u32 {
        let mesh = &draft.mesh;
        // The hull has no twins, and is never free.
        let beyond = mesh.free.get(mesh.twin(edge) as usize / 3);
        if mesh.is_wall(edge) & mesh.borders_free(edge) & (beyond == Some(&true)) {
            let ends = mesh.ends(edge);
            let mut shapes = marks.on(ends).peekable();
            if shapes.peek().is_some() && !shapes.any(|(shape, _)| is_obstacle(shape)) {
                draft.set_wall(edge, false);
                loose.extend(ends);
            }
        }
    }
    draft.restore_delaunay();

    // An area's ring that is a single point has no side to open.
    let (obstacles, areas): (Vec<_>, Vec<_>) = shapes
        .lines
        .iter()
        .partition(|line| is_obstacle(line.shape));
    loose.extend(areas.iter().map(|line| vertex_of[line.points.start]));
    loose.retain(|&vertex| !draft.mesh.fan(vertex).any(|edge| draft.mesh.is_wall(edge)));
    let mut loose: HashSet<VertexId> = loose.into_iter().collect();
    for line in obstacles {
        loose.remove(&vertex_of[line.points.start]);
    }
    loose
        .into_iter()
        .try_for_each(|vertex| draft.remove_vertex(vertex))
}
