//! Restores corners and refinement after a local change.

use super::draft::{Draft, Fault, HashSet};
use crate::geometry::{Point, between, cross, distance_squared, dot, nearest_on_segment};
use crate::mesh::{EdgeId, Kind, Mesh, TriangleId, VertexId, next, previous, sides};

impl Draft {
    /// Refines wherever a change to these triangles can matter.
    pub(super) fn repair(&mut self, region: &HashSet<TriangleId>) -> Result<(), Fault> {
        let mut queue: Vec<_> = region
            .iter()
            .copied()
            .filter(|&t| self.mesh.is_used(t))
            .collect();
        let edges: Vec<EdgeId> = queue.iter().copied().flat_map(sides).collect();

        let mut vertices: Vec<VertexId> = edges.iter().map(|&e| self.mesh.edge(e).origin).collect();
        vertices.sort_unstable();
        vertices.dedup();
        for vertex in vertices {
            if self.mesh.kind(vertex) == Kind::Obstacle {
                let was_corner = self.mesh.is_corner(vertex);
                self.mesh.update_corner(vertex);
                if !was_corner && self.mesh.is_corner(vertex) {
                    queue.extend(self.mesh.fan(vertex).map(|edge| edge / 3));
                }
            }
        }

        // A corner outside can face a wall inside only if its triangle's circumcircle reaches in.
        let mesh = &self.mesh;
        let leads_out =
            |edge: EdgeId| !mesh.is_wall(edge) && !region.contains(&(mesh.twin(edge) / 3));
        let (mut ahead, mut seen) = (Vec::new(), HashSet::default());
        for border in edges
            .into_iter()
            .filter(|&edge| mesh.borders_free(edge) && leads_out(edge))
        {
            seen.clear();
            ahead.push(mesh.twin(border));
            while let Some(entry) = ahead.pop() {
                if seen.insert(entry / 3)
                    && mesh.circle_reaches(entry / 3, mesh.tail(border), mesh.head(border))
                {
                    queue.push(entry / 3);
                    let onward = [next(entry), previous(entry)]
                        .into_iter()
                        .filter(|&edge| leads_out(edge));
                    ahead.extend(onward.map(|edge| mesh.twin(edge)));
                }
            }
        }

        queue.sort_unstable();
        queue.dedup();
        self.refine(queue.into_iter())
    }
}

impl Mesh {
    pub(super) fn circle_reaches(&self, triangle: TriangleId, from: Point, to: Point) -> bool {
        let [a, b, c] = sides(triangle).map(|edge| self.tail(edge));
        let (u, v) = (between(a, b), between(a, c));
        let scale = 0.5 / cross(u, v);
        let centre = Point::new(
            a.x + scale * (v.y * dot(u, u) - u.y * dot(v, v)),
            a.y + scale * (u.x * dot(v, v) - v.x * dot(u, u)),
        );
        let gap = distance_squared(centre, nearest_on_segment(centre, from, to));
        // A sliver's centre is not a number, and counts as reaching.
        gap.partial_cmp(&(1.000_001 * distance_squared(centre, a)))
            != Some(std::cmp::Ordering::Greater)
    }
}
