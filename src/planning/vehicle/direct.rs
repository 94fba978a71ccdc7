//! The shortest steering curve between two ends, for where nothing is in its way.

use std::f64::consts::{PI, TAU};

use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::steering::straight_headings;
use crate::geometry::{Point, angle_of, between};
use crate::search::vehicle::{Root, VehicleModel};

/// Yaws among which the best free one is looked for first.
const YAWS: usize = 48;

/// One end of a leg.
#[derive(Clone, Debug)]
pub(super) struct End {
    /// The cheapest first.
    pub(super) roots: Vec<Root>,
    /// Whether they are all at one point, where any other yaw would do as well.
    pub(super) is_free: bool,
}

impl End {
    pub(super) fn new(roots: impl IntoIterator<Item = Root>, is_free: bool) -> Self {
        let mut roots = Vec::from_iter(roots);
        roots.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Self { roots, is_free }
    }

    pub(super) fn at(pose: Pose) -> Self {
        Self::new([Root::new(pose, 0.0)], false)
    }
}

/// The motions of a leg, with the poses that they join.
#[derive(Clone, Debug)]
pub(super) struct LegPath {
    pub(super) ends: [Pose; 2],
    pub(super) motions: Vec<Motion>,
    /// Whether it ends beside its waypoint, to spare a manoeuvre.
    pub(super) is_spared: bool,
}

impl LegPath {
    pub(super) fn new(ends: [Pose; 2], motions: Vec<Motion>) -> Self {
        Self {
            ends,
            motions,
            is_spared: false,
        }
    }
}

/// The cheapest curve between the ends, if it is clear. Both have a root.
pub(super) fn direct(model: &mut VehicleModel, from: &End, to: &End) -> Option<LegPath> {
    let steering = model.steering;
    model.steering = steering.strictest();
    let (ends, sense) = cheapest_ends(model, from, to);
    let [shortest] = model.curves(ends, [sense, 0.0]);
    // A curve that is as short, such as its mirror image, may be clear where that one is not.
    // Among zones it must also have the least weight throughout.
    let limit = shortest.price + 1e-9;
    let link = model
        .fits(ends[0])
        .then(|| model.link(ends, [sense, 0.0], limit));
    model.steering = steering;
    let motions = link??.0.into_vec();
    Some(LegPath::new(ends, motions))
}

/// What the cheapest curve from a pose to a point costs, with any yaw there.
pub(super) fn price_to(model: &VehicleModel, pose: Pose, point: Point) -> f64 {
    let headings = straight_headings(pose, model.steering.strictest().radius, point);
    let prices = headings
        .into_iter()
        .map(|heading| price(model, [pose, Pose::new(point, heading)]));
    prices.fold(f64::INFINITY, f64::min)
}

pub(super) fn price(model: &VehicleModel, ends: [Pose; 2]) -> f64 {
    model.curves::<1>(ends, [0.0; 2])[0].price
}

/// With the sense of the motion before them.
fn cheapest_ends(model: &VehicleModel, from: &End, to: &End) -> ([Pose; 2], f64) {
    let (mut start, goal) = (from.roots[0], to.roots[0]);
    let points = [start, goal].map(|root| root.pose.position);
    if from.is_free {
        start.pose.heading = angle_of(between(points[0], points[1]));
    }
    let starts = if from.is_free {
        &[start][..]
    } else {
        &from.roots
    };
    let offers = starts.iter().flat_map(|start| {
        let goals = if to.is_free {
            &to.roots[..1]
        } else {
            &to.roots
        };
        goals.iter().map(move |goal| {
            let mut ends = [start.pose, goal.pose];
            if to.is_free || (from.is_free && to.roots.len() == 1) {
                turn_to_best(model, &mut ends, usize::from(to.is_free));
            }
            (
                start.cost + goal.cost + price(model, ends),
                (ends, start.sense),
            )
        })
    });
    let best = offers.min_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(([start.pose, goal.pose], 0.0), |best| best.1)
}

/// Gives one of the ends the yaw that makes the curve cheapest. Mostly a line leads there, but not
/// to a point inside a turning circle.
fn turn_to_best(model: &VehicleModel, ends: &mut [Pose; 2], free: usize) {
    let (fixed, point) = (ends[1 - free], ends[free].position);
    let mut best = (f64::INFINITY, 0.0);
    let mut offer = |best: &mut (f64, f64), heading: f64| {
        ends[free].heading = wrapped(heading);
        let price = price(model, *ends);
        let is_better = price < best.0 - 1e-10;
        if is_better {
            *best = (price, ends[free].heading);
        }
        is_better
    };
    let straight = straight_headings(fixed, model.steering.radius, point);
    for heading in [fixed.heading].into_iter().chain(straight) {
        offer(&mut best, heading);
    }
    let plainest = best;
    for index in 0..YAWS {
        offer(&mut best, TAU * index as f64 / YAWS as f64 - PI);
    }
    let mut step = PI / YAWS as f64;
    while step > 1e-9 {
        let heading = best.1;
        if !offer(&mut best, heading + step) && !offer(&mut best, heading - step) {
            step /= 2.0;
        }
    }
    // Less is only what rounding gains by leaving a piece out.
    ends[free].heading = if best.0 < plainest.0 - 5e-7 {
        best.1
    } else {
        plainest.1
    };
}
