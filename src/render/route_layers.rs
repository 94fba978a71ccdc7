//! Draws queries: their corridors, paths, ends and bottlenecks.

use super::Route;
use super::drawing::{Color, Drawing, Pixel, Style};
use super::mesh_layers::{CLOSED, outline};
use super::view::View;
use crate::{Point, Roadmap};

/// Up to this many routes are told apart by colour and drawn in full.
pub(super) const FEW: usize = COLORS.len();
const COLORS: [Color; 3] = [
    Color::new(0x2563eb),
    Color::new(0xea580c),
    Color::new(0x9333ea),
];
const CORRIDOR: Color = Color::new(0xfdf3cf);
const START: Color = Color::new(0x16a34a);
const VIA: Color = Color::new(0x0891b2);
const GOAL: Color = Color::new(0x0f172a);

pub(super) fn corridors(drawing: &mut Drawing, view: &View, roadmap: &Roadmap, routes: &[Route]) {
    if routes.len() <= FEW {
        let paths = routes.iter().filter_map(|route| route.result.as_ref().ok());
        let rings = outline(view, paths.flat_map(|path| roadmap.corridor(path)));
        drawing.add_labelled("corridor", Style::Fill(CORRIDOR), rings, "corridor");
    }
}

pub(super) fn routes(drawing: &mut Drawing, view: &View, routes: &[Route]) {
    let are_few = routes.len() <= FEW;
    for (route, &color) in routes.iter().zip(COLORS.iter().cycle()) {
        let Ok(path) = &route.result else { continue };
        let line: Vec<Pixel> = path.points().into_iter().map(|p| view.pixel(p)).collect();
        if !are_few {
            let style = Style::Line(COLORS[0].faded(0.7), 1.4);
            drawing.add_labelled("path", style, vec![line], "path");
            continue;
        }
        let swept = Style::Line(
            color.faded(0.16),
            (2.0 * route.query.clearance * view.scale) as f32,
        );
        drawing.add("clearance", swept, vec![line.clone()]);
        let label = format!(
            "{:.2} m at clearance {:?} m",
            path.length(),
            route.query.clearance
        );
        drawing.add_labelled("path", Style::Line(color, 3.2), vec![line], label);
    }

    let radius = if are_few { 7.0 } else { 2.5 };
    let mut mark = |name, color, points: Vec<Point>| {
        let dots = vec![view.visible_dots(points)];
        drawing.add(
            "rim",
            Style::Dots(Color::WHITE, 1.35 * radius),
            dots.clone(),
        );
        drawing.add_labelled(name, Style::Dots(color, radius), dots, name);
    };
    mark(
        "start",
        START,
        routes.iter().map(|r| r.query.start).collect(),
    );
    mark(
        "via",
        VIA,
        routes.iter().flat_map(|r| r.query.via.clone()).collect(),
    );
    mark("goal", GOAL, routes.iter().map(|r| r.query.goal).collect());

    let gaps = (routes.iter()).filter_map(|route| route.result.as_ref().err()?.bottleneck());
    let gaps = view.visible_dots(gaps);
    let halo = Style::Dots(CLOSED.faded(0.25), 3.5 * radius);
    drawing.add("halo", halo, vec![gaps.clone()]);
    drawing.add_labelled(
        "bottleneck",
        Style::Dots(CLOSED, 0.8 * radius),
        vec![gaps],
        "bottleneck",
    );
}
