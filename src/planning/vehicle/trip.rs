//! A whole query for a vehicle: the escape, the legs, and the choice of route.

use super::assembly::{assemble, weighted_length};
use super::direct::{End, LegPath};
use super::disc_routes::DiscRoutes;
use super::feasible::Target;
use super::legs::{Legs, Outcome, Route};
use super::previous::PreviousLeg;
use super::refusal::Refusals;
use super::start::Start;
use crate::error::{PlanError, Stop};
use crate::path::Path;
use crate::planning::ends::escape::Leeway;
use crate::planning::query::Query;
use crate::roadmap::Roadmap;
use crate::search::Search;
use crate::search::vehicle::{Itinerary, MotionPath, PoseSearch, VehicleModel, WaypointPose};

/// One query at work.
pub(super) struct TripPlanner<'a, 'p, 'r> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    pub(super) model: VehicleModel<'p>,
    pub(super) routes: DiscRoutes<'r>,
    pub(super) search: &'a mut PoseSearch,
}

/// Which routes the legs take.
#[derive(Clone, Copy)]
enum Choice<'a> {
    Cheapest,
    Wide,
    Kept(&'a Path),
}

/// The leg that failed: the index of its target, where it began, and how it ended.
struct Failure(usize, End, Outcome);

impl<'p, 'r> TripPlanner<'_, 'p, 'r> {
    pub(super) fn plan(&mut self, previous: Option<(&Path, f64)>) -> Result<Path, PlanError> {
        let (query, targets) = (self.query, self.targets());
        self.model.deadline.check()?;
        let Some(start) =
            Start::find(self.roadmap, &mut self.model, targets[0], Leeway::of(query))?
        else {
            return Err(self.refusals().blocked_start(&targets[0]));
        };
        let fresh = self.itinerary(&start, &targets, Choice::Cheapest)?;
        let mut kept = None;
        if let Some((previous, _)) = previous.filter(|(previous, _)| previous.drive.is_some()) {
            kept = self
                .itinerary(&start, &targets, Choice::Kept(previous))?
                .ok();
        }
        let gain = previous.map_or(0.0, |(_, gain)| gain);
        let itinerary = match (fresh, kept) {
            (Ok(fresh), kept) => {
                let fresh = self.widened(&start, &targets, fresh)?;
                kept.filter(|kept| self.is_worth_keeping(kept, &fresh, gain))
                    .unwrap_or(fresh)
            }
            (Err(_), Some(kept)) => kept,
            (Err(Failure(index, from, outcome)), None) => {
                return Err(self.refusals().failed_leg(
                    &from,
                    [&targets[index - 1], &targets[index]],
                    outcome,
                ));
            }
        };
        let itinerary = self.shaped(itinerary)?;
        let escape = start.escape_to(itinerary.waypoints[0].pose);
        Ok(assemble(
            self.roadmap,
            query,
            &mut self.model,
            escape,
            &itinerary,
            &targets,
        ))
    }

    fn targets(&self) -> Vec<Target> {
        let (query, frame) = (self.query, self.roadmap.frame());
        let via = (query.via.iter().enumerate()).map(|(index, &point)| {
            Target::new(Stop::Via(index), frame, (point, None), query.via_tolerance)
        });
        [Target::new(
            Stop::Start,
            frame,
            (query.start, query.start_yaw),
            0.0,
        )]
        .into_iter()
        .chain(via)
        .chain([Target::new(
            Stop::Goal,
            frame,
            (query.goal, query.goal_yaw),
            query.tolerance,
        )])
        .collect()
    }

    fn legs(&mut self) -> Legs<'_, 'p, 'r> {
        Legs {
            model: &mut self.model,
            routes: &mut self.routes,
            search: self.search,
        }
    }

    fn refusals(&mut self) -> Refusals<'_, 'p, 'r> {
        Refusals {
            roadmap: self.roadmap,
            query: self.query,
            legs: self.legs(),
        }
    }

    /// A leg to each target, pulled tight.
    fn itinerary(
        &mut self,
        start: &Start,
        targets: &[Target],
        choice: Choice,
    ) -> Result<Result<Itinerary, Failure>, PlanError> {
        let (mut leg_paths, mut is_shortest) = (Vec::<LegPath>::new(), false);
        let end_after = |leg_paths: &[LegPath]| {
            leg_paths
                .last()
                .map_or_else(|| start.end.clone(), |last| End::at(last.ends[1]))
        };
        for index in 1..targets.len() {
            self.model.deadline.check()?;
            let (from, target, next) = (
                end_after(&leg_paths),
                &targets[index],
                targets.get(index + 1),
            );
            let kept = match choice {
                Choice::Kept(path) => PreviousLeg::new(
                    path,
                    self.roadmap.frame(),
                    &self.model,
                    target,
                    targets.len() - index - 1,
                ),
                _ => None,
            };
            let route = match (choice, &kept) {
                (Choice::Wide, _) => Route::Wide,
                (_, Some(kept)) => Route::Kept(kept),
                (Choice::Kept(_), None) if next.is_none() => {
                    return Ok(Err(Failure(index, from, Outcome::NotFound)));
                }
                _ => Route::Cheapest,
            };
            match self.legs().reach(&from, target, next, route)? {
                Outcome::Reached(leg_path, is_direct) => {
                    is_shortest = is_direct
                        && targets.len() == 2
                        && leg_path.ends[1].position == target.point;
                    leg_paths.push(leg_path);
                }
                Outcome::NotFound if index > 1 && matches!(choice, Choice::Cheapest) => {
                    leg_paths.pop();
                    let (before, stops) = (end_after(&leg_paths), [&targets[index - 1], target]);
                    match self.legs().with_other_yaw(&before, stops, next)? {
                        Some(both) => leg_paths.extend(both),
                        None => return Ok(Err(Failure(index, from, Outcome::NotFound))),
                    }
                }
                outcome => return Ok(Err(Failure(index, from, outcome))),
            }
        }
        let mut itinerary = self.itinerary_of(leg_paths, start, targets);
        if !is_shortest {
            let keeps_route = !matches!(choice, Choice::Cheapest);
            itinerary.tighten(
                &mut self.model,
                keeps_route,
                self.query.search == Search::Shortest,
            )?;
        }
        Ok(Ok(itinerary))
    }

    fn itinerary_of(
        &self,
        leg_paths: Vec<LegPath>,
        start: &Start,
        targets: &[Target],
    ) -> Itinerary {
        let first = leg_paths[0].ends[0];
        let mut waypoints = vec![WaypointPose {
            pose: first,
            has_free_yaw: start.end.is_free,
            target: first.position,
        }];
        waypoints.extend(
            leg_paths
                .iter()
                .zip(&targets[1..])
                .map(|(leg_path, target)| WaypointPose {
                    pose: leg_path.ends[1],
                    has_free_yaw: target.yaw.is_none(),
                    target: target.point,
                }),
        );
        let legs = leg_paths.into_iter().map(|leg_path| {
            MotionPath::new(&self.model.steering, leg_path.ends[0], leg_path.motions)
        });
        Itinerary {
            waypoints,
            legs: legs.collect(),
        }
    }

    /// The itinerary that `margin_detour` picks, if that is another and short enough.
    fn widened(
        &mut self,
        start: &Start,
        targets: &[Target],
        cheapest: Itinerary,
    ) -> Result<Itinerary, PlanError> {
        let query = self.query;
        if query.margin_detour == 0.0
            || query.preferred_clearance <= query.clearance
            || !self.meets_narrow_gap(&cheapest)
        {
            return Ok(cheapest);
        }
        let wide = self
            .itinerary(start, targets, Choice::Wide)?
            .ok()
            .filter(|wide| {
                let metres =
                    |itinerary: &Itinerary| weighted_length(&self.model, itinerary.motions());
                metres(wide) <= (1.0 + query.margin_detour) * metres(&cheapest)
                    && !wide.has_route_of(&cheapest, &self.model)
            });
        Ok(wide.unwrap_or(cheapest))
    }

    fn meets_narrow_gap(&self, itinerary: &Itinerary) -> bool {
        let wanted = 2.0 * (self.model.body.inscribed_radius + self.query.preferred_clearance);
        itinerary.narrowest_gap(&self.model) < wanted
    }

    fn is_worth_keeping(&self, kept: &Itinerary, fresh: &Itinerary, gain: f64) -> bool {
        let misses = |(kept, fresh): (&WaypointPose, &WaypointPose)| {
            kept.offset() > 0.0 && fresh.offset() == 0.0
        };
        !kept.waypoints.iter().zip(&fresh.waypoints).any(misses)
            && self.cost(fresh) >= (1.0 - gain) * self.cost(kept)
    }

    fn shaped(&mut self, mut itinerary: Itinerary) -> Result<Itinerary, PlanError> {
        if self.query.preferred_clearance > self.model.clearance {
            itinerary.shape(&mut self.model, self.query.preferred_clearance)?;
        }
        Ok(itinerary)
    }

    fn cost(&self, itinerary: &Itinerary) -> f64 {
        let costs = itinerary
            .legs
            .iter()
            .map(|path| self.model.total_cost(path.motions(), [0.0; 2]));
        costs.map(|cost| cost.unwrap_or(f64::INFINITY)).sum()
    }
}
