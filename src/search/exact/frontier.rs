//! What waits for its turn in the search.

use crate::geometry::tangent::Pivot;
use crate::mesh::{EdgeId, NONE};
use crate::search::learnt::Strand;
use crate::search::queue::Queue;
use crate::search::sight::cone::Cone;
use crate::search::task::Task;

/// Set on queue items that are cones.
const CONE: u32 = 1 << 31;

/// What remains to be measured of a tangent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Proof {
    Nothing,
    /// Nothing, and the rest is worked out too: see [`Frontier::strand`].
    Strand(u32),
    /// Whether the disc fits at the arrival.
    Arrival,
    Whole,
    /// The arrival, and the rest only once a way goes on from there. Most long tangents end in a
    /// nook, and measuring them all takes quadratic time along a rough wall.
    Deferred,
}

/// A tangent that may lead to a bend.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead {
    pub(super) parent: u32,
    /// Leaves the corner; `NONE` for the goal.
    pub(super) spoke: EdgeId,
    pub(super) turns_left: bool,
    pub(super) is_hidden: bool,
    pub(super) proof: Proof,
}

impl Lead {
    #[inline(always)]
    pub(super) fn pivot(&self, task: &Task) -> Pivot {
        match self.spoke {
            NONE => Pivot::point(task.goal.point),
            spoke => Pivot {
                centre: task.space.mesh.tail(spoke),
                offset: task.space.radius * if self.turns_left { 1.0 } else { -1.0 },
            },
        }
    }
}

pub(super) enum Waiting {
    Lead(Lead),
    /// Its entry is `NONE` if an edit took that side away. It is then cast again between its rays.
    Cone(Cone),
}

#[derive(Debug, Default)]
pub(super) struct Frontier {
    /// Then it must hold every way on, also those that only an edit could make useful.
    pub(super) is_for_keeping: bool,
    queue: Queue,
    leads: Vec<Lead>,
    strands: Vec<Strand>,
    cones: Vec<Cone>,
    spare_cones: Vec<u32>,
}

impl Frontier {
    pub(super) fn clear(&mut self) {
        self.queue.clear();
        self.leads.clear();
        self.strands.clear();
        self.cones.clear();
        self.spare_cones.clear();
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let entry = size_of::<u64>();
        self.leads.len() * (size_of::<Lead>() + entry)
            + size_of_val(self.strands.as_slice())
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

    /// For a lead that is of no use until the map changes.
    #[inline]
    pub(super) fn set_aside(&mut self, lead: Lead) {
        if self.is_for_keeping {
            self.leads.push(lead);
        }
    }

    /// All that it was given.
    pub(super) fn leads(&self) -> &[Lead] {
        &self.leads
    }

    /// Shows what waits, with the keys: leads by their place among [`Self::leads`], and cones.
    pub(super) fn show_waiting(
        &self,
        mut lead: impl FnMut(f64, usize),
        mut cone: impl FnMut(f64, &Cone),
    ) {
        for (key, item) in self.queue.entries() {
            match item & CONE {
                0 => lead(key, item as usize),
                _ => cone(key, &self.cones[(item & !CONE) as usize]),
            }
        }
    }

    /// Keeps a copy for a lead, since the web may change before its turn comes.
    #[inline(always)]
    pub(super) fn keep(&mut self, strand: &Strand) -> Proof {
        self.strands.push(*strand);
        Proof::Strand(self.strands.len() as u32 - 1)
    }

    #[inline(always)]
    pub(super) fn strand(&self, lead: &Lead) -> Option<&Strand> {
        match lead.proof {
            Proof::Strand(place) => Some(&self.strands[place as usize]),
            _ => None,
        }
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
