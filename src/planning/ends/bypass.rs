//! The shortest way that keeps a different distance from each edge.
//!
//! It is A* on the tangent graph of circles round the edges' ends. The graph is built lazily: an
//! edge joins it only once the best way so far comes too near.

use std::collections::HashSet;
use std::f64::consts::TAU;

use super::floors::{Floor, Floors};
use crate::error::PlanError;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, angle_of, distance};
use crate::path::{Segment, length_of};
use crate::search::deadline::Deadline;
use crate::search::queue::Queue;

/// Edges that may join the graph. An escape is short, and nearly always needs two or fewer.
const MOST_EDGES: usize = 24;
/// Circles that overlap by less than this many metres touch.
const OVERLAP: f64 = 1e-9;
/// A turn that lacks less than this angle of a full one is rounding.
const NO_TURN: f64 = 1e-7;

/// From where the floors begin to `goal`, if such a way is no longer than `longest`.
pub(super) fn shortest_way(
    floors: &Floors,
    goal: Point,
    longest: f64,
    deadline: Deadline,
) -> Result<Option<Vec<Segment>>, PlanError> {
    let (all, mut edges) = (floors.within(longest), Vec::new());
    while edges.len() <= MOST_EDGES {
        deadline.check()?;
        let Some(way) = search(floors, &edges, goal, longest) else {
            break;
        };
        match floors.worst_breach(&all, &way) {
            Some(floor) => edges.push(floor),
            None => return Ok(Some(way)),
        }
    }
    Ok(None)
}

/// A way that has arrived on a circle.
struct Node {
    pivot: usize,
    heading: f64,
    way: Vec<Segment>,
}

fn search(floors: &Floors, edges: &[Floor], goal: Point, longest: f64) -> Option<Vec<Segment>> {
    const START: usize = 0;
    const GOAL: usize = 1;
    let ends = [floors.outside, goal];
    let mut pivots = Vec::from(ends.map(Pivot::point));
    for floor in edges {
        for centre in floor.edge {
            // An end that lies on the circle must not fall inside it by rounding.
            let radius = (ends.iter()).fold(floor.distance, |r, &end| r.min(distance(centre, end)));
            let is_known = |known: &Pivot| known.centre == centre && known.offset >= radius;
            if !pivots.iter().any(is_known) {
                pivots.extend([radius, -radius].map(|offset| Pivot { centre, offset }));
            }
        }
    }

    let tangents_from = |from: Pivot| {
        let tangent = |(next, &to): (usize, &Pivot)| {
            let apart = distance(from.centre, to.centre);
            let overlap = (from.offset - to.offset).abs() - apart;
            if (apart == 0.0 && next != GOAL) || overlap > OVERLAP {
                return None;
            }
            let tangent = Tangent::between(from, to);
            let end = to.touched_at(tangent.heading);
            let line = Segment::line(tangent.from, end);
            let least = distance(ends[START], tangent.from) + tangent.length + distance(end, goal);
            (least <= longest && floors.are_kept(edges, line.as_slice()))
                .then(|| (next, angle_of(tangent.heading), line, end))
        };
        Vec::from_iter(pivots.iter().enumerate().skip(GOAL).filter_map(tangent))
    };
    let mut tangents = vec![None; pivots.len()];

    let (mut open, mut closed) = (Queue::default(), HashSet::new());
    let mut nodes = vec![Node {
        pivot: START,
        heading: 0.0,
        way: Vec::new(),
    }];
    open.push(0.0, 0);
    while let Some((_, index)) = open.pop() {
        let Node { pivot, heading, .. } = nodes[index as usize];
        let way = std::mem::take(&mut nodes[index as usize].way);
        if pivot == GOAL {
            return Some(way);
        }
        if !closed.insert((pivot, heading.to_bits())) {
            continue;
        }
        let from = pivots[pivot];
        for &(next, onwards, line, end) in tangents[pivot]
            .get_or_insert_with(|| tangents_from(from))
            .iter()
        {
            let sweep = (from.offset.signum() * (onwards - heading)).rem_euclid(TAU);
            let turn = Segment::turn(from, heading, sweep)
                .filter(|_| pivot != START && sweep < TAU - NO_TURN);
            let step = Vec::from_iter(turn.into_iter().chain(line));
            let estimate = length_of(&way) + length_of(&step) + distance(end, goal);
            if estimate <= longest && floors.are_kept(edges, turn.as_slice()) {
                open.push(estimate, nodes.len() as u32);
                nodes.push(Node {
                    pivot: next,
                    heading: onwards,
                    way: [&way[..], &step].concat(),
                });
            }
        }
    }
    None
}
