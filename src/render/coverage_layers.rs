//! Draws coverage: the floor that is left, the tool's band, the links and the strokes.

use super::drawing::{Color, Drawing, Style};
use super::route_layers::{START, reversals};
use super::view::View;
use crate::coverage::Coverage;
use crate::geometry::Point;

const WORKING: Color = Color::new(0x2563eb);
const LINK: Color = Color::new(0xea580c);
const UNCOVERED: Color = Color::new(0xdc2626);

pub(super) fn coverage(drawing: &mut Drawing, view: &View, coverage: &Coverage) {
    let on_page =
        |lines: Vec<&[Point]>| Vec::from_iter(lines.into_iter().map(|line| view.pixels(line)));
    let (strokes, links) = (
        on_page(coverage.stretches(true)),
        on_page(coverage.stretches(false)),
    );
    let band = (coverage.tool_width * view.scale) as f32;
    let width = (band / 5.0).clamp(0.6, 2.0);
    drawing.add(
        "tool",
        Style::Line(WORKING.faded(0.13), band),
        strokes.clone(),
    );
    let label = format!(
        "tool on: {:.1}% of {:.1} m² in a path of {:.1} m",
        100.0 * coverage.covered(),
        coverage.floor_area(),
        coverage.path().length()
    );
    drawing.add_labelled("working", Style::Line(WORKING, width), strokes, label);
    drawing.add_labelled("link", Style::Line(LINK, width), links, "links");
    reversals(drawing, view, coverage.path(), width);
    let rings = coverage.uncovered().into_iter().flatten();
    let rings = rings.map(|ring| view.ring(&ring)).collect();
    drawing.add_labelled("uncovered", Style::Fill(UNCOVERED), rings, "not covered");
    let start = vec![view.visible_dots([coverage.points()[0]])];
    drawing.add_labelled("start", Style::Dots(START, 7.0), start, "start");
}
