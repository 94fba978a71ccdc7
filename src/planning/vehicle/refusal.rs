//! Why a vehicle has no path, and what would help.

use super::direct::End;
use super::escape_limits::Trapped;
use super::legs::{Legs, Outcome};
use super::start::{Start, limits_at};
use crate::error::{PlanError, PlanErrorKind, Stop};
use crate::geometry::distance;
use crate::geometry::pose::Pose;
use crate::planning::ends::escape::Leeway;
use crate::planning::query::Query;
use crate::planning::refusal::Refuser;
use crate::planning::refusal::cause::shown;
use crate::planning::refusal::remedy;
use crate::planning::waypoint::Waypoint;
use crate::roadmap::Roadmap;
use crate::search::widest::Widest;

/// How many of the vehicle's sizes beyond an option's value a remedy is looked for.
const LOOK_FURTHER: f64 = 6.0;

pub(super) struct Refusals<'a, 'p, 'r> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    pub(super) legs: Legs<'a, 'p, 'r>,
}

impl<'r> Refusals<'_, '_, 'r> {
    pub(super) fn blocked_start(&mut self, start: &Waypoint, cause: Trapped) -> PlanError {
        let advice = match cause {
            Trapped::TooFar => self.how_to_leave(start),
            Trapped::InThinWall => Some(remedy::for_thin_wall(self.query.escape_depth)),
        };
        self.blocked(start).advised(advice)
    }

    /// For a leg between two stops.
    pub(super) fn failed_leg(
        &mut self,
        from: &End,
        [before, target]: [&Waypoint; 2],
        outcome: Outcome,
    ) -> PlanError {
        let error = match outcome {
            Outcome::Blocked => self.blocked(target),
            Outcome::CutOff(pose) => self.cut_off(from, [before, target], pose),
            _ => return self.not_found(target),
        };
        error.advised(self.how_to_reach(from, target))
    }

    fn refuser(&mut self) -> Refuser<'_, 'r> {
        Refuser {
            roadmap: self.roadmap,
            query: self.query,
            router: &mut self.legs.routes.router,
        }
    }

    fn blocked(&mut self, target: &Waypoint) -> PlanError {
        let model = &mut *self.legs.model;
        if self.query.vehicle.footprint.is_none()
            || self.legs.routes.router.space.place(target.point).is_none()
        {
            return self.refuser().blocked(target.stop, target.world);
        }
        let rooms = target
            .poses(48)
            .map(|pose| model.room_at(pose, model.clearance));
        let room = rooms.fold(0.0, f64::max);
        let yaw = if target.yaw.is_some() {
            "at its yaw"
        } else {
            "at the best yaw"
        };
        let cause = match room > 1e-6 {
            true => format!(
                "is {room:.4} m from an obstacle, and the clearance is {} m",
                self.query.clearance
            ),
            false => "overlaps an obstacle".into(),
        };
        let message = format!(
            "at {} {}, {yaw}, the footprint {cause}",
            target.stop,
            shown(target.world)
        );
        PlanError::new(target.stop.blocked_kind(), message).at(target.stop)
    }

    fn cut_off(&mut self, from: &End, [before, target]: [&Waypoint; 2], pose: Pose) -> PlanError {
        let (body, routes) = (self.legs.model.body, &mut *self.legs.routes);
        let first = from.roots[0].pose;
        let start = Waypoint {
            point: first.position,
            yaw: before.yaw.map(|_| first.heading),
            ..*before
        };
        let places = routes
            .place_of(body, first)
            .zip(routes.place_of(body, pose));
        let Some((a, b)) = places.filter(|_| routes.is_proved_cut_off(body, [&start, target]))
        else {
            return self.not_found(target);
        };
        let side = match routes.router.widest([a, b]) {
            Widest::Through(side) if self.query.vehicle.footprint.is_some() => side,
            _ => return self.refuser().cut_off(target.stop, target.world, [a, b]),
        };
        let mesh = self.roadmap.mesh();
        let middle = self.roadmap.frame() * nalgebra::center(&mesh.tail(side), &mesh.head(side));
        let (width, narrowest) = (mesh.edge(side).width, 2.0 * body.inscribed_radius);
        let message = format!(
            "no way to {} {} is wide enough: the widest passes a gap of {width:.4} m at {}, and \
             the footprint needs at least {narrowest:.3} m and a clearance of {} m on either side",
            target.stop,
            shown(target.world),
            shown(middle),
            self.query.clearance,
        );
        let error = PlanError::new(PlanErrorKind::NoPath, message).at(target.stop);
        error.limited_by(((width - narrowest) / 2.0).max(0.0), middle)
    }

