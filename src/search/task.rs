//! What one search is asked, and how far it has come.

use super::index::{GoalBounds, GoalDeadEnds};
use super::marks::Marks;
use super::space::{Place, Space};
use crate::mesh::EdgeId;

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) space: Space<'a>,
    pub(super) start: Place,
    pub(super) goal: Place,
    pub(super) landmarks: Option<GoalBounds<'a>>,
    pub(super) dead_ends: GoalDeadEnds<'a>,
    /// Longer paths are of no interest.
    pub(super) longest: f64,
    /// If given, the half-edges that may be crossed.
    pub(super) channel: Option<&'a Marks>,
}

pub(super) enum Progress<T> {
    Found(T),
    Exhausted,
    Paused,
}

impl<'a> Task<'a> {
    /// Any way at all, without the index.
    pub(super) fn new(space: Space<'a>, start: Place, goal: Place) -> Self {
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
    pub(super) fn leads_on(&self, side: EdgeId) -> bool {
        let is_dead = self.dead_ends.is_dead(side) & self.space.mesh.inherited(side / 3);
        self.space.is_open(side) & !is_dead
    }

    /// Whether the disc passes the side, and may have to touch a corner behind it.
    #[inline(always)]
    pub(super) fn needs_view(&self, side: EdgeId) -> bool {
        let is_dead = self.dead_ends.is_out_of_reach(side) & self.space.mesh.inherited(side / 3);
        self.space.is_open(side) & !is_dead
    }

    /// No way for a point from the tail of `spoke` to the goal is shorter.
    #[inline(always)]
    pub(super) fn bound_at(&self, spoke: EdgeId) -> f64 {
        match &self.landmarks {
            Some(landmarks) if self.space.mesh.inherited(spoke / 3) => landmarks.at(spoke),
            _ => 0.0,
        }
    }
}
