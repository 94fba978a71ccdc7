//! The borders between bands, each traced once from junction to junction, and simplified.

use super::bands::Bands;
use crate::geometry::{Point, distance_squared, side_distance_squared};

/// A corner of a block, as column and row.
type Corner = [u32; 2];

const UNLINKED: usize = usize::MAX;

/// The borders as polylines, in blocks. One that meets no other ends where it began.
pub(super) fn trace(bands: &Bands) -> Vec<Vec<Point>> {
    // Sides `2n` and `2n + 1` are the ends of one piece.
    let ends = pieces(bands);
    let mut order: Vec<usize> = (0..ends.len()).collect();
    order.sort_unstable_by_key(|&end| (ends[end][1], ends[end][0], end));
    let mut links = vec![UNLINKED; ends.len()];
    for meeting in order.chunk_by(|&a, &b| ends[a] == ends[b]) {
        if let [a, b] = *meeting {
            (links[a], links[b]) = (b, a);
        }
    }

    let mut is_traced = vec![false; ends.len() / 2];
    let junctions = order.iter().filter(|&&end| links[end] == UNLINKED);
    let mut lines = Vec::new();
    for &first in junctions.chain(&order) {
        let (mut line, mut end) = (vec![ends[first]], first);
        while end != UNLINKED && !std::mem::replace(&mut is_traced[end / 2], true) {
            let corner = ends[end ^ 1];
            if let [.., before, _] = line[..]
                && (before[0] == corner[0] || before[1] == corner[1])
            {
                line.pop();
            }
            line.push(corner);
            end = links[end ^ 1];
        }
        if line.len() > 1 {
            let point = |corner: Corner| Point::from(corner.map(f64::from));
            lines.push(line.into_iter().map(point).collect());
        }
    }
    lines
}

/// The ends of straight pieces of border that meet others only at their ends.
fn pieces(bands: &Bands) -> Vec<Corner> {
    let (mut ends, mut columns) = (Vec::new(), Vec::new());
    for y in 0..=bands.height() {
        let (below, row) = (y.wrapping_sub(1), y as u32);
        for &(x, _) in bands.row(y) {
            ends.extend([[x, row], [x, row + 1]]);
        }
        columns.clear();
        columns.extend(bands.row(below).iter().chain(bands.row(y)).map(|run| run.0));
        columns.sort_unstable();
        columns.dedup();
        for span in columns.windows(2) {
            if bands.band_at(span[0], below) != bands.band_at(span[0], y) {
                ends.extend([[span[0], row], [span[1], row]]);
            }
        }
    }
    ends
}

/// Douglas and Peucker's method. A loop within the tolerance of a line is left without sides.
pub(super) fn simplified(line: &[Point], tolerance: f64) -> Vec<Point> {
    let (mut kept, mut from, mut ahead) = (vec![line[0]], 0, vec![line.len() - 1]);
    while let Some(&to) = ahead.last() {
        let apart = |index: usize| side_distance_squared(line[index], line[from], line[to]);
        let farthest = (from + 1..to).max_by(|&a, &b| apart(a).total_cmp(&apart(b)));
        match farthest.filter(|&index| apart(index) > tolerance * tolerance) {
            Some(index) => ahead.push(index),
            None => {
                kept.push(line[to]);
                from = to;
                ahead.pop();
            }
        }
    }
    if kept.len() < 4 && distance_squared(line[0], line[line.len() - 1]) == 0.0 {
        kept.clear();
    }
    kept
}
