//! An order of points in which neighbours are mostly near each other.

use crate::geometry::Point;

/// The points' indices along a Z-shaped curve, equal points together.
pub(super) fn z_order(points: &[Point], [low, high]: [Point; 2]) -> impl Iterator<Item = usize> {
    let scale = f64::from(u16::MAX) / (high - low).max();
    let spread = |offset: f64| {
        [
            (8, 0x00ff_00ff),
            (4, 0x0f0f_0f0f),
            (2, 0x3333_3333),
            (1, 0x5555_5555),
        ]
        .into_iter()
        .fold((offset * scale) as u64, |bits, (shift, mask)| {
            (bits | bits << shift) & mask
        })
    };
    let mut keys: Vec<u64> = (points.iter().zip(0..))
        .map(|(point, index)| spread(point.x - low.x) << 32 | spread(point.y - low.y) << 33 | index)
        .collect();
    keys.sort_unstable();
    let index = |key: u64| key as u32 as usize;
    for ties in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
        ties.sort_unstable_by(|&a, &b| {
            let (a, b) = (points[index(a)], points[index(b)]);
            a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))
        });
    }
    keys.into_iter().map(index)
}
