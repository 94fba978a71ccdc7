//! The gaps that a route passes: sides of the mesh, with an obstacle at either end.

use crate::mesh::{EdgeId, Mesh};
use crate::path::{Segment, polyline_of};
use crate::search::channel::Channel;
use crate::search::marks::Marks;
use crate::search::space::MeshPoint;

/// The sides that the route crosses, in order.
pub(super) fn crossed(mesh: &Mesh, from: MeshPoint, route: &[Segment]) -> Vec<EdgeId> {
    let mut channel = Channel::new(from.point, from.triangle);
    let _ = (polyline_of(route).into_iter().skip(1)).all(|point| channel.extend(mesh, point));
    channel.crossed
}

/// Those of them that are narrower than `width`.
pub(super) fn narrower(mesh: &Mesh, from: MeshPoint, route: &[Segment], width: f64) -> Vec<EdgeId> {
    let mut sides = crossed(mesh, from, route);
    sides.retain(|&side| mesh.edge(side).width < width);
    sides
}

/// Infinite without sides.
pub(super) fn narrowest(mesh: &Mesh, sides: impl IntoIterator<Item = EdgeId>) -> f64 {
    let widths = sides.into_iter().map(|side| mesh.edge(side).width);
    widths.fold(f64::INFINITY, f64::min)
}

/// Leaves just these sides marked, in both directions.
pub(super) fn mark(mesh: &Mesh, sides: impl IntoIterator<Item = EdgeId>, marks: &mut Marks) {
    marks.reset(mesh.edges.len());
    for side in sides {
        marks.set(side, 0);
        marks.set(mesh.twin(side), 0);
    }
}