    fn not_found(&self, target: &Waypoint) -> PlanError {
        let steering = self.legs.model.steering;
        let remedies = [
            (!steering.reverses).then_some(self.how_to_reverse()),
            (self.query.clearance > 0.0).then_some("a smaller clearance"),
            target.yaw.map(|_| "a free yaw at the goal"),
            Some(if target.stop == Stop::Goal {
                "a larger tolerance"
            } else {
                "a larger via_tolerance"
            }),
        ];
        let zones = if self.roadmap.regions().is_some() {
            ", or one-way zones may forbid it"
        } else {
            ""
        };
        let message = format!(
            "the search found no way to {} {} that the vehicle can drive, though one may exist: \
             it may lack the room to turn{zones}; try {}",
            target.stop,
            shown(target.world),
            remedies
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(", or "),
        );
        PlanError::new(PlanErrorKind::NotFound, message).at(target.stop)
    }

    fn how_to_leave(&mut self, target: &Waypoint) -> Option<String> {
        let (given, size) = (Leeway::of(self.query), self.legs.model.steering.size);
        let needed = self.leeway_to_leave(target, given, size);
        let advice = remedy::for_start(given, true, needed);
        let backs_out = needed.is_none() && self.backs_out(target, given);
        remedy::joined(
            advice,
            backs_out.then(|| format!("reversing would: try {}", self.how_to_reverse())),
        )
    }

    fn backs_out(&mut self, target: &Waypoint, given: Leeway) -> bool {
        let model = &mut *self.legs.model;
        let reverses = std::mem::replace(&mut model.steering.reverses, true);
        let start = Start::find(self.roadmap, model, *target, given, None);
        model.steering.reverses = reverses;
        matches!(start, Ok(Ok(_)))
    }

    fn how_to_reverse(&self) -> &'static str {
        match self.query.vehicle.allow_reversing {
            true => "the motion_model reeds_shepp",
            false => "allow_reversing",
        }
    }

    /// About the least leeway with which the start has an escape. It is tried before it is advised.
    fn leeway_to_leave(&mut self, target: &Waypoint, given: Leeway, size: f64) -> Option<Leeway> {
        let (roadmap, model) = (self.roadmap, &mut *self.legs.model);
        // The least depth comes first, since a greater one may reach a wall's other side.
        let limits = [0.0, 1.0 / 32.0, 1.0 / 8.0, 0.5]
            .into_iter()
            .find_map(|sizes| {
                let leeway = Leeway {
                    distance: size,
                    depth: given.depth + sizes * size,
                };
                limits_at(roadmap, model, *target, leeway, None).ok()
            })?;
        let distances = [limits.shortfall + 1e-3, size, LOOK_FURTHER * size];
        let mut leeways = distances.into_iter().map(|distance| Leeway {
            distance: distance.max(given.distance),
            depth: if limits.depth > 0.0 {
                given.depth.max(limits.depth + 1e-3)
            } else {
                given.depth
            },
        });
        leeways.find(|&leeway| {
            matches!(
                Start::find(roadmap, model, *target, leeway, None),
                Ok(Ok(_))
            )
        })
    }

    fn how_to_reach(&mut self, from: &End, target: &Waypoint) -> Option<String> {
        let limit = target.tolerance + LOOK_FURTHER / 2.0 * self.legs.model.steering.size;
        let nearest = self
            .legs
            .nearest(from, target, limit)
            .ok()
            .and_then(|(_, poses)| poses.first().copied());
        let needed = nearest.map(|pose| distance(pose.position, target.point));
        remedy::for_stop(target.stop, target.tolerance, needed)
    }
}
