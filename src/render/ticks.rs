//! Round values along an axis.

use super::font;

pub(super) const LABEL_SIZE: f32 = 14.0;
/// Pixels between two ticks, at least: room for a UTM northing.
const CLOSEST: f64 = 70.0;

/// Each value with its label.
pub(super) struct Ticks(pub(super) Vec<(f64, String)>);

impl Ticks {
    /// `scale` is pixels to a metre.
    pub(super) fn new([low, high]: [f64; 2], scale: f64) -> Self {
        let least = CLOSEST / scale;
        let power = 10_f64.powf(least.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
        let step = steps
            .into_iter()
            .find(|&step| step >= least)
            .unwrap_or(10.0 * power);
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        let values =
            ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|n| n as f64 * step);
        Self(
            values
                .map(|value| (value, format!("{value:.decimals$}")))
                .collect(),
        )
    }
}

/// The width of the longest label.
pub(super) fn label_room(ticks: &Ticks) -> f32 {
    let widths = ticks
        .0
        .iter()
        .map(|(_, label)| font::room(label, LABEL_SIZE));
    widths.fold(0.0, f32::max).ceil()
}
