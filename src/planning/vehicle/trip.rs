//! A whole query for a vehicle: the escape, the legs, and the choice of route.

use super::assembly::assemble;
use super::bends::smooth;
use super::direct::{End, LegPath};
use super::disc_routes::DiscRoutes;
use super::escape_limits::Trapped;
use super::legs::{Legs, Outcome, Route};
use super::previous::PreviousLeg;
use super::refusal::Refusals;
use super::start::Start;
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::motion::Motion;
use crate::path::{Notice, Path};
use crate::planning::ends::escape::Leeway;
use crate::planning::previous::Previous;
use crate::planning::query::Query;
use crate::planning::waypoint::Waypoint;
use crate::roadmap::Roadmap;
use crate::search::Search;
use crate::search::vehicle::{Itinerary, MotionPath, PoseSearch, VehicleModel, WaypointPose};

/// Near the goal a share of the rest is nothing, so a fresh route must also gain this many sizes.
const STEADINESS: f64 = 0.25;

/// One query at work.
pub(super) struct TripPlanner<'a, 'p, 'r> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    pub(super) model: VehicleModel<'p>,
    pub(super) routes: DiscRoutes<'r>,
    pub(super) search: &'a mut PoseSearch,
    /// The first step that the deadline cut short.
    pub(super) notice: Option<Notice>,
}

/// Which routes the legs take.
#[derive(Clone, Copy)]
enum Choice<'a> {
    Cheapest,
    Wide,
    Kept(Previous<'a>),
}

/// The leg that failed: the index of its target, where it began, and how it ended.
struct Failure(usize, End, Outcome);

/// A way through all waypoints.
struct Candidate {
    escape: Vec<Motion>,
    itinerary: Itinerary,
}

