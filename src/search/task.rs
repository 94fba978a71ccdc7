//! What one search is asked, and how far it has come.

use super::index::{GoalBounds, GoalDeadEnds};
use super::marks::Marks;
use super::space::{Place, Space};
use crate::mesh::EdgeId;

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) space: Space<'a>,
    pub(crate) start: Place,
    pub(crate) goal: Place,
    pub(crate) landmarks: Option<GoalBounds<'a>>,
    pub(crate) dead_ends: GoalDeadEnds<'a>,
    /// Longer paths are of no interest.
    pub(crate) longest: f64,
    /// If given, the half-edges that may be crossed.
    pub(crate) channel: Option<&'a Marks>,
}

pub(crate) enum Progress<T> {
    Found(T),
    Exhausted,
    Paused,
}

impl<'a> Task<'a> {
    /// Any way at all, without the index.
    pub(crate) fn new(space: Space<'a>, start: Place, goal: Place) -> Self {
        Self {
            space,
            start,
            goal,
            landmarks: None,
            dead_ends: GoalDeadEnds::default(),
            longest: f64::INFINITY,
            channel: None,
        }
    }

    /// Whether the disc passes the side, and the goal may lie that way.
    #[inline(always)]
    pub(crate) fn leads_on(&self, side: EdgeId) -> bool {
        let is_dead = self.dead_ends.is_dead(side) & self.space.mesh.inherited(side / 3);
        self.space.is_open(side) & !is_dead
    }

    /// Whether the disc passes the side, and may have to touch a corner behind it.
    #[inline(always)]
    pub(crate) fn needs_view(&self, side: EdgeId) -> bool {
        let is_dead = self.dead_ends.is_out_of_reach(side) & self.space.mesh.inherited(side / 3);
        self.space.is_open(side) & !is_dead
    }

    /// No way for a point from the tail of `spoke` to the goal is shorter.
    #[inline(always)]
    pub(crate) fn bound_at(&self, spoke: EdgeId) -> f64 {
        match &self.landmarks {
            Some(landmarks) if self.space.mesh.inherited(spoke / 3) => landmarks.at(spoke),
            _ => 0.0,
        }
    }
}
