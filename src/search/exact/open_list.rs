//! The open list: tangents and visibility cones, ordered by a lower bound on the whole path.

use crate::geometry::tangent::Pivot;
use crate::mesh::{EdgeId, NONE, VertexId};
use crate::search::queue::Queue;
use crate::search::task::Task;
use crate::search::visibility::cone::Cone;

/// Set on queue items that are cones.
const CONE: u32 = 1 << 31;

/// A tangent that may lead to a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct OpenEntry {
    pub(super) parent: u32,
    /// The corner and a half-edge that leaves it; `NONE` for the goal.
    pub(super) corner: VertexId,
    pub(super) spoke: EdgeId,
    pub(super) turns_left: bool,
    pub(super) is_hidden: bool,
    /// Only the arrival is checked at once, and the tangent when a path goes on from there. Most long
    /// tangents end in a nook, and checking them all takes quadratic time along a rough wall.
    pub(super) is_lazy: bool,
}

impl OpenEntry {
    #[inline(always)]
    pub(super) fn pivot(&self, task: &Task) -> Pivot {
        match self.corner {
            NONE => Pivot::point(task.goal.point),
            corner => Pivot {
                centre: task.space.mesh.point(corner),
                offset: task.space.radius * if self.turns_left { 1.0 } else { -1.0 },
            },
        }
    }
}

pub(super) enum OpenItem {
    Entry(OpenEntry),
    Cone(Cone),
}

#[derive(Debug, Default)]
pub(super) struct OpenList {
    queue: Queue,
    entries: Vec<OpenEntry>,
    cones: Vec<Cone>,
    spare_cones: Vec<u32>,
}

impl OpenList {
    pub(super) fn clear(&mut self) {
        self.queue.clear();
        self.entries.clear();
        self.cones.clear();
        self.spare_cones.clear();
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let slot = size_of::<u64>();
        self.entries.len() * (size_of::<OpenEntry>() + slot)
            + self.cones.len() * (size_of::<Cone>() + slot)
    }

    #[inline(always)]
    pub(super) fn least(&self) -> f64 {
        self.queue.least()
    }

    #[inline(always)]
    pub(super) fn push_entry(&mut self, key: f64, entry: OpenEntry) {
        self.queue.push(key, self.entries.len() as u32);
        self.entries.push(entry);
    }

    /// A cone with an infinite key is dropped.
    #[inline]
    pub(super) fn push_cone(&mut self, key: f64, cone: &Cone) {
        if key.is_infinite() {
            return;
        }
        let slot = match self.spare_cones.pop() {
            Some(slot) => {
                self.cones[slot as usize] = *cone;
                slot
            }
            None => {
                self.cones.push(*cone);
                self.cones.len() as u32 - 1
            }
        };
        self.queue.push(key, slot | CONE);
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(f64, OpenItem)> {
        let (key, item) = self.queue.pop()?;
        if item & CONE == 0 {
            return Some((key, OpenItem::Entry(self.entries[item as usize])));
        }
        self.spare_cones.push(item & !CONE);
        Some((key, OpenItem::Cone(self.cones[(item & !CONE) as usize])))
    }
}
