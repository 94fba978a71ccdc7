//! Takes vertices out of a mesh, and leaves it Delaunay.

use smallvec::SmallVec;

use super::fault::Fault;
use super::operations::Draft;
use crate::geometry::{Point, orientation};
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{EdgeId, HalfEdge, VertexId, WALL, next, previous, sides};

impl Draft {
    /// Takes out a vertex that no wall ends at, from a mesh that is Delaunay.
    pub(crate) fn remove_vertex(&mut self, vertex: VertexId) -> Result<(), Fault> {
        let point = self.mesh.point(vertex);
        // Flips take its sides away until three are left. A triangle at the vertex may go flat.
        let hole: SlotSet = self.mesh.fan(vertex).map(|edge| edge / 3).collect();
        for _ in 3..hole.len() {
            let mesh = &self.mesh;
            let flippable = mesh.fan(vertex).find(|&edge| {
                let (left, right) = (mesh.apex(edge), mesh.apex(mesh.twin(edge)));
                let (left, right) = (mesh.point(left), mesh.point(right));
                (orientation(right, mesh.head(edge), left) > 0.0)
                    & (orientation(right, left, point) >= 0.0)
            });
            self.exchange_diagonal(flippable.ok_or(Fault::Degenerate(point))?);
        }
        let fan: SmallVec<[EdgeId; 3]> = self.mesh.fan(vertex).collect();
        let outer = [0, 1, 2].map(|i| *self.mesh.edge(next(fan[i])));
        self.write(fan[0] / 3, outer, self.mesh.borders_free(fan[0]));
        self.release_triangle(fan[1] / 3);
        self.release_triangle(fan[2] / 3);
        self.release_vertex(vertex);
        // The rim of the hole is Delaunay as soon as its inside is.
        for edge in hole.iter().copied().flat_map(sides) {
            let twin = self.mesh.twin(edge);
            if (edge < twin) & hole.has(twin / 3) {
                self.suspects.push(edge);
            }
        }
        self.restore_delaunay();
        Ok(())
    }

    /// Takes out a vertex within a straight wall, and makes one wall of its two. Returns its ends.
    pub(crate) fn join_walls(&mut self, vertex: VertexId) -> Result<[Point; 2], Fault> {
        let point = self.mesh.point(vertex);
        // Flips take its sides away until one is left on either side of the wall.
        for _ in 4..self.mesh.fan(vertex).count() {
            let mesh = &self.mesh;
            let flippable = mesh.fan(vertex).find(|&edge| {
                let twin = mesh.twin(edge);
                let is_last = mesh.is_wall(previous(edge)) & mesh.is_wall(next(twin));
                let (left, right) = (mesh.point(mesh.apex(edge)), mesh.point(mesh.apex(twin)));
                !(mesh.is_wall(edge) | is_last)
                    && orientation(right, mesh.head(edge), left) > 0.0
                    && orientation(right, left, point) > 0.0
            });
            self.flip(flippable.ok_or(Fault::Degenerate(point))?);
        }
        let mesh = &self.mesh;
        let mut fan: SmallVec<[EdgeId; 4]> = mesh.fan(vertex).collect();
        let first_wall = usize::from(!mesh.is_wall(fan[0]));
        fan.rotate_left(first_wall);
        let walls = fan.iter().map(|&edge| mesh.is_wall(edge));
        let turns_left = |first: usize| {
            let end = |step: usize| mesh.head(fan[(first + step) % 4]);
            orientation(end(0), end(1), end(2)) > 0.0
        };
        if !(walls.eq([true, false, true, false]) && turns_left(0) && turns_left(2)) {
            return Err(Fault::Degenerate(point));
        }
        let outer = [0, 1, 2, 3].map(|i| *mesh.edge(next(fan[i])));
        for (this, other) in [(0, 2), (2, 0)] {
            let wall = HalfEdge {
                origin: outer[other].origin,
                twin: fan[other] / 3 * 3 + 2,
                width: WALL,
            };
            let (triangle, free) = (fan[this] / 3, self.mesh.borders_free(fan[this]));
            self.write(triangle, [outer[this], outer[this + 1], wall], free);
            self.suspects.extend([3 * triangle, 3 * triangle + 1]);
        }
        self.release_triangle(fan[1] / 3);
        self.release_triangle(fan[3] / 3);
        self.release_vertex(vertex);
        self.restore_delaunay();
        Ok([0, 2].map(|i| self.mesh.point(outer[i].origin)))
    }
}
