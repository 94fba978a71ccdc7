//! A whole query: its legs are found, led round narrow gaps, kept, shaped and joined.

use super::ends::blend::blend;
use super::ends::tolerance::Mover;
use super::finder::Finder;
use super::keep::{Kept, Margin};
use super::legs::{LegFinder, Legs};
use super::margin::{Detour, avoid_gaps, fit_shapes};
use super::query::Query;
use super::shape::{Shape, Shaper};
use crate::error::PlanError;
use crate::geometry::distance;
use crate::path::{Leg, Path, Segment, length_of};
use crate::roadmap::Roadmap;
use crate::search::marks::Marks;
use crate::search::router::Router;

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

impl Trip<'_> {
    pub(super) fn plan(&mut self, mut kept: Option<Kept>) -> Result<Path, PlanError> {
        let mut legs = LegFinder {
            roadmap: self.roadmap,
            query: self.query,
            router: &mut self.router,
            finder: self.finder,
            mover: self.mover,
        }
        .find(kept.as_ref())?;

        let preferred = self.query.preferred_clearance;
        let shapes = if preferred <= self.query.clearance {
            self.keep(&mut kept, &mut legs, |_| None)?;
            None
        } else if self.query.margin_detour == 0.0 {
            self.keep(&mut kept, &mut legs, |_| None)?;
            Some((self.shaper).shape(&mut self.router, self.finder, &legs.ways, preferred)?)
        } else {
            Some(self.detour(&mut kept, &mut legs)?)
        };
        self.join(legs, shapes)
    }

    fn detour(
        &mut self,
        kept: &mut Option<Kept>,
        legs: &mut Legs,
    ) -> Result<Vec<Shape>, PlanError> {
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
        let goal = self.query.goal;
        if kept
            .as_ref()
            .is_none_or(|kept| kept.leg_to(goal, 0).is_none())
        {
            return fit_shapes(&mut detour, &mut legs.ways, &cheapest, is_tight);
        }
        self.keep(kept, legs, |leg| {
            Some(Margin {
                width: 2.0 * preferred,
                budget: budgets[leg],
            })
        })?;
        // The budget shrinks as the robot drives, and must not draw it towards the corners.
        (self.shaper).shape(&mut self.router, self.finder, &legs.ways, preferred)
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
            if let Some(leg) = kept.leg_to(target.world, legs.targets.len() - index - 1) {
                kept.keep(&mut self.router, self.finder, leg, way, margin(index))?;
            }
        }
        Ok(())
    }

    /// Without shapes the ways are driven as they are.
    fn join(&mut self, legs: Legs, shapes: Option<Vec<Shape>>) -> Result<Path, PlanError> {
        let (frame, start) = (self.roadmap.frame(), &legs.start);
        let mut path = Path::standing_at(self.query.start);
        let mut least = start.short_clearance().unwrap_or(f64::INFINITY);
        let mut lead = start.lead_segments();
        for (index, (target, way)) in legs.targets.iter().zip(legs.ways).enumerate() {
            let shape = shapes.as_ref().map(|shapes| &shapes[index]);
            least = match shape {
                Some(shape) => least.min(shape.clearance),
                None => way.closest_approach(&mut self.router, least),
            };
            let onwards = shape.map_or(&way.segments, |shape| &shape.segments);
            let parts = [&way.from.escape[..], onwards];
            let blended = match start.terms(self.query.clearance) {
                Some(terms) => blend(&mut self.router, self.finder, parts, terms)?,
                None => None,
            };
            let [escape, onwards] = blended.as_ref().map_or(parts, |[a, b]| [a, b]);

            path.escape_length += length_of(lead) + length_of(escape);
            path.goal_offset = distance(target.local, way.to.point);
            path.end = match path.goal_offset > 0.0 {
                true => frame * way.to.point,
                false => target.world,
            };
            let begins = path.segments.len();
            for part in [std::mem::take(&mut lead), escape, onwards] {
                Segment::extend_transformed(&mut path.segments, part, frame);
            }
            path.legs.push(Leg {
                target: target.world,
                end: path.end,
                segments: begins..path.segments.len(),
                route: way.segments,
            });
        }
        // The search's disc is half a nanometre small, which is no shortfall to report.
        path.min_clearance = match start.short_clearance() {
            Some(_) => least,
            None => least.max(self.query.clearance),
        };
        Ok(path)
    }
}
