//! Free space as polygons with holes.

use std::collections::HashMap;

use super::snapshot::Roadmap;
use crate::geometry::{Point, TOUCHING, between, cross};
use crate::map::Area;
use crate::mesh::{EdgeId, Kind, Mesh, TriangleId, VertexId, next, sides};

impl Roadmap {
    /// Each connected part of free space, whatever walls and posts without thickness stand in it.
    pub(crate) fn free_areas(&self) -> Vec<Area> {
        let mesh = self.mesh();
        let mut seen = vec![false; mesh.free_len()];
        let mut is_traced = vec![false; 3 * seen.len()];
        let mut areas = Vec::new();
        for first in 0..seen.len() as TriangleId {
            if !mesh.borders_free(3 * first) || seen[first as usize] {
                continue;
            }
            let mut rings = Vec::new();
            for border in borders_of_part(mesh, first, &mut seen) {
                trace(mesh, border, &mut is_traced, &mut rings);
            }
            // Only the outer ring runs anticlockwise.
            rings.sort_by_cached_key(|ring| double_area(mesh, ring) <= 0.0);
            let mut rings = rings.iter().map(|ring| in_world(self, ring));
            if let Some(outer) = rings.next() {
                let holes = rings.collect();
                areas.push(Area { outer, holes });
            }
        }
        areas
    }

    /// The walls with free space on both sides, or with so little between that a reader joins the two.
    pub(crate) fn thin_walls(&self) -> impl Iterator<Item = [Point; 2]> {
        let mesh = self.mesh();
        let is_thin = move |&side: &EdgeId| {
            let (twin, along) = (mesh.twin(side), between(mesh.tail(side), mesh.head(side)));
            let to_apex = between(mesh.tail(side), mesh.point(mesh.apex(twin)));
            match mesh.borders_free(twin) {
                true => side < twin,
                false => cross(to_apex, along) <= 2.0 * TOUCHING * along.norm(),
            }
        };
        (0..3 * mesh.free_len() as EdgeId)
            .filter(|&side| mesh.borders_free(side) && mesh.is_wall(side))
            .filter(is_thin)
            .map(|side| [mesh.tail(side), mesh.head(side)].map(|end| self.frame() * end))
    }
}

/// Without the Steiner points, which lie on straight walls.
fn in_world(roadmap: &Roadmap, ring: &[VertexId]) -> Vec<Point> {
    let mesh = roadmap.mesh();
    let corners = ring
        .iter()
        .filter(|&&vertex| mesh.kind(vertex) != Kind::Steiner);
    corners
        .map(|&vertex| roadmap.frame() * mesh.point(vertex))
        .collect()
}

fn is_border(mesh: &Mesh, side: EdgeId) -> bool {
    !mesh.borders_free(mesh.twin(side))
}

fn borders_of_part(mesh: &Mesh, first: TriangleId, seen: &mut [bool]) -> Vec<EdgeId> {
    let (mut borders, mut stack) = (Vec::new(), vec![first]);
    seen[first as usize] = true;
    while let Some(triangle) = stack.pop() {
        for side in sides(triangle) {
            let neighbour = mesh.twin(side) / 3;
            if is_border(mesh, side) {
                borders.push(side);
            } else if !std::mem::replace(&mut seen[neighbour as usize], true) {
                stack.push(neighbour);
            }
        }
    }
    borders
}

/// Follows a border round. Where it touches itself, the loop becomes a ring of its own.
fn trace(mesh: &Mesh, mut side: EdgeId, is_traced: &mut [bool], rings: &mut Vec<Vec<VertexId>>) {
    let (mut ring, mut positions) = (Vec::new(), HashMap::new());
    while !std::mem::replace(&mut is_traced[side as usize], true) {
        let [vertex, _] = mesh.ends(side);
        if let Some(&position) = positions.get(&vertex) {
            let closed: Vec<VertexId> = ring.split_off(position);
            for passed in &closed {
                positions.remove(passed);
            }
            rings.push(closed);
        }
        positions.insert(vertex, ring.len());
        ring.push(vertex);
        side = next(side);
        while !is_border(mesh, side) {
            side = next(mesh.twin(side));
        }
    }
    rings.extend((!ring.is_empty()).then_some(ring));
}

fn double_area(mesh: &Mesh, ring: &[VertexId]) -> f64 {
    let offset = |vertex: VertexId| between(mesh.point(ring[0]), mesh.point(vertex));
    let fan = ring
        .windows(2)
        .map(|pair| cross(offset(pair[0]), offset(pair[1])));
    fan.sum()
}
