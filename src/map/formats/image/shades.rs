//! From pixels to cells.

use image::ColorType;

pub(crate) const UNKNOWN: i8 = -1;
/// Channels that differ by more than this make a colour. JPEG's noise on greys stays under it.
const COLOURFUL: u8 = 48;

pub(crate) struct Pixels {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(super) color: ColorType,
    /// Row by row from the top.
    pub(super) samples: Vec<u8>,
}

/// What an image holds that its cells do not show, by shade.
pub(crate) struct Paint {
    /// Whether an opaque pixel has it.
    pub(crate) is_used: [bool; 256],
    /// Opaque pixels that have a colour.
    pub(crate) coloured: [usize; 256],
    /// Pixels that are neither opaque nor wholly transparent.
    pub(crate) translucent: [usize; 256],
}

impl Pixels {
    /// Gives each pixel the entry of `values` for its shade, row by row from the bottom. It works
    /// in place, because the largest images take gigabytes.
    pub(crate) fn into_cells(self, values: &[i8; 256]) -> (Vec<i8>, Paint) {
        let (mut samples, channels) = (self.samples, self.color.channel_count());
        match self.color.bytes_per_pixel() / channels {
            1 => {}
            2 => replace(&mut samples, |wide| {
                ((u32::from(u16::from_ne_bytes(wide)) + 128) / 257) as u8
            }),
            _ => replace(&mut samples, |real| {
                (f32::from_ne_bytes(real) * 255.0).round() as u8
            }),
        }
        let mut paint = Paint {
            is_used: [false; 256],
            coloured: [0; 256],
            translucent: [0; 256],
        };
        let mut cell = |shade: u8, is_coloured: bool, alpha: u8| {
            let shade = usize::from(shade);
            if alpha < u8::MAX {
                paint.translucent[shade] += usize::from(alpha > 0);
                return UNKNOWN.cast_unsigned();
            }
            paint.is_used[shade] = true;
            if is_coloured {
                paint.coloured[shade] += 1;
            }
            values[shade].cast_unsigned()
        };
        match channels {
            1 => replace(&mut samples, |[grey]| cell(grey, false, u8::MAX)),
            2 => replace(&mut samples, |[grey, alpha]| cell(grey, false, alpha)),
            3 => replace(&mut samples, |rgb| cell(luma(rgb), is_colour(rgb), u8::MAX)),
            _ => replace(&mut samples, |[r, g, b, alpha]| {
                cell(luma([r, g, b]), is_colour([r, g, b]), alpha)
            }),
        }
        samples.shrink_to_fit();
        let (top, bottom) = samples.split_at_mut(self.height / 2 * self.width);
        for (upper, lower) in (top.chunks_mut(self.width)).zip(bottom.rchunks_mut(self.width)) {
            upper.swap_with_slice(lower);
        }
        (samples.into_iter().map(u8::cast_signed).collect(), paint)
    }
}

/// Replaces every `N` bytes by one.
fn replace<const N: usize>(samples: &mut Vec<u8>, mut by: impl FnMut([u8; N]) -> u8) {
    let count = samples.len() / N;
    for index in 0..count {
        samples[index] = by(samples.as_chunks().0[index]);
    }
    samples.truncate(count);
}

/// ITU-R 601, as map_server's image library weighs colours.
fn luma(rgb: [u8; 3]) -> u8 {
    let [red, green, blue] = rgb.map(u32::from);
    ((19595 * red + 38470 * green + 7471 * blue + 0x8000) >> 16) as u8
}

fn is_colour([red, green, blue]: [u8; 3]) -> bool {
    red.max(green).max(blue) - red.min(green).min(blue) > COLOURFUL
}
