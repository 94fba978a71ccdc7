//! The search's nodes: arrivals on the circle round a corner.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Vector, angle_of, cross, left_of, scaled};
use crate::mesh::{EdgeId, NONE};
use crate::path::Segment;

/// A turn the wrong way by less than this angle is rounding.
pub(super) const STRAIGHT: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Bend {
    pub(super) pivot: Pivot,
    /// A half-edge that leaves the corner; `NONE` at the start and the goal.
    pub(super) spoke: EdgeId,
    pub(super) parent: u32,
    /// The tangent from the parent: its direction, the angle of that, and its length.
    pub(super) heading: Vector,
    pub(super) angle: f64,
    pub(super) length: f64,
    /// The angle turned on the parent's circle before leaving it.
    pub(super) parent_sweep: f64,
    /// The length of the path up to the arrival.
    pub(super) cost: f64,
    /// No path through here is shorter.
    pub(super) bound: f64,
    /// Seen through a closed side, so that tables for this side of it do not apply.
    pub(super) is_hidden: bool,
    /// Once settled: the free angle from the arrival anticlockwise, and clockwise.
    pub(super) free: [f64; 2],
    /// Once settled: the most that it is worth turning here.
    pub(super) max_sweep: f64,
    /// Once settled: the bend that was settled at this corner before.
    pub(super) earlier: u32,
}

impl Bend {
    pub(super) fn start(pivot: Pivot) -> Self {
        Self {
            pivot,
            spoke: NONE,
            parent: NONE,
            heading: Vector::zeros(),
            angle: 0.0,
            length: 0.0,
            parent_sweep: 0.0,
            cost: 0.0,
            bound: 0.0,
            is_hidden: false,
            free: [0.0; 2],
            max_sweep: TAU,
            earlier: NONE,
        }
    }

    /// The arrival at the end of a tangent from this bend, which is the `index`th. `None` if the
    /// disc may not roll that far round here.
    #[inline(always)]
    pub(super) fn followed_by(
        &self,
        index: u32,
        pivot: Pivot,
        spoke: EdgeId,
        tangent: &Tangent,
        radius: f64,
    ) -> Option<Self> {
        let turn = self.sense() * cross(self.heading, tangent.heading);
        if self.max_sweep < PI && turn < -STRAIGHT {
            return None;
        }
        let angle = angle_of(tangent.heading);
        let mut parent_sweep = within_turn(self.sense() * (angle - self.angle));
        if self.parent == NONE || parent_sweep > TAU - STRAIGHT {
            parent_sweep = 0.0;
        }
        (parent_sweep <= self.max_sweep).then(|| Self {
            spoke,
            parent: index,
            heading: tangent.heading,
            angle,
            length: tangent.length,
            parent_sweep,
            cost: self.cost + radius * parent_sweep + tangent.length,
            ..Self::start(pivot)
        })
    }

    /// Takes the angles that are free to roll either way, and the most that is `useful`.
    pub(super) fn allow(&mut self, free: [f64; 2], useful: f64) {
        self.free = free.map(|angle| angle.max(0.0));
        let ahead = self.free[usize::from(self.pivot.offset < 0.0)];
        // Round a free-standing post, more than half a turn is the long way.
        self.max_sweep = useful.min(if ahead.is_finite() {
            ahead
        } else {
            PI + STRAIGHT
        });
    }

    /// The arc on the parent's circle, and the line from there.
    pub(super) fn segments_from(&self, parent: &Self) -> [Option<Segment>; 2] {
        let [from, to] = [parent, self].map(|end| end.pivot.touched_at(self.heading));
        let arc = Segment::turn(parent.pivot, parent.angle, self.parent_sweep);
        [arc, Segment::line(from, to)]
    }

    pub(super) fn is_goal(&self) -> bool {
        self.spoke == NONE
    }

    /// 1 for a left turn, -1 for a right turn.
    #[inline(always)]
    pub(super) fn sense(&self) -> f64 {
        1f64.copysign(self.pivot.offset)
    }

    /// The unit vector from the corner to the arrival.
    #[inline(always)]
    pub(super) fn normal(&self) -> Vector {
        scaled(left_of(self.heading), -self.sense())
    }

    #[inline(always)]
    pub(super) fn normal_angle(&self) -> f64 {
        self.angle - self.sense() * FRAC_PI_2
    }

    pub(super) fn tangent(&self, parent: &Self) -> Tangent {
        let from = parent.pivot.touched_at(self.heading);
        Tangent {
            from,
            heading: self.heading,
            length: self.length,
        }
    }
}

/// An angle of less than two turns either way, brought into one positive turn.
#[inline(always)]
pub(super) fn within_turn(angle: f64) -> f64 {
    let angle = if angle < 0.0 {
        angle + TAU
    } else {
        angle - TAU
    };
    if angle < 0.0 { angle + TAU } else { angle }
}

/// The lines and arcs from the start to a bend.
pub(super) fn segments_to(bends: &[Bend], last: u32) -> Vec<Segment> {
    let mut segments = Vec::new();
    let mut bend = &bends[last as usize];
    while bend.parent != NONE {
        let parent = &bends[bend.parent as usize];
        segments.extend(bend.segments_from(parent).into_iter().rev().flatten());
        bend = parent;
    }
    segments.reverse();
    segments
}
