//! Turns a shape with holes into one ring, without the corners that rounding has made.

use super::polygon::{sides_of, signed_area};
use super::{Point, side_distance_squared};

/// Corners this near to a straight line are dropped, in metres.
const STRAIGHT: f64 = 1e-5;

/// Leads from the rightmost corner of a hole, through the solid, to the first side on its right.
#[derive(Clone, Copy)]
struct Bridge {
    hole: usize,
    corner: usize,
    start: Point,
    /// The ring and the side at which it ends.
    side: (usize, usize),
    end: Point,
}

enum Step {
    Corner(Point),
    /// A corner that must stay, so that both ways over a bridge are the same line.
    Joint(Point),
    Cross(Bridge),
}

/// `shape` is an anticlockwise ring and then its clockwise holes.
pub(crate) fn single_ring(shape: &[Vec<Point>]) -> Vec<Point> {
    let bridges = bridges(shape);
    // Once round a ring from one of its corners, with the bridges that end on it.
    let round = |ring: usize, first: usize| {
        let mut steps = Vec::new();
        for corner in (first..shape[ring].len()).chain(0..first) {
            steps.push(Step::Corner(shape[ring][corner]));
            let from = bridges.partition_point(|bridge| bridge.side < (ring, corner));
            let ending = bridges[from..]
                .iter()
                .take_while(|bridge| bridge.side == (ring, corner));
            steps.extend(ending.copied().map(Step::Cross));
        }
        steps.push(Step::Joint(shape[ring][first]));
        steps
    };
    let mut waiting = round(0, sharp_corner(&shape[0]));
    waiting.reverse();
    let (mut ring, mut run) = (Vec::new(), Vec::new());
    while let Some(step) = waiting.pop() {
        match step {
            Step::Corner(point) => run.push(point),
            Step::Joint(point) => {
                run.push(point);
                add_straightened(&run, &mut ring);
                run = vec![point];
            }
            Step::Cross(bridge) => {
                waiting.push(Step::Joint(bridge.end));
                waiting.extend(round(bridge.hole, bridge.corner).into_iter().rev());
                waiting.extend([Step::Joint(bridge.start), Step::Joint(bridge.end)]);
            }
        }
    }
    ring.dedup();
    ring
}

/// The corner that is farthest along a direction which walls seldom face.
fn sharp_corner(ring: &[Point]) -> usize {
    let along = |&at: &usize| ring[at].x + 0.137 * ring[at].y;
    (0..ring.len())
        .max_by(|a, b| along(a).total_cmp(&along(b)))
        .unwrap_or(0)
}

/// In the order in which the rings pass their ends. A hole that finds no side is left filled.
fn bridges(shape: &[Vec<Point>]) -> Vec<Bridge> {
    let open = (shape.iter().enumerate().skip(1)).filter(|(_, ring)| !is_sliver(ring));
    let mut is_open = vec![false; shape.len()];
    is_open[0] = true;
    let mut bridges: Vec<Bridge> = open
        .filter_map(|(hole, ring)| {
            is_open[hole] = true;
            let corner = (0..ring.len()).max_by(|&a, &b| ring[a].x.total_cmp(&ring[b].x))?;
            let start = ring[corner];
            let end = Point::new(f64::INFINITY, start.y);
            Some(Bridge {
                hole,
                corner,
                start,
                side: (0, 0),
                end,
            })
        })
        .collect();
    bridges.sort_by(|a, b| a.start.y.total_cmp(&b.start.y));
    for (index, ring) in shape
        .iter()
        .enumerate()
        .filter(|&(index, _)| is_open[index])
    {
        for (side, (a, b)) in ring.iter().zip(ring.iter().cycle().skip(1)).enumerate() {
            // The solid is on the left of every side, so those that a bridge can meet run upwards.
            let first = bridges.partition_point(|bridge| bridge.start.y < a.y);
            let level = bridges[first..]
                .iter_mut()
                .take_while(|bridge| bridge.start.y <= b.y);
            for bridge in level.filter(|bridge| a.y < b.y && bridge.hole != index) {
                let x = a.x + (b.x - a.x) * (bridge.start.y - a.y) / (b.y - a.y);
                if bridge.start.x - STRAIGHT / 1e3 <= x && x < bridge.end.x {
                    (bridge.side, bridge.end.x) = ((index, side), x);
                }
            }
        }
    }
    bridges.retain(|bridge| bridge.end.x.is_finite());
    bridges.sort_by_key(|bridge| bridge.side);
    bridges
}

fn is_sliver(hole: &[Point]) -> bool {
    let perimeter: f64 = sides_of(hole).map(|[a, b]| (b - a).norm()).sum();
    2.0 * signed_area(hole).abs() < STRAIGHT * perimeter
}

/// Adds all but the last of the corners that Douglas and Peucker's method keeps.
fn add_straightened(run: &[Point], ring: &mut Vec<Point>) {
    let mut spans = vec![(0, run.len() - 1)];
    while let Some((first, last)) = spans.pop() {
        let stray = |at: usize| (side_distance_squared(run[at], run[first], run[last]), at);
        let farthest = (first + 1..last)
            .map(stray)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        match farthest {
            Some((squared, at)) if squared > STRAIGHT * STRAIGHT => {
                spans.extend([(at, last), (first, at)]);
            }
            _ => ring.push(run[first]),
        }
    }
}
