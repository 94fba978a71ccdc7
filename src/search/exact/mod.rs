//! A* over the tangents and arcs round obstacle corners, which it discovers as it goes.
//!
//! A settled *bend* looks for its successors by pushing *cones* of sight through the triangles.
//! Cones wait in the same queue as bends, so only those that might lead to the optimum advance.
//! `docs/architecture.md` says why the result is exact.

pub(super) mod bend;
pub(super) mod fan;
mod guide;
mod prove;
mod settle;
mod sight;

pub(super) use prove::path_round;

use super::sight::cone::Cone;
use bend::Bend;

use super::marks::Marks;
use super::probe::Probe;
use super::queue::Queue;
use super::task::{Progress, Task};
use crate::geometry::tangent::Pivot;
use crate::path::Segment;

/// Set on queue items that are cones.
const CONE: u32 = 1 << 31;

#[derive(Debug, Default)]
pub(super) struct TangentSearch {
    queue: Queue,
    bends: Vec<Bend>,
    cones: Vec<Cone>,
    spare_cones: Vec<u32>,
    /// By vertex, the bend that was settled there last.
    settled: Marks,
}

impl TangentSearch {
    /// The caller has found that the straight line to the goal is blocked.
    pub(super) fn begin(&mut self, task: &Task) {
        self.queue.clear();
        self.bends.clear();
        self.cones.clear();
        self.spare_cones.clear();
        self.settled.reset(task.space.mesh.vertices.len());
        self.bends.push(Bend::start(Pivot::point(task.start.point)));
        self.look_round_start(task);
    }

    /// Takes up to `steps` items from the queue.
    pub(super) fn run(
        &mut self,
        task: &Task,
        probe: &mut Probe,
        steps: usize,
    ) -> Progress<Vec<Segment>> {
        for _ in 0..steps {
            let Some((_, item)) = self.queue.pop() else {
                return Progress::Exhausted;
            };
            if item & CONE != 0 {
                self.spare_cones.push(item & !CONE);
                self.advance(task, self.cones[(item & !CONE) as usize]);
            } else if self.bends[item as usize].is_goal() {
                let bend = &self.bends[item as usize];
                let tangent = bend.tangent(&self.bends[bend.parent as usize]);
                if probe.is_clear(&task.space, task.goal.triangle, &tangent) {
                    return Progress::Found(bend::segments_to(&self.bends, item));
                }
            } else {
                self.settle(task, probe, item);
            }
        }
        Progress::Paused
    }

    fn queue_cone(&mut self, key: f64, cone: &Cone) {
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
}
