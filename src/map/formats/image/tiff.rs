//! The TIFFs that paint programs write and the `image` crate refuses: those with a palette, with
//! greys of 2 or 4 bits, or with grey and alpha.

use std::io::Cursor;

use image::error::DecodingError;
use image::{ColorType, ExtendedColorType, ImageDecoder, ImageError, ImageFormat, ImageResult};
use tiff::decoder::Decoder;
use tiff::tags::{SampleFormat, Tag};

/// BigTIFF too.
pub(super) fn is_tiff(start: &[u8]) -> bool {
    matches!(
        start,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..]
    )
}

pub(super) struct PaintedTiff {
    decoder: Decoder<Cursor<Vec<u8>>>,
    size: (u32, u32),
    samples: Samples,
}

enum Samples {
    WithAlpha(ColorType),
    Indices { bits: usize, colours: Vec<[u8; 3]> },
}

impl PaintedTiff {
    /// `None` for any other kind of TIFF.
    pub(super) fn new(mut file: Vec<u8>) -> Option<Self> {
        let has_palette = pass_palette_off_as_greys(&mut file).is_some();
        let mut decoder = Decoder::new(Cursor::new(file)).ok()?;
        let layout = decoder.image_buffer_layout().ok()?;
        if layout.planes != 1 || layout.sample_format != SampleFormat::Uint {
            return None;
        }
        let samples = match decoder.colortype().ok()? {
            tiff::ColorType::Multiband {
                bit_depth: 8,
                num_samples: 2,
            } => Samples::WithAlpha(ColorType::La8),
            tiff::ColorType::Multiband {
                bit_depth: 16,
                num_samples: 2,
            } => Samples::WithAlpha(ColorType::La16),
            tiff::ColorType::Gray(bits @ (1 | 2 | 4 | 8)) => {
                let (bits, count) = (usize::from(bits), 1 << bits);
                let colours = if has_palette {
                    // All reds, then all greens, then all blues.
                    let table = decoder.get_tag_u16_vec(Tag::ColorMap).ok()?;
                    let table = table.get(..3 * count)?;
                    let colour = |index| {
                        [0, 1, 2].map(|channel| (table[channel * count + index] >> 8) as u8)
                    };
                    (0..count).map(colour).collect()
                } else {
                    (0..count)
                        .map(|index| [(255 * index / (count - 1)) as u8; 3])
                        .collect()
                };
                Samples::Indices { bits, colours }
            }
            _ => return None,
        };
        let size = decoder.dimensions().ok()?;
        Some(Self {
            decoder,
            size,
            samples,
        })
    }
}

/// The decoder then gives the indices. `None` if the first image has no palette.
fn pass_palette_off_as_greys(file: &mut [u8]) -> Option<()> {
    /// The directory's entry for the interpretation: its tag, type, count and value, "palette".
    const BIG_ENDIAN: [u8; 10] = [1, 6, 0, 3, 0, 0, 0, 1, 0, 3];
    const LITTLE_ENDIAN: [u8; 10] = [6, 1, 3, 0, 1, 0, 0, 0, 3, 0];
    const BLACK_IS_ZERO: u8 = 1;
    let offset = *file.get(4..)?.first_chunk()?;
    let (directory, wanted, value) = match file[0] {
        b'M' => (u32::from_be_bytes(offset), BIG_ENDIAN, 9),
        _ => (u32::from_le_bytes(offset), LITTLE_ENDIAN, 8),
    };
    let (count, entries) = file
        .get_mut(directory as usize..)?
        .split_first_chunk_mut()?;
    let count = if wanted == BIG_ENDIAN {
        u16::from_be_bytes(*count)
    } else {
        u16::from_le_bytes(*count)
    };
    let entry = (entries.chunks_exact_mut(12).take(count.into()))
        .find(|entry| entry.starts_with(&wanted))?;
    entry[value] = BLACK_IS_ZERO;
    Some(())
}

impl ImageDecoder for PaintedTiff {
    fn dimensions(&self) -> (u32, u32) {
        self.size
    }

    fn color_type(&self) -> ColorType {
        match self.samples {
            Samples::WithAlpha(color) => color,
            Samples::Indices { .. } => ColorType::Rgb8,
        }
    }

    fn original_color_type(&self) -> ExtendedColorType {
        match self.samples {
            Samples::WithAlpha(color) => color.into(),
            Samples::Indices { bits, .. } => ExtendedColorType::Unknown(bits as u8),
        }
    }

    fn read_image(mut self, pixels: &mut [u8]) -> ImageResult<()> {
        let damaged =
            |error| ImageError::Decoding(DecodingError::new(ImageFormat::Tiff.into(), error));
        let Samples::Indices { bits, colours } = self.samples else {
            return self.decoder.read_image_bytes(pixels).map_err(damaged);
        };
        let (width, height) = (self.size.0 as usize, self.size.1 as usize);
        let row_bytes = (width * bits).div_ceil(8);
        let mut packed = vec![0; row_bytes * height];
        self.decoder
            .read_image_bytes(&mut packed)
            .map_err(damaged)?;
        for (row, packed) in
            (pixels.as_chunks_mut().0.chunks_mut(width)).zip(packed.chunks(row_bytes))
        {
            for (pixel, bit) in row.iter_mut().zip((0..).step_by(bits)) {
                *pixel = colours[usize::from(packed[bit / 8] << (bit % 8) >> (8 - bits))];
            }
        }
        Ok(())
    }

    fn read_image_boxed(self: Box<Self>, pixels: &mut [u8]) -> ImageResult<()> {
        (*self).read_image(pixels)
    }
}
