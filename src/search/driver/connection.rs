//! Whether open sides connect a task's start and goal. It is worked out only once that pays.

use super::shut::seems_shut;
use crate::error::PlanError;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::space::ConfigSpace;
use crate::search::task::Task;
use crate::search::widest::WidestFlood;

/// Steps of a flood between two looks at the clock.
const ROUND: usize = 512;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::search) enum Connection {
    Unasked,
    /// The index does not tell.
    Unknown,
    Open,
    Cut,
}

impl Connection {
    /// Whether there is known to be no path. The first call asks the index.
    pub(super) fn is_hopeless(&mut self, task: &Task) -> bool {
        if *self == Self::Unasked {
            *self = match task.context.widest_on_base([task.start, task.goal]) {
                Some(widest) if task.context.is_too_narrow(widest, task.space.min_gap) => Self::Cut,
                Some(_) if !task.context.has_layers() => Self::Open,
                _ => Self::Unknown,
            };
        }
        *self == Self::Cut
    }

    /// Whether it is unknown, and the latest edit seems to have cut it.
    pub(super) fn seems_cut(self, task: &Task, probe: &mut Probe) -> bool {
        self == Self::Unknown && seems_shut(task, probe)
    }

    /// Floods on for these steps, unless it is known.
    pub(super) fn is_shown_cut(
        &mut self,
        task: &Task,
        flood: &mut WidestFlood,
        steps: usize,
    ) -> bool {
        if *self == Self::Unknown {
            let ConfigSpace { mesh, min_gap, .. } = task.space;
            let ends = [task.start.triangle, task.goal.triangle];
            *self = match flood.between(mesh, ends, min_gap, steps) {
                Some(widest) if widest.width(mesh) < min_gap => Self::Cut,
                Some(_) => Self::Open,
                None => Self::Unknown,
            };
        }
        *self == Self::Cut
    }

    /// Floods until it is known.
    pub(super) fn is_cut(
        &mut self,
        task: &Task,
        flood: &mut WidestFlood,
        deadline: &Deadline,
    ) -> Result<bool, PlanError> {
        while !self.is_hopeless(task)
            && !self.is_shown_cut(task, flood, ROUND)
            && *self != Self::Open
        {
            deadline.check()?;
        }
        Ok(*self == Self::Cut)
    }
}
