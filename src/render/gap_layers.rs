//! Draws the gaps that the robot cannot pass.

use super::drawing::{Color, Drawing, Style, rectangle};
use super::font;
use super::survey::{Gap, Parting, Places};
use super::view::View;
use crate::roadmap::Roadmap;

pub(super) const CLOSED: Color = Color::new(0xe11d48);
/// Up to this many gaps have their widths written beside them.
const FEW: usize = 12;
const TEXT_SIZE: f32 = 13.0;

pub(super) fn closed_gaps(drawing: &mut Drawing, view: &View, roadmap: &Roadmap, radius: f64) {
    let mut gaps = Places::new(roadmap, radius).gaps();
    gaps.retain(|gap| view.shows(&gap.ends));
    let width = if gaps.len() > 300 { 1.4 } else { 3.2 };
    let lines = |has_way_round: bool| {
        let chosen =
            (gaps.iter()).filter(|gap| (gap.parting == Parting::ShortCut) == has_way_round);
        chosen.map(|gap| view.pixels(&gap.ends)).collect()
    };
    let label = format!("too narrow for {:?} m", (radius * 1e6).round() / 1e6);
    let paler = Style::Line(CLOSED.faded(0.55), 0.75 * width);
    drawing.add_labelled(
        "closed-gaps",
        Style::Line(CLOSED, width),
        lines(false),
        &label,
    );
    drawing.add_labelled(
        "closed-gaps",
        paler,
        lines(true),
        label + ", with a way round",
    );
    if gaps.len() <= FEW {
        gaps.iter().for_each(|gap| write_width(drawing, view, gap));
    }
}

/// Past one end, where no path can hide it.
fn write_width(drawing: &mut Drawing, view: &View, gap: &Gap) {
    let text = format!("{:.2} m", gap.width);
    let [half_width, half_height] = [font::room(&text, TEXT_SIZE) / 2.0 + 1.0, 9.0];
    let [low, high] = gap.ends;
    let (from, to) = if (high.y, high.x) > (low.y, low.x) {
        (low, high)
    } else {
        (high, low)
    };
    let (along, [x, y]) = (((to - from) / gap.width).cast::<f32>(), view.pixel(to));
    let [[left, top], [right, bottom]] = view.window;
    let x = (x + along.x * (half_width + 5.0)).clamp(left + half_width, right - half_width);
    let y = (y - along.y * (half_height + 5.0)).clamp(top + half_height, bottom - half_height);
    let plate = rectangle(
        [x - half_width, y - half_height],
        [x + half_width, y + half_height],
    );
    drawing.add("plate", Style::Fill(Color::WHITE.faded(0.9)), vec![plate]);
    drawing.text(&text, [x - half_width + 3.0, y + 4.5], TEXT_SIZE, CLOSED);
}
