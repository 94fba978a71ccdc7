//! What waits for its turn in the search.

use crate::geometry::Point;
use crate::geometry::tangent::Pivot;
use crate::mesh::{EdgeId, NONE, VertexId};
use crate::outline::widened;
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
    /// `NONE` once it is withdrawn.
    pub(super) parent: u32,
    /// The corner and a half-edge that leaves it; `NONE` for the goal.
    pub(super) corner: VertexId,
    pub(super) spoke: EdgeId,
    pub(super) turns_left: bool,
    pub(super) is_hidden: bool,
    pub(super) proof: Proof,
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
    /// If it is for keeping: by bend, a box round the triangles that it has looked into.
    sights: Vec<[Point; 2]>,
}

impl Frontier {
    pub(super) fn clear(&mut self) {
        self.queue.clear();
        self.leads.clear();
        self.strands.clear();
        self.cones.clear();
        self.spare_cones.clear();
        self.sights.clear();
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let entry = size_of::<u64>();
        self.leads.len() * (size_of::<Lead>() + entry)
            + size_of_val(self.strands.as_slice())
            + self.cones.len() * (size_of::<Cone>() + entry)
            + size_of_val(self.sights.as_slice())
    }

    /// With the room that earlier searches have left.
    pub(super) fn room_bytes(&self) -> usize {
        fn room<T>(list: &Vec<T>) -> usize {
            list.capacity() * size_of::<T>()
        }
        let lists = room(&self.leads) + room(&self.strands) + room(&self.sights);
        lists + room(&self.cones) + room(&self.spare_cones) + self.queue.room_bytes()
    }

    pub(super) fn shrink(&mut self) {
        self.queue.shrink();
        self.leads.shrink_to_fit();
        self.strands.shrink_to_fit();
        self.cones.shrink_to_fit();
        self.spare_cones.shrink_to_fit();
        self.sights.shrink_to_fit();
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

    /// Takes note that a bend, at this corner, looks on.
    #[inline(always)]
    pub(super) fn begin_sight(&mut self, bend: u32, corner: Point) {
        if self.is_for_keeping && self.sights.len() <= bend as usize {
            self.sights.resize(bend as usize + 1, [corner; 2]);
        }
    }

    #[inline(always)]
    pub(super) fn see(&mut self, bend: u32, point: Point) {
        if let Some(sight) = self.sights.get_mut(bend as usize) {
            *sight = widened(*sight, point);
        }
    }

    pub(super) fn sight(&self, bend: u32) -> [Point; 2] {
        self.sights[bend as usize]
    }

    /// All that it was given, whether they still wait or not.
    pub(super) fn count_leads(&self) -> u32 {
        self.leads.len() as u32
    }

    #[inline(always)]
    pub(super) fn lead_mut(&mut self, place: u32) -> &mut Lead {
        &mut self.leads[place as usize]
    }

    pub(super) fn lose_entries(&mut self, is_gone: impl Fn(EdgeId) -> bool) {
        for cone in self.cones.iter_mut().filter(|cone| is_gone(cone.entry)) {
            cone.entry = NONE;
        }
    }

    /// Empties the queue. Each item is then to be withdrawn.
    pub(super) fn take_queue(&mut self) -> Vec<u32> {
        self.queue.take_items()
    }

    #[inline(always)]
    pub(super) fn withdraw(&mut self, item: u32) -> Waiting {
        let waiting = self.take(item);
        if item & CONE == 0 {
            self.leads[item as usize].parent = NONE;
        }
        waiting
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
        Some((key, self.take(item)))
    }

    #[inline(always)]
    fn take(&mut self, item: u32) -> Waiting {
        if item & CONE == 0 {
            return Waiting::Lead(self.leads[item as usize]);
        }
        self.spare_cones.push(item & !CONE);
        Waiting::Cone(self.cones[(item & !CONE) as usize])
    }
}
