//! Tables that speed queries up at every clearance. No answer depends on them.

mod widest_tree;

pub(super) use widest_tree::WidestTree;

use crate::roadmap::mesh::Mesh;

#[derive(Debug)]
pub(crate) struct Index {
    pub(super) widest: WidestTree,
}

impl Index {
    pub(crate) fn build(mesh: &Mesh) -> Self {
        Self {
            widest: WidestTree::build(mesh),
        }
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        self.widest.memory_bytes()
    }
}
