//! Finds the polygons that lie within larger ones, such as a pond in a lawn.

use crate::geometry::Point;
use crate::geometry::polygon::{box_round, signed_area};
use crate::geometry::region::Region;
use crate::map::Area;

/// The share of a polygon that may stick out, since shared edges are rounded.
const SLACK: f64 = 1e-3;

/// For each area, whether it lies within the outline of a larger one, and is no island in a hole.
pub(super) fn are_nested(areas: &[&Area]) -> Vec<bool> {
    let bounds = |ring: &Vec<Point>| box_round(ring.iter().copied());
    let boxes: Vec<[Point; 2]> = areas.iter().map(|area| bounds(&area.outer)).collect();
    let hole_boxes: Vec<Vec<_>> = (areas.iter())
        .map(|area| area.holes.iter().map(bounds).collect())
        .collect();
    let sizes: Vec<f64> = areas
        .iter()
        .map(|area| signed_area(&area.outer).abs())
        .collect();
    let middle = |index: usize| nalgebra::center(&boxes[index][0], &boxes[index][1]);

    // A sweep from left to right keeps the boxes that hold the x of each middle.
    let mut by_middle: Vec<usize> = (0..areas.len()).collect();
    let mut by_left = by_middle.clone();
    by_middle.sort_by(|&a, &b| middle(a).x.total_cmp(&middle(b).x));
    by_left.sort_by(|&a, &b| boxes[b][0].x.total_cmp(&boxes[a][0].x));
    let (mut active, mut nested) = (Vec::new(), vec![false; areas.len()]);
    for inner in by_middle {
        let (x, [low, high]) = (middle(inner).x, boxes[inner]);
        active.extend(std::iter::from_fn(|| {
            by_left.pop_if(|next| boxes[*next][0].x <= x)
        }));
        active.retain(|&outer| boxes[outer][1].x >= x);
        let slack = 10.0 * SLACK * (high - low).max();
        nested[inner] = active.iter().any(|&outer| {
            let [from, to] = boxes[outer];
            sizes[outer] > (1.0 + SLACK) * sizes[inner]
                && (from - low).max().max((high - to).max()) <= slack
                && lies_within(&areas[inner].outer, areas[outer], &hole_boxes[outer])
        });
    }
    nested
}

fn lies_within(ring: &[Point], outer: &Area, hole_boxes: &[[Point; 2]]) -> bool {
    let window @ [low, high] = box_round(ring.iter().copied());
    let inside = |ring: &[Point]| Region::inside(&near(ring, window));
    let holes = (outer.holes.iter().zip(hole_boxes))
        .filter(|(_, [from, to])| (from - high).max() <= 0.0 && (low - to).max() <= 0.0);
    let holes = Region::union_of(holes.map(|(hole, _)| inside(hole)));
    let inner = Region::inside(ring);
    let slack = SLACK * inner.area();
    inner.minus(&holes).area() > slack && inner.minus(&inside(&outer.outer)).area() <= slack
}

/// A ring that fills the same part of the window, without the corners that cannot matter there.
fn near(ring: &[Point], [low, high]: [Point; 2]) -> Vec<Point> {
    let sides_beyond = |point: Point| {
        let beyond = [
            point.x < low.x,
            point.x > high.x,
            point.y < low.y,
            point.y > high.y,
        ];
        beyond
            .into_iter()
            .fold(0, |bits, is| bits << 1 | u8::from(is))
    };
    let mut kept: Vec<Point> = Vec::new();
    for &point in ring {
        if let [.., a, b] = kept[..]
            && sides_beyond(a) & sides_beyond(b) & sides_beyond(point) != 0
        {
            kept.pop();
        }
        kept.push(point);
    }
    kept
}
