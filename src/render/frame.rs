//! The page round the map: heading, axes, legend and the reasons for refusals.

use super::drawing::{Color, Drawing, Pixel, Style, rectangle};
use super::gap_layers::CLOSED;
use super::route_layers::FEW;
use super::ticks::LABEL_SIZE;
use super::view::{MARGIN, PAGE_WIDTH, View};
use super::{Picture, font};
use crate::geometry::Point;

const INK: Color = Color::new(0x0f172a);
const SOFT_INK: Color = Color::new(0x475569);
const GRATICULE: Color = Color::new(0x7c8ba1);
const TITLE_SIZE: f32 = 22.0;
const TEXT_SIZE: f32 = 16.0;
const LINE_HEIGHT: f32 = 27.0;
const RIGHT: f32 = PAGE_WIDTH - MARGIN;

/// Sets the drawing's size too, which depends on the text.
pub(super) fn surround(drawing: &mut Drawing, view: &View, picture: &Picture) {
    let mut text = Drawing::default();
    heading(&mut text, view, picture);
    axes(&mut text, view);
    let mut baseline = legend(&mut text, &drawing.legend, view.window[1][1] + 54.0);
    if picture.routes.len() <= FEW {
        for refusal in &picture.refusals {
            baseline = paragraph(&mut text, refusal, baseline + LINE_HEIGHT);
        }
    }
    drawing.size = [PAGE_WIDTH, (baseline / 2.0 + 10.0).ceil() * 2.0];

    // A page with a hole in it, which covers whatever reaches out of the window.
    let page = rectangle([0.0, 0.0], drawing.size);
    let hole = rectangle(view.window[0], view.window[1]);
    let mount = vec![page, hole.into_iter().rev().collect()];
    drawing.add("page", Style::Fill(Color::WHITE), mount);
    drawing.items.append(&mut text.items);
}

fn heading(drawing: &mut Drawing, view: &View, picture: &Picture) {
    const LONGEST_TITLE: usize = 44;
    let baseline = view.window[0][1] - 18.0;
    let mut title: String = picture.title.chars().take(LONGEST_TITLE).collect();
    if title.len() < picture.title.len() {
        title.push('…');
    }
    drawing.text(&title, [MARGIN, baseline], TITLE_SIZE, INK);

    let stats = picture.roadmap.stats();
    let mut facts = format!("x and y in metres, {} triangles", stats.triangles);
    if picture.routes.len() > FEW {
        let found = picture.routes.iter().filter(|r| r.result.is_ok()).count();
        facts += &format!(", paths for {found} of {} queries", picture.routes.len());
    }
    let left = MARGIN + font::room(&title, TITLE_SIZE) + 14.0;
    drawing.text(&facts, [left, baseline], TEXT_SIZE, SOFT_INK);
}

/// Ticks outside the window, and small crosses within it where they would meet.
fn axes(drawing: &mut Drawing, view: &View) {
    const TICK: f32 = 6.0;
    const CROSS: f32 = 3.5;
    let [[left, top], [right, bottom]] = view.window;
    let mut lines = vec![vec![[left, top], [left, bottom], [right, bottom]]];
    let (mut columns, mut rows) = (Vec::new(), Vec::new());
    for (x, label) in view.ticks(0).0 {
        let [column, _] = view.pixel(Point::new(x, 0.0));
        lines.push(vec![[column, bottom], [column, bottom + TICK]]);
        let width = font::room(&label, LABEL_SIZE);
        let start = (column - 0.45 * width).min(PAGE_WIDTH - width);
        drawing.text(&label, [start, bottom + TICK + 16.0], LABEL_SIZE, SOFT_INK);
        columns.push(column);
    }
    for (y, label) in view.ticks(1).0 {
        let [_, row] = view.pixel(Point::new(0.0, y));
        lines.push(vec![[left - TICK, row], [left, row]]);
        let start = left - TICK - 3.0 - font::room(&label, LABEL_SIZE);
        drawing.text(&label, [start, row + 5.0], LABEL_SIZE, SOFT_INK);
        rows.push(row);
    }
    drawing.add("axes", Style::Line(SOFT_INK, 1.0), lines);
    let meetings = (columns.iter()).flat_map(|&x| rows.iter().map(move |&y| (x, y)));
    let crosses = meetings.flat_map(|(x, y)| {
        [
            vec![[x - CROSS, y], [x + CROSS, y]],
            vec![[x, y - CROSS], [x, y + CROSS]],
        ]
    });
    drawing.add("graticule", Style::Line(GRATICULE, 0.9), crosses.collect());
}

/// Returns the last baseline.
fn legend(drawing: &mut Drawing, entries: &[(Style, String)], mut baseline: f32) -> f32 {
    const SWATCH: f32 = 20.0;
    let mut left = MARGIN;
    for (style, label) in entries {
        let width = SWATCH + 7.0 + font::room(label, TEXT_SIZE);
        if left + width > RIGHT {
            (left, baseline) = (MARGIN, baseline + LINE_HEIGHT);
        }
        let (middle, right) = (baseline - 5.5, left + SWATCH);
        let (style, swatch): (Style, Vec<Pixel>) = match *style {
            Style::Fill(_) => (
                *style,
                rectangle([left, middle - 7.0], [right, middle + 7.0]),
            ),
            Style::Line(color, width) => (
                Style::Line(color, width.max(1.2)),
                vec![[left + 1.0, middle], [right - 1.0, middle]],
            ),
            Style::Dots(color, radius) => (
                Style::Dots(color, radius.clamp(3.0, 6.0)),
                vec![[right - 6.0, middle]],
            ),
        };
        drawing.add("legend", style, vec![swatch]);
        drawing.text(label, [right + 7.0, baseline], TEXT_SIZE, INK);
        left += width + 12.0;
    }
    baseline
}

/// Returns the last baseline.
fn paragraph(drawing: &mut Drawing, text: &str, mut baseline: f32) -> f32 {
    let mut line = String::new();
    for word in text.split_inclusive(' ') {
        if MARGIN + font::room(&line, TEXT_SIZE) + font::room(word, TEXT_SIZE) > RIGHT {
            drawing.text(&line, [MARGIN, baseline], TEXT_SIZE, CLOSED);
            (line, baseline) = (String::new(), baseline + LINE_HEIGHT);
        }
        line += word;
    }
    drawing.text(&line, [MARGIN, baseline], TEXT_SIZE, CLOSED);
    baseline
}
