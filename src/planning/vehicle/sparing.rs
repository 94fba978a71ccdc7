//! Ending a leg within its waypoint's tolerances, where the exact pose would take a manoeuvre.
//!
//! A car that is two centimetres beside its goal needs a whole circle to meet it. So simple curves
//! that end near the waypoint are scored against the exact leg, by the effort of driving and by
//! how far they miss. The exact leg stays unless one of them wins clearly.

use std::f64::consts::TAU;

use super::direct::{End, LegPath};
use crate::error::Stop;
use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::steering::{Motions, Piece, motions_of, straight_headings};
use crate::geometry::{between, direction_at, distance, dot};
use crate::planning::query::Query;
use crate::planning::waypoint::Waypoint;
use crate::search::vehicle::{MotionPath, Root, VehicleModel};

/// The goal is spared only on a trip of up to this many metres.
const LAST_METRES: f64 = 2.0;
/// What a metre of miss counts, beside a metre of driving.
const MISS: f64 = 4.0;
/// In vehicle sizes: the effort of a radian and of a change of gear, and the least that is spared.
const RADIAN: f64 = 0.5;
const CHANGE_OF_GEAR: f64 = 1.0;
const MANOEUVRE: f64 = 0.4;
/// A via point is judged with the way on to the first waypoint that is this many sizes beyond it.
const LOOK_AHEAD: f64 = 2.5;
const MOST_AHEAD: usize = 32;
/// The angles that are tried for a simple curve's first turn.
const TURNS: usize = 96;
/// The most curves that are tested against the obstacles, and the most roots that they begin at.
const MOST_TESTED: usize = 64;
const MOST_ROOTS: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Sparing<'a> {
    target: &'a Waypoint,
    /// The waypoints after the target, up to the one that the vehicle aims at.
    ahead: &'a [Waypoint],
    yaw_tolerance: f64,
    size: f64,
}

impl<'a> Sparing<'a> {
    /// For the first of the waypoints. `None` if that must be met as well as it can be.
    pub(super) fn new(
        model: &VehicleModel,
        query: &Query,
        waypoints: &'a [Waypoint],
    ) -> Option<Self> {
        let (target, size) = (&waypoints[0], model.steering.size);
        if target.stop == Stop::Goal {
            let points = [&query.start]
                .into_iter()
                .chain(&query.via)
                .chain([&query.goal]);
            let steps = points.clone().zip(points.skip(1));
            if steps.map(|(&a, &b)| distance(a, b)).sum::<f64>() > LAST_METRES {
                return None;
            }
        }
        let is_aim = |next: &Waypoint| {
            next.yaw.is_some() || distance(target.point, next.point) >= LOOK_AHEAD * size
        };
        let ahead = &waypoints[1..waypoints.len().min(MOST_AHEAD)];
        let yaw_tolerance = target.yaw.map_or(0.0, |_| query.yaw_tolerance);
        (target.tolerance > 0.0 || yaw_tolerance > 0.0).then(|| Self {
            target,
            ahead: ahead
                .iter()
                .position(is_aim)
                .map_or(ahead, |aim| &ahead[..=aim]),
            yaw_tolerance,
            size,
        })
    }

    /// The best simple leg that is free, and the score up to which an exact leg beats it.
    pub(super) fn best(&self, model: &mut VehicleModel, from: &End) -> Option<(LegPath, f64)> {
        let mut offers = Vec::new();
        for root in from.roots.iter().take(MOST_ROOTS) {
            let mut offer = |motions: Motions| {
                let end = motions.last().map_or(root.pose, Motion::end);
                if self.is_within_tolerance(end) {
                    offers.push((
                        self.score_of(model, root, &motions, end),
                        [root.pose, end],
                        motions,
                    ));
                }
            };
            self.passing_curves(model, root.pose, &mut offer);
            self.simple_curves(model, root.pose, &mut offer);
        }
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (score, ends, motions) =
            offers
                .into_iter()
                .take(MOST_TESTED)
                .find(|(_, _, motions)| {
                    (motions.iter())
                        .all(|motion| model.cost(motion).is_some() && model.is_clear(motion))
                })?;
        let leg = LegPath {
            ends,
            motions: motions.into_vec(),
            is_spared: true,
        };
        Some((leg, score + MANOEUVRE * self.size))
    }

    /// The score of an exact leg if no obstacle were in the way.
    pub(super) fn least_exact_score(&self, model: &VehicleModel, from: &End) -> f64 {
        let scores = from.roots.iter().take(MOST_ROOTS).map(|root| {
            let motions = curve_to(model, root.pose, self.target);
            root.cost + self.effort(root.sense, &motions)
        });
        let onwards = (self.ahead.last()).map_or(0.0, |aim| distance(self.target.point, aim.point));
        // The cheapest curve is not always that of least effort.
        scores.fold(f64::INFINITY, f64::min) + onwards - MANOEUVRE * self.size
    }

