//! What is in the way, and where.

use super::speck;
use crate::error::{PlanError, PlanErrorKind, Stop};
use crate::geometry::curve::Curve;
use crate::geometry::{Point, advance, between, distance};
use crate::planning::ends::escape::ON_OUTLINE;
use crate::planning::query::Query;
use crate::roadmap::{Blocker, Roadmap};
use crate::search::channel::Channel;
use crate::search::router::Router;
use crate::search::space::MeshPoint;
use crate::search::widest::Widest;

/// How far past an obstacle's outline to look for what it is made of: a simplified outline stands a
/// little off its cells.
const LOOK_BEHIND: [f64; 5] = [1e-4, 0.01, 0.03, 0.06, 0.12];

pub(in crate::planning) fn shown(point: Point) -> String {
    if point.x.abs().max(point.y.abs()) < 1e12 {
        format!("({:.3}, {:.3})", point.x, point.y)
    } else {
        format!("({:e}, {:e})", point.x, point.y)
    }
}

pub(in crate::planning) fn named(blocker: &Blocker) -> String {
    match blocker {
        Blocker::OutsideMap => "the map's edge".into(),
        Blocker::Unknown => "unknown space".into(),
        Blocker::Occupied => "an occupied cell".into(),
        Blocker::Keepout => "a keepout zone".into(),
        Blocker::Layer(name) => format!("an obstacle of the layer '{name}'"),
        Blocker::Obstacle => "an obstacle".into(),
    }
}

pub(in crate::planning) struct Refuser<'a, 'b> {
    pub(in crate::planning) roadmap: &'a Roadmap,
    pub(in crate::planning) query: &'a Query,
    pub(in crate::planning) router: &'a mut Router<'b>,
}

impl Refuser<'_, '_> {
    /// Why the disc does not fit at one of the query's points, given in the world frame.
    pub(in crate::planning) fn blocked(&mut self, stop: Stop, world: Point) -> PlanError {
        let frame = self.roadmap.frame();
        let local = frame.inverse_transform_point(&world);
        let place = self.router.space.place(local);
        let nearest = place.and_then(|place| {
            self.router
                .scratch
                .probe
                .nearest(self.router.space.mesh, place, f64::INFINITY)
        });
        let mut blocker = Blocker::Obstacle;
        let cause = match nearest.map(|point| frame * point) {
            Some(obstacle) if distance(world, obstacle) >= ON_OUTLINE => {
                blocker = self.blocker_behind(world, obstacle);
                format!(
                    "is {:.4} m from {} at {}, and the clearance is {} m",
                    distance(world, obstacle),
                    self.named_at(
                        &blocker,
                        advance(
                            obstacle,
                            between(world, obstacle).normalize(),
                            LOOK_BEHIND[0]
                        )
                    ),
                    shown(obstacle),
                    self.query.clearance,
                )
            }
            Some(_) => "lies on the outline of an obstacle".into(),
            None if self.roadmap.raw_blocker(local).is_none() => format!(
                "is in a free cell, but nearer to an obstacle than the clearance of {} m",
                self.query.clearance
            ),
            None => {
                blocker = self.roadmap.blocker_at(world);
                match &blocker {
                    Blocker::OutsideMap => "is outside the map".into(),
                    blocker => format!("lies in {}", self.named_at(blocker, world)),
                }
            }
        };
        let is_outside = nearest.is_none() && blocker == Blocker::OutsideMap;
        let kind = match (stop, is_outside) {
            (Stop::Start, true) => PlanErrorKind::StartOutsideMap,
            (_, true) => PlanErrorKind::GoalOutsideMap,
            (_, false) => stop.blocked_kind(),
        };
        let advice = match blocker {
            Blocker::Unknown => "; unknown cells block unless allow_unknown is set",
            _ => "",
        };
        let remark = self.roadmap.terrain().annotations.remark_at(world);
        let in_the_way = nearest.map_or(world, |point| frame * point);
        PlanError::new(kind, format!("{stop} {} {cause}{advice}", shown(world)))
            .advised(remark.map(str::to_owned))
            .advised(speck::advice(self.roadmap, &[in_the_way]))
            .at(stop)
    }

    pub(in crate::planning) fn cut_off(
        &mut self,
        stop: Stop,
        world: Point,
        ends: [MeshPoint; 2],
    ) -> PlanError {
        let target = shown(world);
        let refusal = |message| PlanError::new(PlanErrorKind::NoPath, message).at(stop);
        let Widest::Through(side) = self.router.widest(ends) else {
            let unknown = if self.looks_into_unknown(ends) {
                ", but setting allow_unknown may open one"
            } else {
                ""
            };
            return refusal(format!(
                "{stop} {target} is walled off: no way leads there at any clearance{unknown}"
            ));
        };
        let (mesh, frame) = (self.router.space.mesh, self.roadmap.frame());
        let (width, middle) = (
            mesh.edge(side).width,
            frame * nalgebra::center(&mesh.tail(side), &mesh.head(side)),
        );
        // Rounded down, so that the clearance that is shown gets through.
        let fitting = ((width / 2.0 + 1e-10) * 1e4).floor() / 1e4;
        refusal(format!(
            "no way to {stop} {target} keeps a clearance of {} m: the widest passes a gap of \
             {width:.4} m at {}, which allows {fitting} m",
            self.query.clearance,
            shown(middle),
        ))
        .advised(speck::advice(
            self.roadmap,
            &[frame * mesh.tail(side), frame * mesh.head(side)],
        ))
        .limited_by(width / 2.0, middle)
    }

    /// As [`named`], with the name of a keepout zone that holds this point of the world.
    fn named_at(&self, blocker: &Blocker, inside: Point) -> String {
        let zones = self.roadmap.zones().iter();
        let mut keepouts = zones.filter(|zone| zone.keepout && zone.contains(inside));
        match keepouts.find_map(|zone| zone.name.as_ref()) {
            Some(name) if *blocker == Blocker::Keepout => format!("the keepout zone '{name}'"),
            _ => named(blocker),
        }
    }

    /// Whether either end, looking at the other, first sees unknown space.
    fn looks_into_unknown(&self, [a, b]: [MeshPoint; 2]) -> bool {
        let (mesh, frame) = (self.router.space.mesh, self.roadmap.frame());
        [(a, b), (b, a)].into_iter().any(|(from, to)| {
            let wall = Channel::new(from.point, from.triangle).extend_to_wall(mesh, to.point);
            let sight = Curve::line(from.point, to.point);
            wall.and_then(|wall| sight.crossings(&Curve::line(mesh.tail(wall), mesh.head(wall)))[0])
                .is_some_and(|hit| {
                    matches!(
                        self.blocker_behind(frame * from.point, frame * hit),
                        Blocker::Unknown
                    )
                })
        })
    }

    fn blocker_behind(&self, from: Point, outline: Point) -> Blocker {
        let inwards = between(from, outline).normalize();
        let points = LOOK_BEHIND
            .into_iter()
            .map(|depth| advance(outline, inwards, depth));
        points
            .take_while(|point| {
                self.router
                    .space
                    .place(self.roadmap.frame().inverse_transform_point(point))
                    .is_none()
            })
            .map(|point| self.roadmap.blocker_at(point))
            .find(|blocker| !matches!(blocker, Blocker::Obstacle))
            .unwrap_or(Blocker::Obstacle)
    }
}
