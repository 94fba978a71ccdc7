//! What waits for its turn in the search.

use crate::geometry::tangent::Pivot;
use crate::mesh::{EdgeId, NONE, VertexId};
use crate::search::queue::Queue;
use crate::search::sight::cone::Cone;
use crate::search::task::Task;

/// Set on queue items that are cones.
const CONE: u32 = 1 << 31;

/// A tangent that may lead to a bend.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead {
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

impl Lead {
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

pub(super) enum Waiting {
    Lead(Lead),
    Cone(Cone),
}

#[derive(Debug, Default)]
pub(super) struct Frontier {
    queue: Queue,
    leads: Vec<Lead>,
    cones: Vec<Cone>,
    spare_cones: Vec<u32>,
}

impl Frontier {
    pub(super) fn clear(&mut self) {
        self.queue.clear();
        self.leads.clear();
        self.cones.clear();
        self.spare_cones.clear();
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let entry = size_of::<u64>();
        self.leads.len() * (size_of::<Lead>() + entry)
            + self.cones.len() * (size_of::<Cone>() + entry)
    }

    #[inline(always)]
    pub(super) fn least(&self) -> f64 {
        self.queue.least()
    }

    #[inline(always)]
    pub(super) fn push_lead(&mut self, key: f64, lead: Lead) {
        self.queue.push(key, self.leads.len() as u32);
        self.leads.push(lead);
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
    pub(super) fn pop(&mut self) -> Option<(f64, Waiting)> {
        let (key, item) = self.queue.pop()?;
        if item & CONE == 0 {
            return Some((key, Waiting::Lead(self.leads[item as usize])));
        }
        self.spare_cones.push(item & !CONE);
        Some((key, Waiting::Cone(self.cones[(item & !CONE) as usize])))
    }
}