    pub(super) fn score(&self, model: &VehicleModel, from: &End, leg: &LegPath) -> f64 {
        let root = from.roots.iter().find(|root| root.pose == leg.ends[0]);
        let root = root.copied().unwrap_or(Root::new(leg.ends[0], 0.0));
        self.score_of(model, &root, &leg.motions, leg.ends[1])
    }

    fn score_of(&self, model: &VehicleModel, root: &Root, motions: &[Motion], end: Pose) -> f64 {
        let miss =
            distance(end.position, self.target.point) + RADIAN * self.size * self.yaw_miss(end);
        let onwards =
            (self.ahead.last()).map_or_else(Motions::new, |aim| curve_to(model, end, aim));
        root.cost + self.effort(root.sense, motions.iter().chain(&onwards)) + MISS * miss
    }

    fn effort<'m>(&self, mut sense: f64, motions: impl IntoIterator<Item = &'m Motion>) -> f64 {
        let mut effort = 0.0;
        for motion in motions {
            effort += motion.travel.abs() + RADIAN * self.size * motion.turn.abs();
            if sense * motion.travel < 0.0 {
                effort += CHANGE_OF_GEAR * self.size;
            }
            sense = if motion.travel == 0.0 {
                sense
            } else {
                motion.travel
            };
        }
        effort
    }

    fn yaw_miss(&self, pose: Pose) -> f64 {
        (self.target.yaw).map_or(0.0, |yaw| wrapped(pose.heading - yaw).abs())
    }

    fn is_within_tolerance(&self, pose: Pose) -> bool {
        distance(pose.position, self.target.point) <= self.target.tolerance + 1e-9
            && self.yaw_miss(pose) <= self.yaw_tolerance + 1e-9
    }

    /// The curves to later waypoints, cut where they pass the target.
    fn passing_curves(&self, model: &VehicleModel, from: Pose, offer: &mut impl FnMut(Motions)) {
        for later in self.ahead {
            let path = MotionPath::new(&model.steering, from, curve_to(model, from, later));
            let place = path.nearest(|pose| distance(pose.position, self.target.point));
            offer(path.between([0.0, place]));
        }
    }

    /// A turn, a line and a turn in one gear. The line ends where the curve misses least.
    fn simple_curves(&self, model: &VehicleModel, from: Pose, offer: &mut impl FnMut(Motions)) {
        let (radius, target) = (model.steering.strictest().radius, self.target.point);
        let shares = [0.0, 0.5, -0.5, 1.0, -1.0];
        let shares = &shares[..if self.yaw_tolerance > 0.0 { 5 } else { 1 }];
        let yaws: Vec<f64> = (self.target.yaw.iter())
            .flat_map(|yaw| {
                shares
                    .iter()
                    .map(move |share| yaw + share * self.yaw_tolerance)
            })
            .collect();
        let even = (0..TURNS).map(|index| from.heading + TAU * index as f64 / TURNS as f64);
        let headings = even
            .chain(straight_headings(from, radius, target))
            .chain(yaws.iter().copied());
        for heading in headings {
            for &gear in model.steering.senses() {
                let arc =
                    |turn: f64| Piece::new(gear * radius * wrapped(turn).abs(), wrapped(turn));
                for &yaw in yaws.iter().chain([&heading]) {
                    let mut word = [Piece::default(); 5];
                    (word[0], word[2]) = (arc(heading - from.heading), arc(yaw - heading));
                    let end = motions_of(&word, from).last().map_or(from, Motion::end);
                    let ahead = dot(between(end.position, target), direction_at(heading));
                    if gear * ahead > 0.0 {
                        word[1].travel = ahead;
                    }
                    offer(motions_of(&word, from));
                }
            }
        }
    }
}

/// The cheapest curve to a waypoint, whatever the obstacles.
fn curve_to(model: &VehicleModel, from: Pose, to: &Waypoint) -> Motions {
    let headings = to.yaw.map_or_else(
        || straight_headings(from, model.steering.strictest().radius, to.point),
        |yaw| vec![yaw],
    );
    let curves = (headings.into_iter())
        .map(|heading| model.curves::<1>([from, Pose::new(to.point, heading)], [0.0; 2])[0]);
    let cheapest = curves.min_by(|a, b| a.price.total_cmp(&b.price));
    cheapest.map_or_else(Motions::new, |curve| curve.motions())
}
