//! Draws the roadmap: obstacles, mesh, Steiner points and closed gaps.

use std::collections::BTreeMap;

use super::drawing::{Color, Drawing, Pixel, Style, rectangle};
use super::view::View;
use crate::geometry::distance;
use crate::{Point, Roadmap};

const OBSTACLE: Color = Color::new(0x475569);
const WALL: Color = Color::new(0x1e293b);
const FLOOR: Color = Color::new(0xfcfcfa);
const MESH: Color = Color::new(0xb4c0ce);
const STEINER_POINT: Color = Color::new(0x0d9488);
pub(super) const CLOSED: Color = Color::new(0xe11d48);

/// A pixel position in whole steps of [`steps_per_pixel`], so that equal ones can be merged.
type Snapped = [i32; 2];

pub(super) fn free_space(drawing: &mut Drawing, view: &View, roadmap: &Roadmap) {
    let window = vec![rectangle(view.window[0], view.window[1])];
    drawing.add_labelled("obstacles", Style::Fill(OBSTACLE), window, "obstacle");
    let floor = outline(view, roadmap.free_triangles());
    drawing.add("free", Style::Fill(FLOOR), floor);
}

pub(super) fn mesh(drawing: &mut Drawing, view: &View, roadmap: &Roadmap, clearance: f64) {
    let (weight, shortest_pixels) = if view.is_dense {
        (0.5, 8.0)
    } else {
        (1.0, 0.0)
    };
    let length = |&[a, b]: &[Point; 2]| distance(a, b);
    let is_closed = |side: &[Point; 2]| length(side) < 2.0 * clearance;
    let legible = || (roadmap.open_sides()).filter(|s| length(s) * view.scale >= shortest_pixels);

    let open = lines(view, legible().filter(|side| !is_closed(side)));
    let label = if view.is_dense {
        "mesh (long sides only)"
    } else {
        "mesh"
    };
    drawing.add_labelled("mesh", Style::Line(MESH, 0.65 * weight), open, label);

    // Lines keep their width on the page, so they thin out where many are drawn.
    let closed = lines(view, legible().filter(is_closed));
    let width = if closed.len() > 300 { 0.6 } else { 2.0 };
    let label = format!("too narrow for {clearance:?} m");
    drawing.add_labelled("closed-gaps", Style::Line(CLOSED, width), closed, label);

    let walls = lines(view, roadmap.walls());
    let width = if walls.len() > 3000 { 0.65 } else { 1.6 };
    drawing.add("walls", Style::Line(WALL, width * weight), walls);
    let posts = vec![view.visible_dots(roadmap.posts())];
    drawing.add_labelled(
        "posts",
        Style::Dots(WALL, 2.0 * width * weight),
        posts,
        "post",
    );

    if !view.is_dense {
        let points = view.visible_dots(roadmap.steiner_points());
        let style = Style::Dots(STEINER_POINT, if points.len() > 200 { 1.4 } else { 3.2 });
        drawing.add_labelled("steiner-points", style, vec![points], "Steiner point");
    }
}

/// The rings round a set of triangles: far smaller than the triangles, and without seams.
pub(super) fn outline(view: &View, triangles: impl Iterator<Item = [Point; 3]>) -> Vec<Vec<Pixel>> {
    // A side between two triangles is met once in each direction, and cancels.
    let mut balance: BTreeMap<[Snapped; 2], i32> = BTreeMap::new();
    for corners in triangles.filter(|corners| view.shows(corners)) {
        let [a, b, c] = corners.map(|corner| snap(view, corner));
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let side = [from.min(to), from.max(to)];
            let count = balance.entry(side).or_default();
            *count += to.cmp(&from) as i32;
            if *count == 0 {
                balance.remove(&side);
            }
        }
    }
    let sides = balance.into_iter().flat_map(|([low, high], count)| {
        let side = if count > 0 { [low, high] } else { [high, low] };
        std::iter::repeat_n(side, count.unsigned_abs() as usize)
    });
    chain(view, sides)
}

fn lines(view: &View, sides: impl Iterator<Item = [Point; 2]>) -> Vec<Vec<Pixel>> {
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
