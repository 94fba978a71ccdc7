//! Decides which cached paths and bounds a map edit may have invalidated.

use crate::geometry::{Point, distance};
use crate::mesh::Changes;
use crate::outline::enclose;

/// The disc touches no wall of a box unless its centre is in this circle.
#[derive(Clone, Copy)]
struct Patch {
    centre: Point,
    reach: f64,
}

/// The circle round all the patches settles most questions.
struct Patches {
    all: Option<Patch>,
    each: Vec<Patch>,
}

impl Patches {
    fn round(boxes: &[[Point; 2]], radius: f64) -> Self {
        let round = |[low, high]: [Point; 2]| Patch {
            centre: nalgebra::center(&low, &high),
            reach: distance(low, high) / 2.0 + 1.01 * radius,
        };
        Self {
            all: enclose(boxes.iter().flatten().copied()).map(round),
            each: boxes.iter().copied().map(round).collect(),
        }
    }

    #[inline]
    fn any(&self, is_affected: impl Fn(&Patch) -> bool) -> bool {
        self.all.iter().any(&is_affected) && self.each.iter().any(is_affected)
    }
}

pub(super) struct ChangedAreas {
    goal: Point,
    closed: Patches,
    opened: Patches,
}

impl ChangedAreas {
    pub(super) fn of(changes: &Changes, goal: Point, radius: f64) -> Self {
        Self {
            goal,
            closed: Patches::round(&changes.closed, radius),
            opened: Patches::round(&changes.opened, radius),
        }
    }

    /// Whether a path from the point may now be shorter than `length`, if none was. It would have to
    /// pass where a wall went.
    #[inline]
    pub(super) fn may_shorten(&self, from: Point, length: f64) -> bool {
        self.opened.any(|&Patch { centre, reach }| {
            distance(from, centre) + distance(centre, self.goal) - 2.0 * reach < length
        })
    }

    /// Whether a wall may have come into a path, given how near that gets to any point.
    #[inline]
    pub(super) fn may_block(&self, distance_to: impl Fn(Point) -> f64) -> bool {
        self.closed
            .any(|patch| distance_to(patch.centre) < patch.reach)
    }
}
