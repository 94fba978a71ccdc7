//! A whole query for a disc: its legs are found, led round narrow gaps, kept, shaped and smoothed.
//!
//! Each step gets a share of the time that is left. One that runs out is made more quickly or left
//! out, so that the robot gets the best safe path that there was time for.

use super::assembly::{assemble, smooth, tracks};
use super::bends::DiscRoom;
use super::ends::tolerance::Mover;
use super::finder::Finder;
use super::keep::{Kept, Margin};
use super::legs::{LegFinder, Legs};
use super::margin::{Detour, avoid_gaps, fit_shapes};
use super::query::Query;
use super::shape::{Shape, Shaper};
use crate::error::{PlanError, PlanErrorKind};
use crate::path::{Notice, Path};
use crate::roadmap::Roadmap;
use crate::search::marks::Marks;
use crate::search::router::Router;

/// The shares of the time left for a step that others follow, and for the last one.
const HALF: f64 = 0.5;
const MOST: f64 = 0.9;

/// One query at work.
pub(super) struct Trip<'a> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    pub(super) router: Router<'a>,
    pub(super) finder: &'a mut dyn Finder,
    pub(super) mover: &'a mut Mover,
    pub(super) shaper: &'a mut Shaper,
    pub(super) gaps: &'a mut Marks,
}

impl<'a> Trip<'a> {
    pub(super) fn plan(&mut self, mut kept: Option<Kept>) -> Result<Path, PlanError> {
        let (mut legs, mut notice) = self.legs(kept.as_ref())?;
        let preferred = self.query.preferred_clearance;
        let has_margin = preferred > self.query.clearance;
        // A way against a direction has no cost for a detour to be compared with.
        let is_lawful = legs
            .ways
            .iter()
            .all(|way| way.cost(self.finder).is_finite());
        let choice = self.in_time(HALF, |trip| {
            match has_margin && is_lawful && trip.query.margin_detour > 0.0 {
                true => trip.detour(&mut kept, &mut legs),
                false => trip.keep(&mut kept, &mut legs, |_| None).map(|()| None),
            }
        })?;
        let mut shapes = choice.unwrap_or_else(|| {
            notice.get_or_insert(Notice::RouteUnrefined);
            None
        });
        if has_margin && shapes.is_none() {
            shapes = self.in_time(MOST, |trip| {
                (trip.shaper).shape(&mut trip.router, trip.finder, &legs.ways, preferred)
            })?;
            notice = shapes.as_ref().map_or(Some(Notice::Unshaped), |_| notice);
        }
        // Joining an escape takes little time, and the path is not given up for it.
        let mut router = self.router.with_clearance(self.query.clearance);
        router.deadline = router.deadline.lifted();
        let mut tracks = tracks(&mut router, self.finder, &legs, shapes)?;
        let smoothed = self.in_time(MOST, |trip| {
            let mut room = DiscRoom {
                router: &mut trip.router,
                finder: trip.finder,
            };
            smooth(trip.roadmap, trip.query, &mut room, &mut tracks)
        })?;
        Ok(Path {
            notice: notice.or(smoothed.is_none().then_some(Notice::Unsmoothed)),
            ..assemble(self.roadmap, self.query, legs, &tracks)
        })
    }

    /// `None` if the step takes more than this share of the time left, or too much memory.
    fn in_time<T>(
        &mut self,
        share: f64,
        step: impl FnOnce(&mut Self) -> Result<T, PlanError>,
    ) -> Result<Option<T>, PlanError> {
        let whole = self.router.deadline;
        self.router.deadline = whole.share(share);
        let result = step(self);
        self.router.deadline = whole;
        match result {
            Err(error)
                if matches!(
                    error.kind(),
                    PlanErrorKind::Timeout | PlanErrorKind::NotFound
                ) =>
            {
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    fn legs(&mut self, kept: Option<&Kept>) -> Result<(Legs<'a>, Option<Notice>), PlanError> {
        let find = |trip: &mut Self| {
            let mut finder = LegFinder {
                roadmap: trip.roadmap,
                query: trip.query,
                router: &mut trip.router,
                finder: trip.finder,
                mover: trip.mover,
            };
            finder.find(kept)
        };
        let mut notice = None;
        while self.finder.can_hurry() {
            if let Some(legs) = self.in_time(HALF, find)? {
                return Ok((legs, notice));
            }
            self.finder.hurry();
            notice = Some(Notice::Hurried);
        }
        Ok((find(self)?, notice))
    }

    /// With the shapes, if choosing the route has made them.
    fn detour(
        &mut self,
        kept: &mut Option<Kept>,
        legs: &mut Legs,
    ) -> Result<Option<Vec<Shape>>, PlanError> {
        let (preferred, cheapest) = (self.query.preferred_clearance, legs.ways.clone());
        let share = 1.0 + self.query.margin_detour;
        let budgets = Vec::from_iter(cheapest.iter().map(|way| share * way.cost(self.finder)));
        let mut detour = Detour {
            router: &mut self.router,
            finder: self.finder,
            shaper: self.shaper,
            preferred,
            budget: budgets.iter().sum(),
        };
        let is_tight = avoid_gaps(&mut detour, &mut legs.ways, self.gaps)?;
        let goal = &legs.targets[legs.targets.len() - 1];
        if kept.as_ref().is_none_or(|kept| kept.leg(goal, 0).is_none()) {
            return fit_shapes(&mut detour, &mut legs.ways, &cheapest, is_tight).map(Some);
        }
        self.keep(kept, legs, |leg| {
            Some(Margin {
                width: 2.0 * preferred,
                budget: budgets[leg],
            })
        })?;
        // The budget shrinks as the robot drives, and must not draw it towards the corners.
        Ok(None)
    }

    fn keep(
        &mut self,
        kept: &mut Option<Kept>,
        legs: &mut Legs,
        margin: impl Fn(usize) -> Option<Margin>,
    ) -> Result<(), PlanError> {
        let Some(kept) = kept else {
            return Ok(());
        };
        for (index, (target, way)) in legs.targets.iter().zip(&mut legs.ways).enumerate() {
            if let Some(leg) = kept.leg(target, legs.targets.len() - index - 1) {
                kept.keep(&mut self.router, self.finder, leg, way, margin(index))?;
            }
        }
        Ok(())
    }
}
