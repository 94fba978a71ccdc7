//! How fine each pass is, how far it looks, and when to stop.

use super::pass::Terms;
use super::steiner_points::Spacing;
use crate::geometry::Point;
use crate::search::Search;

/// The first Steiner points are at most this share of the shortest path's length apart.
const FIRST_SHARE: f64 = 1.0 / 12.0;
const REFINEMENT: f64 = 4.0;
/// How much costlier than the best a path may seem in a pass and still get into the next, as a
/// multiple of that pass's share. At half of this, seeded scenes lose their best path.
const DOUBT: f64 = 0.6;
/// Passes end once the spacing is under this share of the path's cost, and of its length.
const FINE_ENOUGH: f64 = 1.0 / 80.0;
const MOST_PASSES: usize = 7;
/// Passes that may find nothing before the search gives up.
const ATTEMPTS: usize = 3;

pub(super) struct Schedule {
    spacing: Spacing,
    search: Search,
    passes: usize,
    is_over: bool,
}

impl Schedule {
    /// `length` is that of the shortest path between the ends.
    pub(super) fn new(ends: [Point; 2], length: f64, search: Search) -> Self {
        let (length, share) = (length.max(1e-4), FIRST_SHARE);
        Self {
            spacing: Spacing {
                ends,
                length,
                share,
            },
            search,
            passes: 0,
            is_over: false,
        }
    }

    /// The next pass, if there is one, given the cost of the best path so far.
    pub(super) fn next(&mut self, known: Option<f64>) -> Option<Terms> {
        let most = if known.is_some() {
            MOST_PASSES
        } else {
            ATTEMPTS
        };
        if self.is_over || self.passes >= most {
            return None;
        }
        let (length, is_first) = (self.spacing.length, self.passes == 0);
        let doubted = |cost: f64| cost + DOUBT * self.spacing.share * cost.max(length);
        let limit = known.map_or(f64::MAX, doubted);
        let guide = known.filter(|_| !is_first);
        if let Some(cost) = guide {
            self.spacing.share /= REFINEMENT;
            let is_fine = self.spacing.share * length <= FINE_ENOUGH * cost.min(length);
            self.is_over = is_fine || self.search == Search::Fast;
        }
        self.passes += 1;
        let overrun = if self.is_over {
            0.0
        } else {
            DOUBT * self.spacing.share
        };
        Some(Terms {
            spacing: self.spacing,
            is_guided: guide.is_some(),
            has_beams: is_first || guide.is_some(),
            limit,
            overrun: [overrun, overrun * length],
        })
    }
}
