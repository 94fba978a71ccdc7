//! What one search is asked, and how far it has come.

use super::index::GoalBounds;
use super::marks::Marks;
use super::space::{Place, Space};
use crate::roadmap::mesh::EdgeId;

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) space: Space<'a>,
    pub(super) start: Place,
    pub(super) goal: Place,
    pub(super) landmarks: Option<GoalBounds<'a>>,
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
            longest: f64::INFINITY,
            channel: None,
        }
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
