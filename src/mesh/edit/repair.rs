//! Restores corners and refinement after a local change.

use crate::geometry::Point;
use crate::mesh::draft::{Circumcircle, Draft, Fault, Screen, refine};
use crate::mesh::sieve::Sieve;
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{EdgeId, Kind, Mesh, TriangleId, VertexId, next, previous, sides};

/// Finds the corners of these triangles again, and refines wherever a change to them can matter.
pub(super) fn repair(draft: &mut Draft, region: &SlotSet) -> Result<(), Fault> {
    let mesh = &draft.mesh;
    let used = region.iter().filter(|&&triangle| mesh.is_used(triangle));
    let edges = used.copied().flat_map(sides);
    let vertices: SlotSet = edges.map(|edge| mesh.edge(edge).origin).collect();
    let new_corners = update_corners(draft, &vertices);
    let everywhere = [f64::MIN, f64::MAX].map(|far| Point::new(far, far));
    let queue = affected(&draft.mesh, region, &new_corners, everywhere);
    refine_among(draft, &queue)
}

/// Returns the vertices that have become corners.
pub(super) fn update_corners(draft: &mut Draft, vertices: &[VertexId]) -> Vec<VertexId> {
    let mut new_corners = Vec::with_capacity(vertices.len());
    for &vertex in vertices {
        if draft.mesh.kind(vertex) == Kind::Obstacle && draft.update_corner(vertex) {
            new_corners.push(vertex);
        }
    }
    new_corners
}

/// The triangles for whose refinement a change to these triangles and corners can matter. The
/// `zone` holds every wall that came or went.
pub(super) fn affected(
    mesh: &Mesh,
    region: &SlotSet,
    new_corners: &[VertexId],
    zone: [Point; 2],
) -> SlotSet {
    let mut queue = SlotSet::default();
    for &triangle in region.iter() {
        queue.add_if(triangle, mesh.free[triangle as usize]);
    }
    add_onlookers(mesh, region, zone, &mut queue);
    for &corner in new_corners {
        queue.extend(mesh.fan(corner).map(|edge| edge / 3));
    }
    queue
}

pub(super) fn refine_among(draft: &mut Draft, triangles: &[TriangleId]) -> Result<(), Fault> {
    let (mut screen, mut suspects) = (Screen::default(), Vec::with_capacity(32));
    screen.sift(&draft.mesh, triangles.iter().copied(), &mut suspects);
    refine(draft, &mut screen, suspects)
}

/// A corner outside can face a wall inside only if its triangle's circumcircle reaches in. The
/// `queue` holds the region's free triangles.
fn add_onlookers(mesh: &Mesh, region: &SlotSet, zone: [Point; 2], queue: &mut SlotSet) {
    let leads_out = |edge: EdgeId| !mesh.is_wall(edge) & !region.has(mesh.twin(edge) / 3);
    let (mut ahead, mut seen) = (Vec::with_capacity(16), SlotSet::default());
    let mut memory = Vec::new();
    let mut borders = Sieve::new(&mut memory, 3 * queue.len());
    for &triangle in queue.iter() {
        for edge in sides(triangle) {
            borders.offer(edge, leads_out(edge));
        }
    }
    for &border in borders.kept() {
        if !Circumcircle::of(mesh, mesh.twin(border) / 3).reaches_box(zone) {
            continue;
        }
        let (from, to) = (mesh.tail(border), mesh.head(border));
        seen.clear();
        ahead.push(mesh.twin(border));
        while let Some(entry) = ahead.pop() {
            queue.add(entry / 3);
            for edge in [next(entry), previous(entry)] {
                let beyond = mesh.twin(edge);
                let circle = Circumcircle::of(mesh, beyond / 3);
                if leads_out(edge) & circle.reaches_side(from, to) & circle.reaches_box(zone)
                    && seen.insert(beyond / 3)
                {
                    ahead.push(beyond);
                }
            }
        }
    }
}
