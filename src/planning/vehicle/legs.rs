//! One leg of a vehicle's trip: to a stop, or as near to it as its tolerance asks.

use super::direct::{End, LegPath, direct, price, price_to};
use super::disc_routes::DiscRoutes;
use super::feasible::RingSearch;
use super::previous::PreviousLeg;
use super::sparing::Sparing;
use crate::error::PlanError;
use crate::geometry::distance;
use crate::geometry::pose::{Pose, wrapped};
use crate::path::{Segment, length_of};
use crate::planning::waypoint::Waypoint;
use crate::search::vehicle::{OFFSET_COST, PoseSearch, ReferencePath, Root, VehicleModel};

/// Expansions after which a search gives up: about a third of a second.
const EXPANSIONS: usize = 40_000;
/// The same for a search that has another to fall back on.
const EXPANSIONS_OF_A_TRY: usize = 15_000;
/// Poses round a stop that differ in their distance by less than this many metres are equally near.
const TIE: f64 = 0.01;
/// How many of its sizes beyond a via point a vehicle looks, to choose its yaw there.
const LOOK_AHEAD: f64 = 4.0;

/// Which route a leg takes.
#[derive(Clone, Copy)]
pub(super) enum Route<'a> {
    Cheapest,
    /// The one that `margin_detour` picks.
    Wide,
    Kept(&'a PreviousLeg),
}

pub(super) enum Outcome {
    /// With whether it is the shortest curve, which needs no smoothing.
    Reached(LegPath, bool),
    /// The vehicle does not fit at the stop.
    Blocked,
    /// Its inscribed disc does not get to this pose, nor to any other that was tried.
    CutOff(Pose),
    NotFound,
}

pub(super) struct Legs<'a, 'p, 'r> {
    pub(super) model: &'a mut VehicleModel<'p>,
    pub(super) routes: &'a mut DiscRoutes<'r>,
    pub(super) search: &'a mut PoseSearch,
}

