//! From pixels to cells.

use image::ColorType;

pub(crate) const UNKNOWN: i8 = -1;
/// Channels that differ by more than this make a colour. JPEG's noise on greys stays under it.
const COLOURFUL: u8 = 48;
/// The same in a mask, where a pastel tint forbids too.
const TINTED: u8 = 16;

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
}

impl Pixels {
    /// Gives each pixel the entry of `values` for its shade, row by row from the bottom. It works
    /// in place, because the largest images take gigabytes.
    ///
    /// In a mask, every pixel that shows at all counts as opaque, and one in colour is occupied.
    pub(crate) fn into_cells(self, values: &[i8; 256], is_mask: bool) -> (Vec<i8>, Paint) {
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
        };
        let (least_alpha, least_chroma) = if is_mask {
            (1, TINTED)
        } else {
            (u8::MAX, COLOURFUL)
        };
        let mut cell = |shade: u8, chroma: u8, alpha: u8| {
            let shade = usize::from(shade);
            if alpha < least_alpha {
                return UNKNOWN.cast_unsigned();
            }
            paint.is_used[shade] = true;
            if chroma > least_chroma {
                paint.coloured[shade] += 1;
                if is_mask {
                    return 100;
                }
            }
            values[shade].cast_unsigned()
        };
        match channels {
            1 => replace(&mut samples, |[grey]| cell(grey, 0, u8::MAX)),
            2 => replace(&mut samples, |[grey, alpha]| cell(grey, 0, alpha)),
            3 => replace(&mut samples, |rgb| cell(luma(rgb), chroma(rgb), u8::MAX)),
            _ => replace(&mut samples, |[r, g, b, alpha]| {
                cell(luma([r, g, b]), chroma([r, g, b]), alpha)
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

fn chroma([red, green, blue]: [u8; 3]) -> u8 {
    red.max(green).max(blue) - red.min(green).min(blue)
}
