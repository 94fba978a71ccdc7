//! Colours a timed path by its speed.

use super::drawing::{Color, Drawing, Style};
use super::view::View;
use crate::path::Path;

/// From slow to fast, in equal shares of the path's top speed.
const BANDS: [Color; 4] = [
    Color::new(0xb91c1c),
    Color::new(0xf97316),
    Color::new(0xeab308),
    Color::new(0x15803d),
];
const STEP_PIXELS: f64 = 3.0;

pub(super) fn draw(drawing: &mut Drawing, view: &View, path: &Path, width: f32) -> Option<()> {
    path.duration()?;
    let poses = path.poses(STEP_PIXELS / view.scale, None).ok()?;
    let points = Vec::from_iter(poses.iter().map(|pose| pose.position));
    let speeds = path.speeds_at(&points)?;
    let span = speeds.iter().copied().fold(0.0, f64::max) / BANDS.len() as f64;
    let band_of = |&step: &usize| {
        let speed = f64::midpoint(speeds[step - 1], speeds[step]);
        ((speed / span) as usize).min(BANDS.len() - 1)
    };
    let steps = Vec::from_iter(1..points.len());
    for (band, color) in BANDS.into_iter().enumerate() {
        let runs = steps.chunk_by(|a, b| band_of(a) == band_of(b));
        let lines = (runs.filter(|run| band_of(&run[0]) == band))
            .map(|run| view.pixels(&points[run[0] - 1..=run[run.len() - 1]]));
        let label = format!("to {:.2} m/s", span * (band + 1) as f64);
        drawing.add_labelled("speed", Style::Line(color, width), lines.collect(), label);
    }
    Some(())
}
