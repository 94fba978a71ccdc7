//! Inserts points into a Delaunay triangulation, by Bowyer and Watson's method.

use std::ops::Range;

use crate::geometry::orientation;
use crate::mesh::draft::{Fault, is_in_circle};
use crate::mesh::{
    EdgeId, HalfEdge, Mesh, NONE, TriangleId, VertexId, WALL, next, previous, sides,
};

/// Each round inserts two to this power times as many points as there are.
const GROWTH: u32 = 3;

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
    /// The vertices must be distinct, strictly inside the hull, and numbered along a curve. Random
    /// rounds keep cavities small however the points lie, and the curve keeps the walks short.
    pub(super) fn insert_all(
        &mut self,
        mesh: &mut Mesh,
        vertices: Range<VertexId>,
    ) -> Result<(), Fault> {
        let mut rounds: [Vec<VertexId>; (u64::BITS / GROWTH) as usize + 1] = Default::default();
        for vertex in vertices {
            let hash = u64::from(vertex).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            rounds[(hash.leading_zeros() / GROWTH) as usize].push(vertex);
        }
        rounds
            .iter()
            .rev()
            .flatten()
            .try_for_each(|&vertex| self.insert(mesh, vertex))
    }

    #[inline]
    fn insert(&mut self, mesh: &mut Mesh, vertex: VertexId) -> Result<(), Fault> {
        let point = mesh.point(vertex);
        let triangle = mesh
            .walk(self.last, point)
            .ok_or(Fault::Degenerate(point))?;
        let rim = |edge: EdgeId| Rim {
            ends: mesh.ends(edge),
            outside: mesh.twin(edge),
        };
        self.rim.clear();
        self.slots.clear();
        self.slots.push(triangle);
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
        self.fill_cavity(&mut mesh.edges, vertex);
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
