//! From sides and triangles to few, short polylines on the page.

use std::collections::BTreeMap;

use super::drawing::Pixel;
use super::view::View;
use crate::geometry::Point;

/// A pixel position in whole steps of [`steps_per_pixel`], so that equal ones can be merged.
type Snapped = [i32; 2];

/// The rings round a set of triangles: far smaller than the triangles, and without seams.
pub(super) fn outline(view: &View, triangles: impl Iterator<Item = [Point; 3]>) -> Vec<Vec<Pixel>> {
    let visible = triangles.filter(|corners| view.shows(corners));
    rings(view, visible.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]))
}

/// Joins the sides of closed shapes. One that two shapes share, in opposite directions, cancels.
pub(super) fn rings(view: &View, sides: impl Iterator<Item = [Point; 2]>) -> Vec<Vec<Pixel>> {
    let mut balance: BTreeMap<[Snapped; 2], i32> = BTreeMap::new();
    for [from, to] in sides.map(|ends| ends.map(|end| snap(view, end))) {
        let side = [from.min(to), from.max(to)];
        let count = balance.entry(side).or_default();
        *count += to.cmp(&from) as i32;
        if *count == 0 {
            balance.remove(&side);
        }
    }
    let sides = balance.into_iter().flat_map(|([low, high], count)| {
        let side = if count > 0 { [low, high] } else { [high, low] };
        std::iter::repeat_n(side, count.unsigned_abs() as usize)
    });
    chain(view, sides)
}

pub(super) fn lines(view: &View, sides: impl Iterator<Item = [Point; 2]>) -> Vec<Vec<Pixel>> {
    let visible = sides.filter(|side| view.shows(side));
    let mut snapped: Vec<_> = visible.map(|s| s.map(|end| snap(view, end))).collect();
    snapped.retain(|[from, to]| from != to);
    snapped.sort_unstable();
    snapped.dedup();
    chain(view, snapped.into_iter())
}

/// Joins sides head to tail. Where as many arrive at each point as leave it, the chains close.
fn chain(view: &View, sides: impl Iterator<Item = [Snapped; 2]>) -> Vec<Vec<Pixel>> {
    let mut leaving: BTreeMap<Snapped, Vec<Snapped>> = BTreeMap::new();
    for [from, to] in sides {
        leaving.entry(from).or_default().push(to);
    }
    let pixel = |at: Snapped| at.map(|steps| steps as f32 / steps_per_pixel(view));
    let mut chains = Vec::new();
    while let Some((&first, _)) = leaving.first_key_value() {
        let (mut chain, mut at) = (vec![pixel(first)], first);
        while let Some(next) = leaving.get_mut(&at).and_then(Vec::pop) {
            chain.push(pixel(next));
            at = next;
        }
        leaving.remove(&at);
        if chain.len() > 1 {
            chains.push(chain);
        }
    }
    chains
}

fn snap(view: &View, point: Point) -> Snapped {
    (view.pixel(point)).map(|at| (at * steps_per_pixel(view)).round() as i32)
}

fn steps_per_pixel(view: &View) -> f32 {
    if view.is_dense { 2.0 } else { 10.0 }
}
