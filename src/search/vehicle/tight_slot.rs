//! The way out of a slot that is barely longer than a car, with few changes of gear.
//!
//! Steps of a fixed length gain nothing there, since each stroke must run until the car all but
//! touches. So this is a beam search over whole strokes, in alternating gears. Parking is
//! the same way driven backwards.

use std::collections::HashSet;

use super::model::VehicleModel;
use super::node::Root;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::{Point, between, cross, direction_at};

/// A car is boxed in if it can drive no stroke of this many of its sizes.
const BOXED_IN: f64 = 0.35;
/// It is out once it can drive this many at full lock.
const OUT: f64 = 0.55;
/// Poses within this many sizes, and this many radians, count as the same.
const CELL: f64 = 0.004;
/// The poses that go on to the next stroke, for each of the measures of progress.
const BEAM: usize = 30;
const MOST_STROKES: usize = 40;
const MOST_EXITS: usize = 6;
const HALVINGS: i32 = 9;
/// The shares of a stroke after which the steering may change to the other lock.
const SWITCHES: [f64; 3] = [0.25, 0.5, 0.75];

/// An end with more roots than this has a free yaw or position, and needs no shunting.
const MOST_ROOTS: usize = 4;

/// The roots of one tree, with the poses to which a boxed-in car shunts from them. Cheapest first.
pub(super) struct Exits(pub(super) Vec<Exit>);

pub(super) struct Exit {
    pub(super) root: Root,
    /// The index of the given root that it belongs to.
    pub(super) origin: usize,
    /// The motions between the two, in the order of driving.
    pub(super) motions: Vec<Motion>,
}

impl Exits {
    /// `growth` is 1 at the start, and -1 at the goal.
    pub(super) fn of(
        model: &mut VehicleModel,
        roots: &[Root],
        growth: f64,
    ) -> Result<Self, PlanError> {
        let mut found = Vec::new();
        for (origin, &root) in roots.iter().enumerate() {
            found.push(Exit {
                root,
                origin,
                motions: Vec::new(),
            });
            if roots.len() > MOST_ROOTS {
                continue;
            }
            for mut motions in exits(model, root.pose)? {
                let last = motions[motions.len() - 1];
                if growth < 0.0 {
                    let undone =
                        |motion: &Motion| Motion::new(motion.end(), -motion.travel, -motion.turn);
                    motions = motions.iter().rev().map(undone).collect();
                }
                if let Some(cost) = model.total_cost(&motions, [0.0; 2]) {
                    let root = Root {
                        pose: last.end(),
                        cost: root.cost + cost,
                        sense: last.sense(),
                    };
                    found.push(Exit {
                        root,
                        origin,
                        motions,
                    });
                }
            }
        }
        found.sort_by(|a, b| a.root.cost.total_cmp(&b.root.cost));
        Ok(Self(found))
    }
}

struct Stroke {
    motions: [Option<Motion>; 2],
    end: Pose,
    sense: f64,
    parent: Option<usize>,
}

/// Ways out from a pose. There are none if it is not boxed in, or if the search finds none.
fn exits(model: &mut VehicleModel, from: Pose) -> Result<Vec<Vec<Motion>>, PlanError> {
    let (steering, mut exits) = (model.steering, Vec::new());
    let steered = |pose: Pose, travel: f64, lock: f64| {
        Motion::new(pose, travel, lock * travel / steering.radius)
    };
    let mut tries = [1.0, -1.0].into_iter().flat_map(|sense| {
        [0.0, 1.0, -1.0].map(|lock| steered(from, sense * BOXED_IN * steering.size, lock))
    });
    if steering.turns_on_the_spot
        || !steering.reverses
        || tries.any(|motion| model.is_clear(&motion))
    {
        return Ok(exits);
    }
    let root = |sense| Stroke {
        motions: [None; 2],
        end: from,
        sense,
        parent: None,
    };
    let (mut strokes, mut seen) = (vec![root(-1.0), root(1.0)], HashSet::new());
    let mut layer = vec![0, 1];
    for _ in 0..MOST_STROKES {
        let first = strokes.len();
        for next in layer {
            model.deadline.check()?;
            let (pose, sense) = (strokes[next].end, -strokes[next].sense);
            let mut run =
                |pose, lock| until_contact(model, steered(pose, sense * OUT * steering.size, lock));
            for lock in [1.0, -1.0, 0.0] {
                let (first, is_free) = run(pose, lock);
                let mut options = vec![([Some(first), None], is_free && lock != 0.0)];
                for share in SWITCHES.into_iter().filter(|_| lock != 0.0 && !is_free) {
                    let part = first.part(0.0, share);
                    let (second, is_free) = run(part.end(), -lock);
                    options.push(([Some(part), Some(second)], is_free));
                }
                for (motions, is_out) in options {
                    let motions =
                        motions.map(|motion| motion.filter(|motion| motion.travel != 0.0));
                    let end = motions.iter().flatten().last().map_or(pose, Motion::end);
                    let offset = (end.position - from.position) / steering.size;
                    let cell = [offset.x, offset.y, end.heading, sense]
                        .map(|value| (value / CELL).floor() as i32);
                    let stroke = Stroke {
                        motions,
                        end,
                        sense,
                        parent: Some(next),
                    };
                    if is_out {
                        exits.push(motions_to(&strokes, &stroke));
                    } else if end != pose && seen.insert(cell) {
                        strokes.push(stroke);
                    }
                }
            }
        }
        if !exits.is_empty() {
            break;
        }
        // A car gets out by turning its nose out, or by first working its way off the kerb.
        let lateral = |index: usize, ahead: f64| {
            let point = strokes[index]
                .end
                .carry(Point::new(ahead * steering.size, 0.0));
            cross(direction_at(from.heading), between(from.position, point))
        };
        layer = Vec::new();
        for (ahead, hand) in [0.0, 0.3, 1.0]
            .into_iter()
            .flat_map(|ahead| [(ahead, 1.0), (ahead, -1.0)])
        {
            let mut ranked: Vec<_> = (first..strokes.len())
                .map(|index| (hand * lateral(index, ahead), index))
                .collect();
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            layer.extend(ranked.iter().take(BEAM).map(|&(_, index)| index));
        }
        layer.sort_unstable();
        layer.dedup();
    }
    exits.truncate(MOST_EXITS);
    Ok(exits)
}

/// The part of a motion that keeps the clearance, and whether that is all of it.
fn until_contact(model: &mut VehicleModel, motion: Motion) -> (Motion, bool) {
    let mut share = 0.0;
    for halving in 1..=HALVINGS {
        let more = share + 0.5_f64.powi(halving);
        if model.is_clear(&motion.part(share, more)) {
            share = more;
        }
    }
    (
        motion.part(0.0, share),
        share + 0.5_f64.powi(HALVINGS) == 1.0,
    )
}

fn motions_to(strokes: &[Stroke], last: &Stroke) -> Vec<Motion> {
    let chain = std::iter::successors(Some(last), |stroke| Some(&strokes[stroke.parent?]));
    let mut motions: Vec<Motion> = chain
        .flat_map(|stroke| stroke.motions.into_iter().rev().flatten())
        .collect();
    motions.reverse();
    motions
}
