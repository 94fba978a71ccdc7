//! Finds what a mesh has in a box, in time that follows the box.

use std::hint::select_unpredictable;

use super::half_edge::{EdgeId, NONE, sides};
use super::slot_set::SlotSet;
use super::triangulation::Mesh;
use crate::geometry::Point;
use crate::outline::{contains, grow, meets};

/// Memory that look-ups reuse. Boxes are in the mesh's frame.
#[derive(Debug, Default)]
pub(crate) struct Neighbourhood {
    seen: SlotSet,
}

impl Neighbourhood {
    /// Visits the halves that are wanted of each side that meets the box.
    pub(crate) fn sides(
        &mut self,
        mesh: &Mesh,
        zone: [Point; 2],
        is_wanted: impl Fn(EdgeId) -> bool,
        mut visit: impl FnMut(EdgeId),
    ) {
        let [low, high] = mesh.hints.lattice.window;
        // Nothing lies far beyond the window, and an endless box would make no sense of the sums.
        let [least, most] = grow([low, high], (high - low).max());
        let zone = [zone[0].sup(&least), zone[1].inf(&most)];
        self.seen.clear();
        self.seen.extend(mesh.locate(zone[0].sup(&low).inf(&high)));
        let mut done = 0;
        while let Some(&triangle) = self.seen.get(done) {
            let corners = mesh.corners(triangle);
            for (side, edge) in sides(triangle).into_iter().enumerate() {
                let twin = mesh.twin(edge);
                let is_met = (twin != NONE) & meets(zone, [corners[side], corners[(side + 1) % 3]]);
                self.seen
                    .add(select_unpredictable(is_met, twin / 3, triangle));
                if is_met & is_wanted(edge) {
                    visit(edge);
                }
            }
            done += 1;
        }
    }

    /// Appends the walls of free space that meet the box, each once and with free space on its
    /// left, and the posts in it as walls of no length.
    pub(crate) fn walls(&mut self, mesh: &Mesh, zone: [Point; 2], walls: &mut Vec<[Point; 2]>) {
        self.sides(
            mesh,
            zone,
            |_| true,
            |edge| {
                let (tail, origin) = (mesh.tail(edge), mesh.edge(edge).origin);
                if mesh.is_wall(edge) {
                    walls.extend(mesh.stands_for_side(edge).then(|| [tail, mesh.head(edge)]));
                } else if mesh.is_post(origin) && mesh.spokes[origin as usize] == edge {
                    walls.extend(contains(zone, tail).then_some([tail; 2]));
                }
            },
        );
    }
}