impl Legs<'_, '_, '_> {
    /// A leg to the first of the waypoints, or to a pose within its tolerances if that spares a
    /// manoeuvre.
    pub(super) fn reach_or_spare(
        &mut self,
        from: &End,
        waypoints: &[Waypoint],
        route: Route,
    ) -> Result<Outcome, PlanError> {
        let (target, next) = (&waypoints[0], waypoints.get(1));
        let sparing = Sparing::new(self.model, self.routes.query, waypoints);
        let Some((sparing, (spared, to_beat))) =
            sparing.and_then(|sparing| Some((sparing, sparing.best(self.model, from)?)))
        else {
            return self.reach(from, target, next, route);
        };
        if sparing.least_exact_score(self.model, from) <= to_beat
            && let Outcome::Reached(exact, is_direct) = self.reach(from, target, next, route)?
            && sparing.score(self.model, from, &exact) <= to_beat
        {
            return Ok(Outcome::Reached(exact, is_direct));
        }
        Ok(Outcome::Reached(spared, true))
    }

    /// `next` is the stop after the target.
    fn reach(
        &mut self,
        from: &End,
        target: &Waypoint,
        next: Option<&Waypoint>,
        route: Route,
    ) -> Result<Outcome, PlanError> {
        let feasible_poses = target.feasible_poses(self.model);
        let mut to = self.end_of(feasible_poses, target, next)?;
        if self.model.steering.is_omni && target.yaw.is_none() && !from.is_free {
            to = self.unturned(to, from.roots[0].pose.heading);
        }
        let outcome = match to.roots.first() {
            None => Outcome::Blocked,
            Some(first) if !self.routes.connect(self.model.body, &from.roots, &to.roots) => {
                Outcome::CutOff(first.pose)
            }
            Some(_) => self.join(from, &to, route, EXPANSIONS)?,
        };
        if matches!(outcome, Outcome::Reached(..)) {
            return Ok(outcome);
        }
        let outcome = match self.reach_near(from, target, next, route)? {
            reached @ Outcome::Reached(..) => return Ok(reached),
            Outcome::Blocked => outcome,
            near => near,
        };
        Ok(match self.reach_turned(from, target, next, route)? {
            reached @ Outcome::Reached(..) => reached,
            _ => outcome,
        })
    }

    /// Makes an omnidirectional robot keep its heading at a waypoint whose yaw is free.
    fn unturned(&mut self, end: End, heading: f64) -> End {
        let same = (end.roots.first())
            .map(|root| Root::new(Pose::new(root.pose.position, heading), root.cost));
        if let Some(same) = same.filter(|same| self.model.fits(same.pose)) {
            return End::new([same], false);
        }
        let turn =
            |root: &Root| self.model.steering.size * wrapped(root.pose.heading - heading).abs();
        End::new(
            end.roots
                .iter()
                .map(|root| Root::new(root.pose, root.cost + turn(root))),
            false,
        )
    }

    /// For a waypoint that cannot be reached at its yaw: the yaws within `yaw_tolerance`.
    fn reach_turned(
        &mut self,
        from: &End,
        target: &Waypoint,
        next: Option<&Waypoint>,
        route: Route,
    ) -> Result<Outcome, PlanError> {
        let most = self.routes.query.yaw_tolerance;
        let Some(yaw) = target.yaw.filter(|_| most > 0.0) else {
            return Ok(Outcome::Blocked);
        };
        let mut roots = Vec::new();
        for turn in [0.25, -0.25, 0.5, -0.5, 1.0, -1.0].map(|share| share * most) {
            let turned = Waypoint {
                yaw: Some(wrapped(yaw + turn)),
                ..*target
            };
            let mut poses = turned.feasible_poses(self.model);
            if poses.is_empty() {
                poses = self.nearest(from, &turned, target.tolerance)?.1;
            }
            let penalty = OFFSET_COST * self.model.steering.size * turn.abs() / 2.0;
            let end = self.end_of(poses, &turned, next)?;
            roots.extend(
                (end.roots.into_iter()).map(|root| Root::new(root.pose, root.cost + penalty)),
            );
        }
        let to = End::new(roots, false);
        match self.routes.connect(self.model.body, &from.roots, &to.roots) {
            true => self.join(from, &to, route, EXPANSIONS_OF_A_TRY),
            false => Ok(Outcome::Blocked),
        }
    }

    /// The poses nearest to the target first. They touch the clearance, where a vehicle may be unable
    /// to arrive; then any within the tolerance, which smoothing brings as near as it can.
    fn reach_near(
        &mut self,
        from: &End,
        target: &Waypoint,
        next: Option<&Waypoint>,
        route: Route,
    ) -> Result<Outcome, PlanError> {
        if target.tolerance == 0.0 {
            return Ok(Outcome::Blocked);
        }
        if let Route::Kept(kept) = route {
            let pose = Pose::new(kept.end.position, target.yaw.unwrap_or(kept.end.heading));
            return match distance(pose.position, target.point) <= target.tolerance
                && self.model.fits(pose)
            {
                true => self.join(from, &End::at(pose), route, EXPANSIONS_OF_A_TRY),
                false => Ok(Outcome::NotFound),
            };
        }
        let (mut rings, mut poses) = self.nearest(from, target, target.tolerance)?;
        let Some(least) = poses
            .first()
            .map(|pose| distance(pose.position, target.point))
        else {
            return Ok(Outcome::Blocked);
        };
        let tied = poses
            .iter()
            .filter(|pose| distance(pose.position, target.point) <= least + TIE);
        let to = self.end_of(tied.copied().collect(), target, next)?;
        if let reached @ Outcome::Reached(..) = self.join(from, &to, route, EXPANSIONS_OF_A_TRY)? {
            return Ok(reached);
        }
        self.mark_reachable(from);
        poses.extend(rings.others(self.model, &|model, pose| {
            self.routes.has_reached(model.body, pose)
        })?);
        let to = self.end_of(poses, target, next)?;
        self.join(from, &to, route, EXPANSIONS / 2)
    }

    /// The nearest poses within `limit` of the target to which the inscribed disc gets.
    pub(super) fn nearest(
        &mut self,
        from: &End,
        target: &Waypoint,
        limit: f64,
    ) -> Result<(RingSearch, Vec<Pose>), PlanError> {
        self.mark_reachable(from);
        let mut rings = RingSearch::new(self.model, *target, self.model.clearance + 1e-6, limit);
        let poses = rings.nearest(self.model, &|model, pose| {
            self.routes.has_reached(model.body, pose)
        })?;
        Ok((rings, poses))
    }

    fn mark_reachable(&mut self, from: &End) {
        let places = from
            .roots
            .iter()
            .filter_map(|root| self.routes.place_of(self.model.body, root.pose));
        let triangles: Vec<_> = places.map(|place| place.triangle).collect();
        self.routes.flood(triangles);
    }

    /// Each pose costs its distance from the target, and what it takes to go on from there.
    pub(super) fn end_of(
        &mut self,
        poses: Vec<Pose>,
        target: &Waypoint,
        next: Option<&Waypoint>,
    ) -> Result<End, PlanError> {
        let length = LOOK_AHEAD * self.model.steering.size;
        let onwards = next.map(|next| {
            Ok((
                self.routes
                    .point_along([target.point, next.point], length)?,
                next,
            ))
        });
        let onwards = onwards.transpose()?;
        let offset = |pose: &Pose| distance(pose.position, target.point);
        let is_free =
            target.yaw.is_none() && next.is_none() && poses.iter().all(|pose| offset(pose) == 0.0);
        // A stop that was moved has as free a yaw as before.
        let moved = |pose: &Pose| {
            (target.yaw.is_none() && offset(pose) > 0.0).then_some(Waypoint {
                point: pose.position,
                ..*target
            })
        };
        let turned = poses
            .iter()
            .take(4)
            .filter_map(moved)
            .flat_map(|moved| moved.feasible_poses(self.model));
        let turned: Vec<Pose> = turned.collect();
        let roots = poses.into_iter().chain(turned).map(|pose| {
            let going_on = onwards.map_or(0.0, |(aim, next)| match next.yaw {
                Some(yaw) if aim == next.point => price(self.model, [pose, Pose::new(aim, yaw)]),
                _ => price_to(self.model, pose, aim),
            });
            Root::new(pose, OFFSET_COST * offset(&pose) + going_on)
        });
        Ok(End::new(roots, is_free))
    }

    /// Both ends have a root.
    pub(super) fn join(
        &mut self,
        from: &End,
        to: &End,
        route: Route,
        expansions: usize,
    ) -> Result<Outcome, PlanError> {
        let ends = [from.roots[0].pose, to.roots[0].pose];
        let leg_path = match route {
            Route::Cheapest => {
                if let Some(leg_path) = direct(self.model, from, to) {
                    return Ok(Outcome::Reached(leg_path, true));
                }
                self.cheapest(from, to, expansions)?
            }
            Route::Wide => {
                let wide = self.routes.cheapest(self.model.body, ends, true)?;
                self.follow(from, to, wide)?
            }
            Route::Kept(kept) => match kept.rejoined(self.model, from, to) {
                Some(leg_path) => Some(leg_path),
                None => self.follow(
                    from,
                    to,
                    Some(kept.route(self.model, ends[0], ends[1].position)),
                )?,
            },
        };
        Ok(leg_path.map_or(Outcome::NotFound, |leg_path| {
            Outcome::Reached(leg_path, false)
        }))
    }

    /// The search's own heuristic knows only metres, so where zones matter it first follows the disc.
    fn cheapest(
        &mut self,
        from: &End,
        to: &End,
        expansions: usize,
    ) -> Result<Option<LegPath>, PlanError> {
        if let Some(regions) = self.model.regions {
            let ends = [from.roots[0].pose, to.roots[0].pose];
            let shortest = self
                .routes
                .shortest(ends.map(|end| self.model.body.centre_at(end)))?;
            let plain = regions.least_weight() * length_of(&shortest);
            let route = match regions.least_weight() == 1.0
                && regions
                    .total_cost(&shortest)
                    .is_some_and(|cost| cost <= 1.01 * plain)
            {
                true => None,
                false => self.routes.cheapest(self.model.body, ends, false)?,
            };
            if let Some(leg_path) = self.follow(from, to, route)? {
                return Ok(Some(leg_path));
            }
        }
        self.search(from, to, None, expansions)
    }

    fn follow(
        &mut self,
        from: &End,
        to: &End,
        route: Option<Vec<Segment>>,
    ) -> Result<Option<LegPath>, PlanError> {
        let (step, regions) = (self.model.steering.size / 2.0, self.model.regions);
        match route.and_then(|route| ReferencePath::new(&route, step, regions)) {
            Some(track) => self.search(from, to, Some(&track), EXPANSIONS_OF_A_TRY),
            None => Ok(None),
        }
    }

    fn search(
        &mut self,
        from: &End,
        to: &End,
        track: Option<&ReferencePath>,
        expansions: usize,
    ) -> Result<Option<LegPath>, PlanError> {
        let found = self
            .search
            .run(self.model, [&from.roots, &to.roots], track, expansions)?;
        Ok(found.map(|found| {
            let ends = [from.roots[found.start].pose, to.roots[found.goal].pose];
            LegPath::new(ends, found.motions)
        }))
    }

    /// For a leg that failed from the yaw at which the one before arrived: the same leg from any
    /// yaw, and the leg before it to the yaw that this takes.
    pub(super) fn with_other_yaw(
        &mut self,
        before: &End,
        [via, target]: [&Waypoint; 2],
        next: Option<&Waypoint>,
    ) -> Result<Option<[LegPath; 2]>, PlanError> {
        let roots = via
            .feasible_poses(self.model)
            .into_iter()
            .map(|pose| Root::new(pose, 0.0));
        let from = End::new(roots, true);
        if from.roots.is_empty() {
            return Ok(None);
        }
        let Outcome::Reached(second, _) = self.reach(&from, target, next, Route::Cheapest)? else {
            return Ok(None);
        };
        Ok(
            match self.join(
                before,
                &End::at(second.ends[0]),
                Route::Cheapest,
                EXPANSIONS,
            )? {
                Outcome::Reached(first, _) => Some([first, second]),
                _ => None,
            },
        )
    }
}
