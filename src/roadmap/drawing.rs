//! The mesh in world coordinates, for pictures and markers.

use super::snapshot::Roadmap;
use crate::geometry::Point;
use crate::mesh::{EdgeId, Kind, TriangleId};

impl Roadmap {
    /// The walls that free space reaches, each once.
    pub(crate) fn walls(&self) -> impl Iterator<Item = [Point; 2]> {
        self.free_sides(true)
    }

    /// The sides between free triangles, each once.
    pub(crate) fn open_sides(&self) -> impl Iterator<Item = [Point; 2]> {
        self.free_sides(false)
    }

    fn free_sides(&self, walls: bool) -> impl Iterator<Item = [Point; 2]> {
        let mesh = self.mesh();
        (0..mesh.edges.len() as EdgeId)
            .filter(move |&edge| mesh.is_wall(edge) == walls && mesh.stands_for_side(edge))
            .map(|edge| [mesh.tail(edge), mesh.head(edge)].map(|end| self.frame() * end))
    }

    pub(crate) fn free_triangles(&self) -> impl Iterator<Item = [Point; 3]> {
        let mesh = self.mesh();
        (mesh.triangles())
            .filter(move |&triangle| mesh.free[triangle as usize])
            .map(|triangle| self.triangle(triangle))
    }

    pub(crate) fn triangle(&self, triangle: TriangleId) -> [Point; 3] {
        self.mesh()
            .corners(triangle)
            .map(|corner| self.frame() * corner)
    }

    pub(crate) fn steiner_points(&self) -> impl Iterator<Item = Point> {
        let vertices = self.mesh().vertices.iter().zip(&self.mesh().kinds);
        vertices
            .filter(|&(_, &kind)| kind == Kind::Steiner)
            .map(|(vertex, _)| self.frame() * vertex.point)
    }

    /// The points in free space that no wall ends at.
    pub(crate) fn posts(&self) -> impl Iterator<Item = Point> {
        (self.mesh().vertices.iter())
            .filter(|vertex| vertex.corner == [[0.0; 2]; 2])
            .map(|vertex| self.frame() * vertex.point)
    }
}
