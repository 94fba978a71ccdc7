//! Finds the vertices that a path can bend round.

use crate::geometry::{between, distance, orientation};
use crate::mesh::{EdgeId, Kind, Mesh, NO_CORNER, VertexId};

impl Mesh {
    #[inline(always)]
    pub(super) fn is_corner(&self, vertex: VertexId) -> bool {
        !self.vertex(vertex).corner[0][0].is_nan()
    }

    pub(super) fn update_corner(&mut self, vertex: VertexId) {
        self.vertices[vertex as usize].corner = self.corner(vertex).unwrap_or(NO_CORNER);
    }

    /// Free space runs anticlockwise from the first direction to the second.
    pub(super) fn corner(&self, vertex: VertexId) -> Option<[[f32; 2]; 2]> {
        if self.kind(vertex) != Kind::Obstacle {
            return None;
        }
        let point = self.point(vertex);
        let mut walls = self.fan(vertex).filter(|&edge| self.is_wall(edge));
        let Some(first) = walls.next() else {
            let is_free = self.borders_free(self.spokes[vertex as usize]);
            return is_free.then_some([[0.0; 2]; 2]);
        };
        let direction = |edge: EdgeId| {
            let (offset, length) = (
                between(point, self.head(edge)),
                distance(point, self.head(edge)),
            );
            [(offset.x / length) as f32, (offset.y / length) as f32]
        };
        let mut from = first;
        for to in walls.chain([first]) {
            if self.borders_free(from)
                && (from == to || orientation(point, self.head(from), self.head(to)) < 0.0)
            {
                return Some([direction(from), direction(to)]);
            }
            from = to;
        }
        None
    }
}
