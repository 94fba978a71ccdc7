//! Inserts points into a Delaunay triangulation, by Bowyer and Watson's method.

use std::ops::Range;

use crate::geometry::orientation;
use crate::mesh::draft::{Fault, is_in_circle};
use crate::mesh::{
    EdgeId, HalfEdge, Mesh, NONE, TriangleId, VertexId, WALL, next, previous, sides,
};

/// A side of the cavity round a new point, anticlockwise.
#[derive(Clone, Copy)]
struct Rim {
    ends: [VertexId; 2],
    /// The half that faces away from the cavity.
    outside: EdgeId,
}

/// It keeps only the half-edges' origins and twins up to date.
#[derive(Default)]
pub(super) struct Inserter {
    last: TriangleId,
    untested: Vec<Rim>,
    rim: Vec<Rim>,
    slots: Vec<TriangleId>,
}

impl Inserter {
    /// Inserts those vertices whose cavities have only `own` vertices, and returns the others. All
    /// must be new, and strictly inside the hull.
    pub(super) fn insert_all(
        mesh: &mut Mesh,
        vertices: &[VertexId],
        own: Range<VertexId>,
    ) -> Result<Vec<VertexId>, Fault> {
        let (mut inserter, mut left_out) = (Self::default(), Vec::new());
        let is_all_own = own.len() >= mesh.vertices.len();
        for &vertex in vertices {
            inserter.dig_cavity(mesh, vertex)?;
            match is_all_own || inserter.rim.iter().all(|side| own.contains(&side.ends[0])) {
                true => inserter.fill_cavity(&mut mesh.edges, vertex),
                false => left_out.push(vertex),
            }
        }
        Ok(left_out)
    }

    /// Finds the triangles whose circumcircles hold the vertex.
    #[inline(always)]
    fn dig_cavity(&mut self, mesh: &Mesh, vertex: VertexId) -> Result<(), Fault> {
        let point = mesh.point(vertex);
        let triangle = mesh
            .walk_across(self.last, point, |_| ())
            .ok_or(Fault::Degenerate(point))?;
        let rim = |edge: EdgeId| Rim {
            ends: mesh.ends(edge),
            outside: mesh.twin(edge),
        };
        self.rim.clear();
        self.slots.clear();
        self.slots.push(triangle);
        self.last = triangle;
        for edge in sides(triangle) {
            let mut side = rim(edge);
            let mut is_under_point = orientation(mesh.tail(edge), mesh.head(edge), point) == 0.0;
            loop {
                let Rim {
                    ends: [from, to],
                    outside,
                } = side;
                if outside != NONE {
                    let (first, second) = (mesh.edge(next(outside)), mesh.edge(previous(outside)));
                    let apex = second.origin;
                    if std::mem::take(&mut is_under_point)
                        || is_in_circle([mesh.point(from), mesh.point(to), point], mesh.point(apex))
                    {
                        self.slots.push(outside / 3);
                        self.untested.push(Rim {
                            ends: [apex, to],
                            outside: second.twin,
                        });
                        side = Rim {
                            ends: [from, apex],
                            outside: first.twin,
                        };
                        continue;
                    }
                }
                self.rim.push(side);
                let Some(following) = self.untested.pop() else {
                    break;
                };
                side = following;
            }
        }
        Ok(())
    }

    /// With a fan round the vertex, which has two triangles more than the cavity had.
    #[inline]
    fn fill_cavity(&mut self, edges: &mut Vec<HalfEdge>, centre: VertexId) {
        let half = |origin, twin| HalfEdge {
            origin,
            twin,
            width: WALL,
        };
        self.last = edges.len() as u32 / 3;
        edges.extend([half(centre, NONE); 6]);
        self.slots.extend([self.last, self.last + 1, self.slots[0]]);
        let mut before = self.last + 1;
        for (side, slots) in self.rim.iter().zip(self.slots.windows(2)) {
            let (slot, after) = (slots[0], slots[1]);
            edges[3 * slot as usize..][..3].copy_from_slice(&[
                half(side.ends[0], side.outside),
                half(side.ends[1], 3 * after + 2),
                half(centre, 3 * before + 1),
            ]);
            if let Some(outside) = edges.get_mut(side.outside as usize) {
                outside.twin = 3 * slot;
            }
            before = slot;
        }
    }
}
