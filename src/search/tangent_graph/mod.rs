//! A* over the tangents and arcs round obstacle corners, which it discovers as it goes.
//!
//! A settled *bend* looks for its successors by pushing *cones* of sight through the triangles.
//! Cones wait in the same queue as bends, so only those that might lead to the optimum advance.
//! `docs/architecture.md` says why the result is exact.

mod bend;
mod cone;
mod fan;
mod guide;
mod settle;
mod sight;

pub(super) use guide::Guide;

use bend::Bend;
use cone::Cone;

use super::marks::Marks;
use super::probe::Probe;
use super::queue::Queue;
use super::space::{Place, Space};
use crate::geometry::tangent::Pivot;
use crate::path::Segment;

/// One search's question.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) space: Space<'a>,
    pub(super) start: Place,
    pub(super) goal: Place,
    pub(super) guide: Guide<'a>,
    /// Skips work that seldom matters. What is found is safe, but a way may be missed.
    pub(super) is_hasty: bool,
    /// Longer paths are of no interest.
    pub(super) longest: f64,
    /// If given, the half-edges that may be crossed.
    pub(super) channel: Option<&'a Marks>,
}

pub(super) enum Progress {
    Found(Vec<Segment>),
    Exhausted,
    Paused,
}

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
    pub(super) fn run(&mut self, task: &Task, probe: &mut Probe, steps: usize) -> Progress {
        for _ in 0..steps {
            let Some((_, item)) = self.queue.pop() else {
                return Progress::Exhausted;
            };
            if item & CONE != 0 {
                self.spare_cones.push(item & !CONE);
                self.advance(task, self.cones[(item & !CONE) as usize]);
            } else if self.bends[item as usize].is_goal() {
                if self.reaches_goal(task, probe, item) {
                    return Progress::Found(bend::segments_to(&self.bends, item));
                }
                if task.is_hasty {
                    return Progress::Exhausted;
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
