//! Draws the mesh, which thins out on a large map, and the gaps that a clearance closes.

use super::blocked::is_coarse;
use super::canvas::Canvas;
use super::styles::{CLOSED_GAPS, MESH, NEAR_WALLS, STEINER_POINTS};
use crate::geometry::Point;
use crate::render::survey::closed_gaps;
use crate::roadmap::Roadmap;

/// Of the sides, those nearest to the focus are drawn.
const MAX_SIDES: usize = 6_000;
const MAX_GAPS: usize = 5_000;

pub(super) fn draw(canvas: &mut Canvas, roadmap: &Roadmap, focus: Point) {
    let is_coarse = is_coarse(roadmap);
    let most = if is_coarse { MAX_SIDES } else { 3 * MAX_SIDES };
    canvas.draw_near(&MESH, roadmap.open_sides(), focus, most);
    canvas.draw_near(
        &STEINER_POINTS,
        roadmap.steiner_points().map(|point| [point]),
        focus,
        most / 4,
    );
    if is_coarse {
        canvas.draw_near(&NEAR_WALLS, roadmap.walls(), focus, most);
    }
}

pub(super) fn draw_gaps(canvas: &mut Canvas, roadmap: &Roadmap, radius: f64, focus: Point) {
    canvas.draw_near(&CLOSED_GAPS, closed_gaps(roadmap, radius), focus, MAX_GAPS);
}
