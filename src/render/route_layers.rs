//! Draws queries: their corridors, paths, vehicles, ends and bottlenecks.

use super::Route;
use super::drawing::{Color, Drawing, Style};
use super::gap_layers::CLOSED;
use super::shapes::outline;
use super::speed_layer;
use super::view::View;
use crate::geometry::Point;
use crate::geometry::motion::Gear;
use crate::path::{Path, Pose};
use crate::planning::Query;
use crate::roadmap::Roadmap;

/// Up to this many routes are told apart by colour and drawn in full.
pub(super) const FEW: usize = COLORS.len();
const COLORS: [Color; 3] = [
    Color::new(0x2563eb),
    Color::new(0xea580c),
    Color::new(0x7c3aed),
];
const REVERSE: Color = Color::new(0xdb2777);
const CORRIDOR: Color = Color::new(0xfdf3cf);
pub(super) const START: Color = Color::new(0x16a34a);
const VIA: Color = Color::new(0x0891b2);
const GOAL: Color = Color::new(0x0f172a);

pub(super) fn corridors(drawing: &mut Drawing, view: &View, roadmap: &Roadmap, routes: &[Route]) {
    // Its tint would pass for a zone.
    if routes.len() <= FEW && !roadmap.has_costs() {
        let paths = routes.iter().filter_map(|route| route.result.as_ref().ok());
        let paths = paths.filter(|path| path.drive.is_none());
        let rings = outline(view, paths.flat_map(|path| roadmap.corridor(path)));
        drawing.add_labelled("corridor", Style::Fill(CORRIDOR), rings, "corridor");
    }
}

pub(super) fn routes(drawing: &mut Drawing, view: &View, routes: &[Route]) {
    let are_few = routes.len() <= FEW;
    for (route, &color) in routes.iter().zip(COLORS.iter().cycle()) {
        match &route.result {
            Ok(path) if are_few => in_full(drawing, view, path, route.query.clearance, color),
            Ok(path) => {
                let style = Style::Line(COLORS[0].faded(0.7), 1.4);
                drawing.add_labelled("path", style, vec![view.pixels(&path.points())], "path");
                reversals(drawing, view, path, 1.4);
            }
            Err(_) if are_few => standing_outlines(drawing, view, &route.query),
            Err(_) => {}
        }
    }
    ends(drawing, view, routes);
}

fn in_full(drawing: &mut Drawing, view: &View, path: &Path, clearance: f64, color: Color) {
    const WIDTH: f32 = 3.2;
    const MOST_OUTLINES: usize = 60;
    let line = view.pixels(&path.points());
    let outlines = (path.drive.as_ref()).map_or(Vec::new(), |drive| drive.outlines(MOST_OUTLINES));
    if outlines.is_empty() {
        let swept = Style::Line(color.faded(0.16), (2.0 * clearance * view.scale) as f32);
        drawing.add("clearance", swept, vec![line.clone()]);
    }
    for (gear, corners) in outlines {
        let color = if gear == Gear::Reverse {
            REVERSE
        } else {
            color
        };
        footprint(drawing, view, &corners, color);
    }
    let mut label = format!("{:.2} m at clearance {clearance:?} m", path.length());
    if let Some(cost) = path.cost() {
        label += &format!(", cost {cost:.2}");
    }
    if let Some(duration) = path.duration() {
        label += &format!(", {duration:.1} s");
    }
    drawing.add_labelled("path", Style::Line(color, WIDTH), vec![line], label);
    speed_layer::draw(drawing, view, path, WIDTH);
    reversals(
        drawing,
        view,
        path,
        if path.duration().is_some() {
            1.0
        } else {
            WIDTH
        },
    );
}

pub(super) fn reversals(drawing: &mut Drawing, view: &View, path: &Path, width: f32) {
    let tracks = path.drive.iter().flat_map(|drive| drive.tracks());
    let backwards = tracks.filter(|(gear, _)| *gear == Gear::Reverse);
    let lines = backwards.map(|(_, track)| view.pixels(&track)).collect();
    drawing.add_labelled("reverse", Style::Line(REVERSE, width), lines, "in reverse");
}

/// Where a refused vehicle was to stand, which shows why it does not fit.
fn standing_outlines(drawing: &mut Drawing, view: &View, query: &Query) {
    let ends = [
        (query.start, query.start_yaw, START),
        (query.goal, query.goal_yaw, GOAL),
    ];
    for (position, yaw, color) in ends {
        if let Some((outline, heading)) = query.vehicle.footprint.as_ref().zip(yaw)
            && view.shows(&[position])
        {
            footprint(
                drawing,
                view,
                &outline.at(Pose { position, heading }),
                color,
            );
        }
    }
}

fn footprint(drawing: &mut Drawing, view: &View, corners: &[Point], color: Color) {
    let ring = view.ring(corners);
    drawing.add(
        "footprint",
        Style::Fill(color.faded(0.07)),
        vec![ring.clone()],
    );
    drawing.add("footprint", Style::Line(color.faded(0.75), 1.1), vec![ring]);
}

fn ends(drawing: &mut Drawing, view: &View, routes: &[Route]) {
    let radius = if routes.len() <= FEW { 7.0 } else { 2.5 };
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