impl<'p, 'r> TripPlanner<'_, 'p, 'r> {
    pub(super) fn plan(&mut self, previous: Option<Previous>) -> Result<Path, PlanError> {
        let (query, targets) = (self.query, self.query.waypoints(self.roadmap.frame()));
        self.model.deadline.check()?;
        let start = self.start(&targets[0], previous)?;
        let previous = previous.filter(|previous| previous.path.drive.is_some());
        let Candidate {
            escape,
            mut itinerary,
        } = self.choose(&start, &targets, previous)?;
        if query.preferred_clearance > self.model.clearance {
            let shaped = itinerary.shape(
                &mut self.model,
                self.routes.reachable,
                query.preferred_clearance,
            );
            self.if_in_time(shaped, Notice::Unshaped)?;
        }
        let smoothed = smooth(&mut self.model, &mut self.routes, &mut itinerary);
        self.if_in_time(smoothed, Notice::Unsmoothed)?;
        if query.yaw_tolerance > 0.0 {
            itinerary.keep_steering_reserve(&mut self.model, query.preferred_clearance);
        }
        let path = assemble(
            self.roadmap,
            query,
            &mut self.model,
            &escape,
            &itinerary,
            &targets,
        );
        Ok(Path {
            notice: self.notice,
            ..path
        })
    }

    fn start(&mut self, target: &Waypoint, previous: Option<Previous>) -> Result<Start, PlanError> {
        let (roadmap, leeway) = (self.roadmap, Leeway::of(self.query));
        let mut start = Start::find(roadmap, &mut self.model, *target, leeway, None)?;
        if let (Err(Trapped::InThinWall), Some(previous)) = (&start, previous) {
            let side = previous.last_seen(roadmap, target, self.model.disc_radius());
            start = Start::find(roadmap, &mut self.model, *target, leeway, side)?;
        }
        start.map_err(|cause| self.refusals().blocked_start(target, cause))
    }

    /// The previous route unless a fresh one beats it. The previous one is tried first, since it is
    /// quick to check, and can stand in if the search runs out of time.
    fn choose(
        &mut self,
        start: &Start,
        targets: &[Waypoint],
        previous: Option<Previous>,
    ) -> Result<Candidate, PlanError> {
        let mut kept = None;
        if let Some(previous) = previous {
            let candidate = self.candidate(start, targets, Choice::Kept(previous))?;
            kept = candidate.ok().map(|candidate| (candidate, previous));
        }
        match (self.candidate(start, targets, Choice::Cheapest), kept) {
            (Ok(Ok(fresh)), kept) => {
                let wide = self.wider_than(&fresh.itinerary, start, targets);
                let wide = self.if_in_time(wide, Notice::RouteUnrefined)?;
                let fresh = wide.flatten().unwrap_or(fresh);
                let kept = kept.filter(|(kept, previous)| {
                    self.is_worth_keeping(&kept.itinerary, &fresh.itinerary, previous)
                });
                Ok(kept.map_or(fresh, |(kept, _)| kept))
            }
            (failed, Some((kept, _))) => {
                self.if_in_time(failed, Notice::Hurried)?;
                Ok(kept)
            }
            (Ok(Err(Failure(index, from, outcome))), None) => {
                let stops = [&targets[index - 1], &targets[index]];
                Err(self.refusals().failed_leg(&from, stops, outcome))
            }
            (Err(error), None) => Err(error),
        }
    }

    /// The result of a step that only improves a safe path, or `None` if time ran out.
    fn if_in_time<T>(
        &mut self,
        result: Result<T, PlanError>,
        notice: Notice,
    ) -> Result<Option<T>, PlanError> {
        match result {
            Err(error) if error.kind() == PlanErrorKind::Timeout => {
                self.notice.get_or_insert(notice);
                Ok(None)
            }
            result => result.map(Some),
        }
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
    fn candidate(
        &mut self,
        start: &Start,
        targets: &[Waypoint],
        choice: Choice,
    ) -> Result<Result<Candidate, Failure>, PlanError> {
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
            match self
                .legs()
                .reach_or_spare(&from, &targets[index..], route)?
            {
                Outcome::Reached(leg_path, is_direct) => {
                    let is_final = leg_path.is_spared || leg_path.ends[1].position == target.point;
                    is_shortest = is_direct && targets.len() == 2 && is_final;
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
        let root = leg_paths[0].ends[0];
        let escape = start.lead_into(&mut leg_paths[0]);
        is_shortest &= leg_paths[0].ends[0] == root;
        let mut itinerary = self.itinerary_of(leg_paths, start, targets);
        if !is_shortest {
            let keeps_route = !matches!(choice, Choice::Cheapest);
            let is_thorough = self.query.search == Search::Shortest;
            let tightened = itinerary.tighten(&mut self.model, keeps_route, is_thorough);
            self.if_in_time(tightened, Notice::Hurried)?;
        }
        Ok(Ok(Candidate { escape, itinerary }))
    }

    fn itinerary_of(
        &self,
        leg_paths: Vec<LegPath>,
        start: &Start,
        targets: &[Waypoint],
    ) -> Itinerary {
        let first = leg_paths[0].ends[0];
        let mut waypoints = vec![WaypointPose {
            pose: first,
            has_free_yaw: start.end.is_free,
            target: first.position,
            is_spared: false,
        }];
        waypoints.extend(
            leg_paths
                .iter()
                .zip(&targets[1..])
                .map(|(leg_path, target)| WaypointPose {
                    pose: leg_path.ends[1],
                    has_free_yaw: target.yaw.is_none(),
                    target: target.point,
                    is_spared: leg_path.is_spared,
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

    /// The route that `margin_detour` picks, if that is another and short enough.
    fn wider_than(
        &mut self,
        cheapest: &Itinerary,
        start: &Start,
        targets: &[Waypoint],
    ) -> Result<Option<Candidate>, PlanError> {
        let query = self.query;
        if query.margin_detour == 0.0
            || query.preferred_clearance <= query.clearance
            || !self.meets_narrow_gap(cheapest)
        {
            return Ok(None);
        }
        let wide = self.candidate(start, targets, Choice::Wide)?.ok();
        let metres = |itinerary: &Itinerary| self.model.weighted_length(itinerary.motions());
        Ok(wide.filter(|wide| {
            metres(&wide.itinerary) <= (1.0 + query.margin_detour) * metres(cheapest)
                && !wide.itinerary.has_route_of(cheapest, &self.model)
        }))
    }

    fn meets_narrow_gap(&self, itinerary: &Itinerary) -> bool {
        let wanted = 2.0 * (self.model.body.inscribed_radius + self.query.preferred_clearance);
        itinerary.narrowest_gap(&self.model) < wanted
    }

    fn is_worth_keeping(&self, kept: &Itinerary, fresh: &Itinerary, previous: &Previous) -> bool {
        let misses = |(kept, fresh): (&WaypointPose, &WaypointPose)| {
            kept.offset() > 0.0 && fresh.offset() == 0.0
        };
        !kept.waypoints.iter().zip(&fresh.waypoints).any(misses)
            && !previous.is_beaten(
                self.cost(kept) - STEADINESS * self.model.steering.size,
                self.cost(fresh),
            )
    }

    fn cost(&self, itinerary: &Itinerary) -> f64 {
        let costs = itinerary
            .legs
            .iter()
            .map(|path| self.model.total_cost(path.motions(), [0.0; 2]));
        costs.map(|cost| cost.unwrap_or(f64::INFINITY)).sum()
    }
}
