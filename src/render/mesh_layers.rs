//! Draws the roadmap: obstacles, mesh and Steiner points.

use super::drawing::{Color, Drawing, Style, rectangle};
use super::shapes::{lines, outline};
use super::view::View;
use crate::geometry::{Point, distance};
use crate::roadmap::Roadmap;

const OBSTACLE: Color = Color::new(0x475569);
const WALL: Color = Color::new(0x1e293b);
const FRONTIER: Color = Color::new(0x738094);
const FLOOR: Color = Color::new(0xfcfcfa);
const MESH: Color = Color::new(0xbfc9d6);
const STEINER_POINT: Color = Color::new(0x0d9488);

/// Fills the window. Free space is drawn over it.
pub(super) fn obstacles(drawing: &mut Drawing, view: &View) {
    let window = vec![rectangle(view.window[0], view.window[1])];
    drawing.add_labelled("obstacles", Style::Fill(OBSTACLE), window, "obstacle");
}

pub(super) fn free_space(drawing: &mut Drawing, view: &View, roadmap: &Roadmap) {
    let floor = outline(view, roadmap.free_triangles());
    drawing.add("free", Style::Fill(FLOOR), floor);
}

pub(super) fn mesh(drawing: &mut Drawing, view: &View, roadmap: &Roadmap) {
    let (width, shortest_pixels, label) = match view.is_dense {
        true => (0.325, 8.0, "mesh (long sides only)"),
        false => (0.65, 0.0, "mesh"),
    };
    let is_legible = |&[a, b]: &[Point; 2]| distance(a, b) * view.scale >= shortest_pixels;
    let open = lines(view, roadmap.open_sides().filter(is_legible));
    drawing.add_labelled("mesh", Style::Line(MESH, width), open, label);
}

/// `is_solid` tells a wall from the edge of what is merely unknown.
pub(super) fn walls(
    drawing: &mut Drawing,
    view: &View,
    roadmap: &Roadmap,
    is_solid: impl Fn(&[Point; 2]) -> bool,
) {
    let frontier = lines(view, roadmap.walls().filter(|wall| !is_solid(wall)));
    drawing.add("frontier", Style::Line(FRONTIER, 0.5), frontier);
    let walls = lines(view, roadmap.walls().filter(&is_solid));
    // Lines keep their width on the page, so they thin out where many are drawn.
    let width = if walls.len() > 3000 { 0.65 } else { 1.6 } * if view.is_dense { 0.5 } else { 1.0 };
    drawing.add("walls", Style::Line(WALL, width), walls);
    let posts = vec![view.visible_dots(roadmap.posts())];
    drawing.add_labelled("posts", Style::Dots(WALL, 2.0 * width), posts, "post");
}

pub(super) fn steiner_points(drawing: &mut Drawing, view: &View, roadmap: &Roadmap) {
    if !view.is_dense {
        let points = view.visible_dots(roadmap.steiner_points());
        let style = Style::Dots(STEINER_POINT, if points.len() > 200 { 1.4 } else { 3.2 });
        drawing.add_labelled("steiner-points", style, vec![points], "Steiner point");
    }
}
