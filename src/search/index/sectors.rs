//! The places at each vertex that walls and narrow sides keep apart.

use crate::mesh::{EdgeId, Mesh, NONE, next, previous};

/// A *sector* is a run of triangles round a vertex with only open sides between them: the two faces
/// of a thin wall, or of a closed door, are different sectors and have different distances.
#[derive(Debug)]
pub(super) struct Sectors {
    /// Narrower sides count as walls.
    pub(super) min_gap: f64,
    /// By half-edge: the sector at its tail, in its triangle.
    pub(super) ids: Vec<u32>,
    /// By sector, one of its half-edges.
    pub(super) spokes: Vec<EdgeId>,
    /// The sectors of each connected part of free space.
    pub(super) parts: Vec<std::ops::Range<usize>>,
}

impl Sectors {
    /// Parts of fewer than `least_triangles` get no sectors.
    pub(super) fn build(mesh: &Mesh, min_gap: f64, least_triangles: usize) -> Self {
        let len = mesh.free_len();
        let mut sectors = Self {
            min_gap,
            ids: vec![NONE; 3 * len],
            spokes: Vec::new(),
            parts: Vec::new(),
        };
        let mut is_seen: Vec<bool> = mesh.free.iter().map(|free| !free).collect();
        let mut part = Vec::new();
        for first in 0..len {
            if std::mem::replace(&mut is_seen[first], true) {
                continue;
            }
            part.clear();
            part.push(first as u32);
            let mut done = 0;
            while let Some(&triangle) = part.get(done) {
                done += 1;
                for side in
                    (3 * triangle..3 * triangle + 3).filter(|&side| sectors.is_open(mesh, side))
                {
                    let neighbour = mesh.edge(side).twin / 3;
                    part.extend(
                        (!std::mem::replace(&mut is_seen[neighbour as usize], true))
                            .then_some(neighbour),
                    );
                }
            }
            if part.len() >= least_triangles {
                // In the mesh's order, so that neighbours stay near in memory.
                part.sort_unstable();
                let begins = sectors.count();
                for spoke in part
                    .iter()
                    .flat_map(|triangle| 3 * triangle..3 * triangle + 3)
                {
                    sectors.label(mesh, spoke);
                }
                sectors.parts.push(begins..sectors.count());
            }
        }
        sectors
    }

    fn label(&mut self, mesh: &Mesh, first: EdgeId) {
        if self.ids[first as usize] != NONE {
            return;
        }
        let id = self.spokes.len() as u32;
        self.spokes.push(first);
        self.ids[first as usize] = id;
        for anticlockwise in [true, false] {
            let mut spoke = first;
            loop {
                let exit = if anticlockwise {
                    previous(spoke)
                } else {
                    spoke
                };
                if !self.is_open(mesh, exit) {
                    break;
                }
                let twin = mesh.edge(exit).twin;
                spoke = if anticlockwise { twin } else { next(twin) };
                if std::mem::replace(&mut self.ids[spoke as usize], id) == id {
                    break;
                }
            }
        }
    }

    pub(super) fn count(&self) -> usize {
        self.spokes.len()
    }

    #[inline(always)]
    pub(super) fn of(&self, spoke: EdgeId) -> usize {
        self.ids[spoke as usize] as usize
    }

    #[inline(always)]
    pub(super) fn is_open(&self, mesh: &Mesh, side: EdgeId) -> bool {
        mesh.edge(side).width >= self.min_gap
    }
}
