//! Makes the mesh of a polygon map.

use std::time::Instant;

use super::pipeline::{Stages, build};
use crate::geometry::TOUCHING;
use crate::map::{MapError, PolygonMap};
use crate::mesh::draft::{Draft, Fault, fill_map, insert_wall, update_all_corners};
use crate::mesh::hashing::HashSet;
use crate::mesh::sieve::Sieve;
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
    let (mesh, mut memory) = (&draft.mesh, Vec::new());
    let mut inner = Sieve::new(&mut memory, mesh.edges.len());
    for (half, edge) in mesh.edges.iter().zip(0..) {
        // Each side once, and none of the hull.
        let is_free = mesh.borders_free(edge) & mesh.borders_free(half.twin.min(edge));
        inner.offer(edge, (half.twin < edge) & (half.width < 0.0) & is_free);
    }
    for &wall in inner.kept() {
        let ends = draft.mesh.ends(wall);
        let mut shapes = marks.on(ends).peekable();
        if shapes.peek().is_some() && !shapes.any(|(shape, _)| is_obstacle(shape)) {
            draft.set_wall(wall, false);
            loose.extend(ends);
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
