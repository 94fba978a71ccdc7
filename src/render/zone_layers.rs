//! Draws the zones: weights as tints, directions as arrows, and keepouts.

use std::collections::BTreeMap;

use super::arrow::arrow_lines;
use super::drawing::{Color, Drawing, Style};
use super::font;
use super::shapes::outline;
use super::view::View;
use crate::geometry::Point;
use crate::geometry::polygon::inner_disc;
use crate::roadmap::Roadmap;

pub(super) const KEEPOUT: Color = Color::new(0xf3a6ae);
const DEAR: Color = Color::new(0xf59e0b);
const CHEAP: Color = Color::new(0x22c55e);
const ONE_WAY: Color = Color::new(0x0e7490);
const SLOW: Color = Color::new(0xdc2626);
const CAPTION: Color = Color::new(0x334155);
/// Up to this many weights have a line each in the legend.
const FEW: usize = 6;
const ARROW_SPACING_PIXELS: f64 = 55.0;

pub(super) fn keepouts(drawing: &mut Drawing, view: &View, roadmap: &Roadmap) {
    // One by one, since the windings of two could cancel.
    for zone in roadmap.zones().iter() {
        if zone.keepout && view.shows(&zone.polygon) {
            let ring = vec![view.ring(&view.clipped(&zone.polygon))];
            drawing.add_labelled("keepout", Style::Fill(KEEPOUT), ring, "keepout");
        }
    }
}

pub(super) fn weights(drawing: &mut Drawing, view: &View, roadmap: &Roadmap) {
    let mut by_weight: BTreeMap<u64, Vec<[Point; 3]>> = BTreeMap::new();
    for (corners, weight) in roadmap.zone_triangles() {
        by_weight.entry(weight.to_bits()).or_default().push(corners);
    }
    let are_few = by_weight.len() <= FEW;
    for (bits, triangles) in by_weight {
        let (weight, shapes) = (f64::from_bits(bits), outline(view, triangles.into_iter()));
        let color = if weight > 1.0 { DEAR } else { CHEAP };
        let style = Style::Fill(color.faded((0.12 + 0.12 * weight.ln().abs()).min(0.6) as f32));
        let entry = match (are_few, weight > 1.0) {
            (true, _) => (
                style,
                format!("weight {}", (weight * 100.0).round() / 100.0),
            ),
            (false, true) => (Style::Fill(DEAR.faded(0.3)), "weight above 1".to_owned()),
            (false, false) => (Style::Fill(CHEAP.faded(0.3)), "weight below 1".to_owned()),
        };
        if drawing.add("zone", style, shapes) {
            drawing.label(entry);
        }
    }
}

pub(super) fn directions(drawing: &mut Drawing, view: &View, roadmap: &Roadmap) {
    let one_way = (roadmap.zones().iter()).filter(|zone| zone.direction.is_some() && !zone.keepout);
    let borders = one_way.map(|zone| view.ring(&view.clipped(&zone.polygon)));
    drawing.add(
        "one-way-border",
        Style::Line(ONE_WAY.faded(0.5), 1.0),
        borders.collect(),
    );
    let arrows = roadmap.zone_arrows(ARROW_SPACING_PIXELS / view.scale);
    let visible = arrows.into_iter().filter(|arrow| view.shows(arrow));
    let lines = visible.flat_map(arrow_lines).map(|line| view.pixels(&line));
    drawing.add_labelled(
        "one-way",
        Style::Line(ONE_WAY, 1.8),
        lines.collect(),
        "one way",
    );
}

/// Each zone's name and speed limit, in the middle of what is shown of it.
pub(super) fn captions(drawing: &mut Drawing, view: &View, roadmap: &Roadmap) {
    const SIZE: f32 = 13.0;
    for zone in roadmap.zones().iter() {
        let shown = view.clipped(&zone.polygon);
        let limit = zone.max_speed.map(|speed| format!("{speed} m/s"));
        let words = Vec::from_iter(zone.name.iter().chain(&limit).map(String::as_str));
        if words.is_empty() || shown.len() < 3 {
            continue;
        }
        if limit.is_some() {
            let border = vec![view.ring(&shown)];
            drawing.add_labelled("slow", Style::Line(SLOW, 1.2), border, "speed limit");
        }
        // The search for the middle of a ring with many corners takes too long.
        let sparse = Vec::from_iter(shown.iter().copied().step_by(shown.len().div_ceil(64)));
        let (caption, [x, y]) = (words.join(", "), view.pixel(inner_disc(&sparse).0));
        let at = [x - font::room(&caption, SIZE) / 2.0, y + SIZE / 3.0];
        drawing.text(&caption, at, SIZE, CAPTION);
    }
}
