//! A whole query for a vehicle: the escape, the legs, and the choice of route.

use super::assembly::{assemble, weighted_length};
use super::berths::Target;
use super::direct::{End, Passage};
use super::keep::KeptLeg;
use super::legs::{Legs, Outcome, Route};
use super::refusal::Refusals;
use super::routes::Routes;
use super::start::Start;
use crate::error::{PlanError, Stop};
use crate::path::Path;
use crate::planning::ends::escape::Leeway;
use crate::planning::query::Query;
use crate::roadmap::Roadmap;
use crate::search::Search;
use crate::search::vehicle::{Course, Halt, Pilot, PoseSearch, Way};

/// One query at work.
pub(super) struct Trip<'a, 'p, 'r> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    pub(super) pilot: Pilot<'p>,
    pub(super) routes: Routes<'r>,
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

impl<'p, 'r> Trip<'_, 'p, 'r> {
    pub(super) fn plan(&mut self, previous: Option<(&Path, f64)>) -> Result<Path, PlanError> {
        let (query, targets) = (self.query, self.targets());
        self.pilot.deadline.check()?;
        let Some(start) =
            Start::find(self.roadmap, &mut self.pilot, targets[0], Leeway::of(query))?
        else {
            return Err(self.refusals().blocked_start(&targets[0]));
        };
        let fresh = self.course(&start, &targets, Choice::Cheapest)?;
        let mut kept = None;
        if let Some((previous, _)) = previous.filter(|(previous, _)| previous.drive.is_some()) {
            kept = self.course(&start, &targets, Choice::Kept(previous))?.ok();
        }
        let gain = previous.map_or(0.0, |(_, gain)| gain);
        let course = match (fresh, kept) {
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
        let course = self.shaped(course)?;
        let escape = start.escape_to(course.halts[0].pose);
        Ok(assemble(
            self.roadmap,
            query,
            &mut self.pilot,
            escape,
            &course,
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
            pilot: &mut self.pilot,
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
    fn course(
        &mut self,
        start: &Start,
        targets: &[Target],
        choice: Choice,
    ) -> Result<Result<Course, Failure>, PlanError> {
        let (mut passages, mut is_shortest) = (Vec::<Passage>::new(), false);
        let end_after = |passages: &[Passage]| {
            passages
                .last()
                .map_or_else(|| start.end.clone(), |last| End::at(last.ends[1]))
        };
        for index in 1..targets.len() {
            self.pilot.deadline.check()?;
            let (from, target, next) = (
                end_after(&passages),
                &targets[index],
                targets.get(index + 1),
            );
            let kept = match choice {
                Choice::Kept(path) => KeptLeg::new(
                    path,
                    self.roadmap.frame(),
                    &self.pilot,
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
                Outcome::Reached(passage, is_direct) => {
                    is_shortest =
                        is_direct && targets.len() == 2 && passage.ends[1].position == target.point;
                    passages.push(passage);
                }
                Outcome::NotFound if index > 1 && matches!(choice, Choice::Cheapest) => {
                    passages.pop();
                    let (before, stops) = (end_after(&passages), [&targets[index - 1], target]);
                    match self.legs().with_other_yaw(&before, stops, next)? {
                        Some(both) => passages.extend(both),
                        None => return Ok(Err(Failure(index, from, Outcome::NotFound))),
                    }
                }
                outcome => return Ok(Err(Failure(index, from, outcome))),
            }
        }
        let mut course = self.course_of(passages, start, targets);
        if !is_shortest {
            let keeps_route = !matches!(choice, Choice::Cheapest);
            course.tighten(
                &mut self.pilot,
                keeps_route,
                self.query.search == Search::Shortest,
            )?;
        }
        Ok(Ok(course))
    }

    fn course_of(&self, passages: Vec<Passage>, start: &Start, targets: &[Target]) -> Course {
        let first = passages[0].ends[0];
        let mut halts = vec![Halt {
            pose: first,
            has_free_yaw: start.end.is_free,
            target: first.position,
        }];
        halts.extend(
            passages
                .iter()
                .zip(&targets[1..])
                .map(|(passage, target)| Halt {
                    pose: passage.ends[1],
                    has_free_yaw: target.yaw.is_none(),
                    target: target.point,
                }),
        );
        let ways = passages
            .into_iter()
            .map(|passage| Way::new(&self.pilot.steering, passage.ends[0], passage.motions));
        Course {
            halts,
            ways: ways.collect(),
        }
    }

    /// The course that `margin_detour` picks, if that is another and short enough.
    fn widened(
        &mut self,
        start: &Start,
        targets: &[Target],
        cheapest: Course,
    ) -> Result<Course, PlanError> {
        let query = self.query;
        if query.margin_detour == 0.0
            || query.preferred_clearance <= query.clearance
            || !self.meets_narrow_gap(&cheapest)
        {
            return Ok(cheapest);
        }
        let wide = self
            .course(start, targets, Choice::Wide)?
            .ok()
            .filter(|wide| {
                let metres = |course: &Course| weighted_length(&self.pilot, course.motions());
                metres(wide) <= (1.0 + query.margin_detour) * metres(&cheapest)
                    && !wide.has_route_of(&cheapest, &self.pilot)
            });
        Ok(wide.unwrap_or(cheapest))
    }

    fn meets_narrow_gap(&self, course: &Course) -> bool {
        let wanted = 2.0 * (self.pilot.body.inner_radius + self.query.preferred_clearance);
        course.narrowest_gap(&self.pilot) < wanted
    }

    fn is_worth_keeping(&self, kept: &Course, fresh: &Course, gain: f64) -> bool {
        let misses = |(kept, fresh): (&Halt, &Halt)| kept.offset() > 0.0 && fresh.offset() == 0.0;
        !kept.halts.iter().zip(&fresh.halts).any(misses)
            && self.cost(fresh) >= (1.0 - gain) * self.cost(kept)
    }

    fn shaped(&mut self, mut course: Course) -> Result<Course, PlanError> {
        if self.query.preferred_clearance > self.pilot.clearance {
            course.shape(&mut self.pilot, self.query.preferred_clearance)?;
        }
        Ok(course)
    }

    fn cost(&self, course: &Course) -> f64 {
        let costs = course
            .ways
            .iter()
            .map(|way| self.pilot.total_cost(way.motions(), [0.0; 2]));
        costs.map(|cost| cost.unwrap_or(f64::INFINITY)).sum()
    }
}
