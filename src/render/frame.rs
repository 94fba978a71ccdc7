//! The page round the map: heading, scale bar, legend and the reasons for refusals.

use super::drawing::{Color, Drawing, Pixel, Style, rectangle};
use super::mesh_layers::CLOSED;
use super::route_layers::FEW;
use super::view::{MARGIN, PAGE_WIDTH, View};
use super::{Picture, font};

const INK: Color = Color::new(0x0f172a);
const SOFT_INK: Color = Color::new(0x475569);
const TITLE_SIZE: f32 = 22.0;
const TEXT_SIZE: f32 = 16.0;
const LINE_HEIGHT: f32 = 27.0;
const RIGHT: f32 = PAGE_WIDTH - MARGIN;

/// Sets the drawing's size too, which depends on the text.
pub(super) fn surround(drawing: &mut Drawing, view: &View, picture: &Picture) {
    let mut text = Drawing::default();
    heading(&mut text, view, picture);
    let mut baseline = legend(&mut text, &drawing.legend, view.window[1][1] + 31.0);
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
    let mut facts = format!("{} triangles", stats.triangles);
    if picture.routes.len() > FEW {
        let found = picture.routes.iter().filter(|r| r.result.is_ok()).count();
        facts += &format!(", paths for {found} of {} queries", picture.routes.len());
    }
    let left = MARGIN + font::room(&title, TITLE_SIZE) + 14.0;
    drawing.text(&facts, [left, baseline], TEXT_SIZE, SOFT_INK);
    scale_bar(drawing, view, baseline);
}

fn scale_bar(drawing: &mut Drawing, view: &View, baseline: f32) {
    let longest = 160.0 / view.scale;
    let exponent = longest.log10().floor();
    let lengths = [5.0, 2.0, 1.0].map(|digit| digit * 10_f64.powf(exponent));
    let metres = lengths.into_iter().find(|&metres| metres <= longest);
    let metres = metres.unwrap_or(longest);
    let left = RIGHT - (metres * view.scale) as f32;
    let (top, bottom) = (baseline - 8.0, baseline - 1.0);
    let bar = vec![[left, top], [left, bottom], [RIGHT, bottom], [RIGHT, top]];
    drawing.add("scale", Style::Line(SOFT_INK, 1.4), vec![bar]);
    let label = format!("{metres:.*} m", (-exponent).max(0.0) as usize);
    let at = [left - font::room(&label, TEXT_SIZE) - 6.0, baseline];
    drawing.text(&label, at, TEXT_SIZE, SOFT_INK);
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
