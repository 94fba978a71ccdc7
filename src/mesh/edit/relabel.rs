//! Decides again which triangles are free, after walls were exchanged.

use crate::mesh::draft::Fault;
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{Kind, Mesh, NONE, TriangleId, VertexId, sides};

/// Labels the triangles that were `reshaped`, given the new walls with free space on their left.
/// Adds the others whose label this changes, and fails if the walls contradict each other.
pub(super) fn relabel(
    mesh: &mut Mesh,
    original: &Mesh,
    reshaped: &mut SlotSet,
    new_walls: &[[VertexId; 2]],
) -> Result<(), Fault> {
    let known = reshaped.len();
    let unused = reshaped.iter().filter(|&&triangle| !mesh.is_used(triangle));
    let mut labels = Labels {
        done: unused.copied().collect(),
        region: reshaped,
        stack: Vec::with_capacity(64),
    };

    // New walls decide first, and then the old ones. A triangle without a wall is like its
    // neighbours.
    for &[from, to] in new_walls {
        let wall = mesh.edge_between(from, to);
        let wall = wall.ok_or(Fault::Degenerate(mesh.point(from)))?;
        labels.spread(mesh, wall / 3, true)?;
    }
    for index in 0..known {
        let triangle = labels.region[index];
        if labels.is_complete() {
            return Ok(());
        } else if !original.holds(triangle) {
            continue;
        }
        for old in sides(triangle) {
            let [from, to] = original.ends(old);
            if original.is_wall(old)
                && matches!(mesh.kind(from), Kind::Obstacle | Kind::Steiner)
                && let Some(edge) = mesh.edge_between(from, to)
                && mesh.is_wall(edge)
                && labels.awaits(edge / 3)
            {
                labels.spread(mesh, edge / 3, original.borders_free(old))?;
            }
        }
    }
    for index in 0..known {
        let triangle = labels.region[index];
        for edge in sides(triangle) {
            let twin = mesh.twin(edge);
            if !labels.done.has(triangle) && !labels.region.has(twin / 3) {
                let free = twin != NONE && mesh.borders_free(twin) != mesh.is_wall(edge);
                labels.spread(mesh, triangle, free)?;
            }
        }
    }
    match labels.region.iter().find(|&&slot| labels.awaits(slot)) {
        Some(&triangle) => Err(Fault::Degenerate(mesh.tail(3 * triangle))),
        None => Ok(()),
    }
}

struct Labels<'a> {
    /// The triangles that need a label, or whose label changed.
    region: &'a mut SlotSet,
    done: SlotSet,
    stack: Vec<TriangleId>,
}

impl Labels<'_> {
    fn is_complete(&self) -> bool {
        self.done.len() == self.region.len()
    }

    #[inline(always)]
    fn awaits(&self, triangle: TriangleId) -> bool {
        self.region.has(triangle) & !self.done.has(triangle)
    }

    /// Gives a label to a triangle and to all that it leads to, up to those that have theirs. Every
    /// wall turns the label round.
    fn spread(&mut self, mesh: &mut Mesh, first: TriangleId, free: bool) -> Result<(), Fault> {
        self.give(mesh, first, free)?;
        while let Some(triangle) = self.stack.pop() {
            let free = mesh.free[triangle as usize];
            for edge in sides(triangle) {
                let twin = mesh.twin(edge);
                if twin != NONE {
                    self.give(mesh, twin / 3, free != mesh.is_wall(edge))?;
                } else if free {
                    return Err(Fault::Degenerate(mesh.tail(edge)));
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn give(&mut self, mesh: &mut Mesh, triangle: TriangleId, free: bool) -> Result<(), Fault> {
        let awaits = self.awaits(triangle);
        if awaits | (mesh.free[triangle as usize] != free) {
            if !awaits && (mesh.has_wall(triangle) || !self.region.insert(triangle)) {
                return Err(Fault::Degenerate(mesh.tail(3 * triangle)));
            }
            self.done.add(triangle);
            mesh.free[triangle as usize] = free;
            self.stack.push(triangle);
        }
        Ok(())
    }
}
