//! What holds in one region.

use crate::geometry::{Vector, direction_at, dot};

/// A step may lean back from square by this angle: `1.5708` means a quarter turn.
const LEANING: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rule {
    pub(crate) weight: f64,
    /// The unit direction of a one-way region, and zero in any other.
    pub(crate) flow: Vector,
}

impl Rule {
    pub(crate) const PLAIN: Self = Self {
        weight: 1.0,
        flow: Vector::new(0.0, 0.0),
    };

    pub(crate) fn new(weight: f64, direction: Option<f64>) -> Self {
        let flow = direction.map_or(Self::PLAIN.flow, direction_at);
        Self { weight, flow }
    }

    #[inline(always)]
    pub(crate) fn is_one_way(&self) -> bool {
        (self.flow.x != 0.0) | (self.flow.y != 0.0)
    }

    /// Whether travel along the unit vector is lawful.
    #[inline(always)]
    pub(crate) fn allows(&self, heading: Vector) -> bool {
        dot(self.flow, heading) >= -LEANING
    }

    /// What a metre along the unit vector costs: infinity against the flow.
    #[inline(always)]
    pub(crate) fn price(&self, heading: Vector) -> f64 {
        if self.allows(heading) {
            self.weight
        } else {
            f64::INFINITY
        }
    }
}
