//! How a standing outline lies to raw obstacle edges: its gap to each, and the least moves that
//! free it from those that it overlaps.

use std::f64::consts::TAU;

use crate::geometry::polygon::{contains, sides_meet, sides_of};
use crate::geometry::{Point, Vector, between, direction_at, distance, nearest_on_segment};

/// The directions in which a move is tried.
const DIRECTIONS: usize = 48;
/// The lengths that are tried in each direction before the first free one is refined.
const LENGTHS: usize = 12;
/// The steps of a bisection.
const HALVINGS: i32 = 14;

/// The nearest points of an edge and an outline.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    pub(super) on_edge: Point,
    pub(super) on_outline: Point,
    /// 0 if they overlap.
    pub(super) width: f64,
}

impl Gap {
    pub(super) fn between(edge: [Point; 2], outline: &[Point]) -> Self {
        let mut gap = Self {
            on_edge: edge[0],
            on_outline: edge[0],
            width: f64::INFINITY,
        };
        for side @ [a, b] in sides_of(outline) {
            let from_ends = edge.map(|end| [end, nearest_on_segment(end, a, b)]);
            let from_corner = [nearest_on_segment(a, edge[0], edge[1]), a];
            for [on_edge, on_outline] in from_ends.into_iter().chain([from_corner]) {
                let width = distance(on_edge, on_outline);
                if width < gap.width {
                    gap = Self {
                        on_edge,
                        on_outline,
                        width,
                    };
                }
            }
            if sides_meet(side, edge) {
                gap.width = 0.0;
            }
        }
        if contains(outline, edge[0]) {
            gap.width = 0.0;
        }
        gap
    }

    /// The unit vector from the edge to the outline.
    pub(super) fn normal(&self) -> Vector {
        between(self.on_edge, self.on_outline) / self.width
    }
}

/// The shortest translation of at most `longest` for each separate side on which `is_free` holds,
/// the shortest first.
pub(super) fn freeing_moves(longest: f64, is_free: impl Fn(Vector) -> bool) -> Vec<Vector> {
    let along = |index: usize| {
        let direction = direction_at(TAU * index as f64 / DIRECTIONS as f64);
        let length_at = |step: usize| longest * (step as f64 / LENGTHS as f64).powi(2);
        let step = (1..=LENGTHS).find(|&step| is_free(direction * length_at(step)))?;
        let (free, gap) = (length_at(step), length_at(step) - length_at(step - 1));
        let spare = last_that_holds(|spare| is_free(direction * (free - spare * gap)));
        Some(direction * (free - spare * gap))
    };
    let mut moves: Vec<Option<Vector>> = (0..DIRECTIONS).map(along).collect();
    // Neighbouring free directions lead to the same side, also across the angle 0.
    let blocked = moves.iter().position(Option::is_none).unwrap_or(0);
    moves.rotate_left(blocked);
    let by_length = |a: &Vector, b: &Vector| a.norm().total_cmp(&b.norm());
    let sides = moves.split(Option::is_none);
    let mut moves: Vec<Vector> = sides
        .filter_map(|side| side.iter().flatten().copied().min_by(by_length))
        .collect();
    moves.sort_by(by_length);
    moves
}

/// A share from 0 to 1 for which the test held, found by bisection; or 0.
pub(super) fn last_that_holds(mut holds: impl FnMut(f64) -> bool) -> f64 {
    (1..=HALVINGS).fold(0.0, |share, halving| {
        let more = share + 0.5_f64.powi(halving);
        if holds(more) { more } else { share }
    })
}
