//! A maximum-bottleneck spanning tree: the widest path between any two triangles, at every
//! clearance.

use crate::geometry::TOUCHING;
use crate::mesh::{DisjointSets, EdgeId, Mesh, NONE, TriangleId};
use crate::search::widest::Widest;

/// Kruskal's maximum spanning tree, kept as its union-find forest. Union by size keeps it shallow,
/// and without path compression the sides get narrower towards each root.
#[derive(Debug)]
pub(in crate::search) struct WidestTree {
    links: Vec<Link>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    parent: TriangleId,
    /// The side whose opening joined this subtree to its parent's.
    side: EdgeId,
}

/// Which sides the tree is made of.
pub(super) struct Spanning {
    /// By half-edge.
    pub(super) is_branch: Vec<bool>,
    /// The other open sides, widest first.
    pub(super) loops: Vec<EdgeId>,
}

/// The order in which sides open, widest first. Ties are broken, so that the side which is named
/// is one that really parts the two triangles.
fn rank(mesh: &Mesh, side: EdgeId) -> (u64, EdgeId) {
    (
        if side == NONE {
            u64::MAX
        } else {
            !mesh.edge(side).width.to_bits()
        },
        side,
    )
}

impl WidestTree {
    pub(super) fn build(mesh: &Mesh) -> (Self, Spanning) {
        let mut sides: Vec<(u64, EdgeId)> = (0..)
            .zip(&mesh.edges)
            .filter(|&(id, edge)| {
                mesh.free[id as usize / 3] && id < edge.twin && edge.width > TOUCHING
            })
            .map(|(id, _)| rank(mesh, id))
            .collect();
        sides.sort_unstable();

        let mut links = vec![
            Link {
                parent: NONE,
                side: NONE
            };
            mesh.free_len()
        ];
        // Each component has its size and its root among the links.
        let mut components =
            DisjointSets::new((0..links.len() as u32).map(|root| (1u32, root)).collect());
        let (mut is_branch, mut loops) = (vec![false; 3 * links.len()], Vec::new());
        for (_, side) in sides {
            let ends = [side / 3, mesh.edge(side).twin / 3];
            if let Some([a, b]) = components.join(ends, |a, b| (a.0 + b.0, a.max(b).1)) {
                let (small, parent) = (a.min(b).1, a.max(b).1);
                links[small as usize] = Link { parent, side };
                is_branch[side as usize] = true;
                is_branch[mesh.edge(side).twin as usize] = true;
            } else {
                loops.push(side);
            }
        }
        (Self { links }, Spanning { is_branch, loops })
    }

    pub(in crate::search) fn between(&self, mesh: &Mesh, a: TriangleId, b: TriangleId) -> Widest {
        let (mut a, mut b, mut widest) = (a, b, Widest::Unlimited);
        while a != b {
            let (from_a, from_b) = (self.links[a as usize], self.links[b as usize]);
            let (climber, link) = if rank(mesh, from_a.side) <= rank(mesh, from_b.side) {
                (&mut a, from_a)
            } else {
                (&mut b, from_b)
            };
            if link.parent == NONE {
                return Widest::NoWay;
            }
            *climber = link.parent;
            widest = Widest::Through(link.side);
        }
        widest
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(self.links.as_slice())
    }
}
