//! Draws what lies on top of the map: zones, reported obstacles and the laser's marks.

use earcut::Earcut;

use super::blocked::within;
use super::canvas::{Canvas, cross, rim, strokes};
use super::styles::{ARROWS, KEEPOUTS, REPORTED, REPORTED_FILL, SCANNED, WEIGHTS};
use crate::geometry::{Point, distance};
use crate::map::Obstacle;
use crate::navigator::scan::is_scan_layer;
use crate::outline::clip_segment;
use crate::render::arrow::arrow_lines;
use crate::roadmap::Roadmap;

/// Of each kind, the shapes nearest to the focus are drawn.
const MAX_SHAPES: usize = 20_000;
/// A polygon with more corners is drawn without its fill.
const MAX_FILLED_CORNERS: usize = 2_000;
/// The weights at which the next tint begins.
const TINTS: [f64; WEIGHTS.len() - 1] = [0.4, 1.0, 3.0, 10.0];
const ARROW_SPACING_PIXELS: f64 = 55.0;
/// On each side of a mark, in metres.
const DOT_SPACING: f64 = 0.05;
const MAX_DOTS: f64 = 6.0;

pub(super) fn draw_zones(canvas: &mut Canvas, roadmap: &Roadmap, focus: Point) {
    let (bounds, mut tinted) = (canvas.bounds, WEIGHTS.map(|_| Vec::new()));
    for (corners, weight) in roadmap.zone_triangles() {
        tinted[TINTS.partition_point(|&from| from <= weight)].extend(within(corners, bounds));
    }
    for (style, triangles) in WEIGHTS.iter().zip(tinted) {
        canvas.draw_near(style, triangles, focus, MAX_SHAPES / WEIGHTS.len());
    }
    let keepouts = roadmap.zones().iter().filter(|zone| zone.keepout);
    canvas.draw_near(
        &KEEPOUTS,
        keepouts.flat_map(|zone| fill(&zone.polygon, bounds)),
        focus,
        MAX_SHAPES,
    );
    let arrows = roadmap.zone_arrows(ARROW_SPACING_PIXELS * canvas.pixel());
    canvas.draw_near(
        &ARROWS,
        arrows.into_iter().flat_map(arrow_lines),
        focus,
        MAX_SHAPES,
    );
}

pub(super) fn draw_layers(canvas: &mut Canvas, roadmap: &Roadmap, focus: Point) {
    let (mut lines, mut fills, mut marks) = (Vec::new(), Vec::new(), Vec::new());
    for (name, obstacles) in roadmap.layers() {
        let is_scanned = is_scan_layer(name);
        for obstacle in obstacles.iter() {
            match obstacle {
                Obstacle::Polygon(corners) if is_scanned => {
                    marks.extend(rim(corners).flat_map(dots));
                }
                Obstacle::Polygon(corners) if corners.len() > 1 => {
                    lines.extend(rim(corners));
                    fills.extend(fill(corners, canvas.bounds));
                }
                Obstacle::Wall(line) if line.len() > 1 => lines.extend(strokes(line)),
                posts => {
                    let size = 4.0 * canvas.pixel();
                    lines.extend(posts.points().iter().flat_map(|&post| cross(post, size)));
                }
            }
        }
    }
    let bounds = canvas.bounds;
    let lines = lines
        .into_iter()
        .filter_map(|ends| clip_segment(ends, bounds));
    canvas.draw_near(&REPORTED_FILL, fills, focus, MAX_SHAPES / 2);
    canvas.draw_near(&REPORTED, lines, focus, MAX_SHAPES);
    canvas.draw_near(&SCANNED, marks, focus, MAX_SHAPES);
}

/// Unlike a short stroke, a dot is seen from afar.
fn dots([from, to]: [Point; 2]) -> impl Iterator<Item = [Point; 1]> {
    let count = (distance(from, to) / DOT_SPACING).ceil().min(MAX_DOTS);
    (0..count as u32).map(move |dot| [from.lerp(&to, f64::from(dot) / count)])
}

fn fill(polygon: &[Point], bounds: [Point; 2]) -> Vec<[Point; 3]> {
    let mut indices = Vec::<usize>::new();
    if polygon.len() <= MAX_FILLED_CORNERS {
        Earcut::new().earcut(
            polygon.iter().map(|corner| [corner.x, corner.y]),
            &[],
            &mut indices,
        );
    }
    let triangles = indices
        .as_chunks()
        .0
        .iter()
        .map(|ear| ear.map(|index| polygon[index]));
    triangles
        .flat_map(|corners| within(corners, bounds))
        .collect()
}
