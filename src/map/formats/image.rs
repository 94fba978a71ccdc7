//! Decodes a map's image into cells.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use image::codecs::pnm::PnmDecoder;
use image::{ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::{Files, netpbm};
use crate::limits::MAX_IMAGE_FILE_BYTES;
use crate::map::{MapError, grid};

pub(super) const UNKNOWN: i8 = -1;

pub(super) struct Cells {
    pub(super) width: usize,
    pub(super) height: usize,
    /// Row by row from the bottom.
    pub(super) cells: Vec<i8>,
    /// Which shades the opaque pixels have.
    pub(super) has_shade: [bool; 256],
}

/// Gives each pixel the entry of `values` for its shade. The format comes from the file's content.
pub(super) fn read_cells(
    path: &Path,
    values: &[i8; 256],
    files: &mut Files,
) -> Result<Cells, MapError> {
    // Asked before opening, which waits for ever on a named pipe.
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(MapError::new("this is not a file"));
    }
    let file_bytes = metadata.len();
    if file_bytes > MAX_IMAGE_FILE_BYTES {
        return Err(MapError::new(format!(
            "the file is over the limit of {} GiB",
            MAX_IMAGE_FILE_BYTES >> 30
        )));
    }
    let (format, decoder) = open(files.open(path)?, path, file_bytes)?;
    let (width, height) = decoder.dimensions();
    let (width, height) = (width as usize, height as usize);
    grid::validate_size(width, height)?;
    let bits = u64::from(decoder.original_color_type().bits_per_pixel());
    if file_bytes < smallest_file(format, (width * height) as u64, bits) {
        return Err(MapError::new(format!(
            "the header says {width} x {height} pixels, but the file has only {file_bytes} bytes"
        )));
    }
    // The decoder would make up the missing part.
    if format == ImageFormat::Jpeg && !has_jpeg_end(path, file_bytes)? {
        return Err(MapError::new("the image is cut short"));
    }

    let color = decoder.color_type();
    let mut samples = Vec::new();
    let size = usize::try_from(decoder.total_bytes()).unwrap_or(usize::MAX);
    samples.try_reserve_exact(size).map_err(|_| {
        MapError::new(format!(
            "there is not enough memory for {width} x {height} pixels"
        ))
    })?;
    samples.resize(size, 0);
    decoder.read_image(&mut samples).map_err(damaged)?;

    let channels = usize::from(color.channel_count());
    if usize::from(color.bytes_per_pixel()) > channels {
        narrow_to_8_bits(&mut samples);
    }
    let has_shade = match channels {
        1 => classify(&mut samples, values, |[grey]| Some(grey)),
        2 => classify(&mut samples, values, |[grey, a]| (a == 255).then_some(grey)),
        3 => classify(&mut samples, values, |rgb| Some(luma(rgb))),
        _ => classify(&mut samples, values, |[r, g, b, a]| {
            (a == 255).then(|| luma([r, g, b]))
        }),
    };
    let (top, bottom) = samples.split_at_mut(height / 2 * width);
    for (upper, lower) in top.chunks_mut(width).zip(bottom.rchunks_mut(width)) {
        upper.swap_with_slice(lower);
    }
    Ok(Cells {
        width,
        height,
        cells: samples.into_iter().map(u8::cast_signed).collect(),
        has_shade,
    })
}

fn open(
    file: File,
    path: &Path,
    file_bytes: u64,
) -> Result<(ImageFormat, Box<dyn ImageDecoder>), MapError> {
    let mut file = BufReader::new(file);
    if netpbm::is_netpbm(file.fill_buf()?) {
        let (tidy, spare) = netpbm::tidy(file, file_bytes).map_err(|e| damaged(e.into()))?;
        if spare > "\r\n".len() as u64 {
            let image = path.display();
            tracing::warn!("{image}: {spare} bytes follow the pixels; is the header's size right?");
        }
        let decoder = PnmDecoder::new(tidy).map_err(damaged)?;
        return Ok((ImageFormat::Pnm, Box::new(decoder)));
    }
    let reader = ImageReader::new(file).with_guessed_format()?;
    match reader.format().filter(ImageFormat::reading_enabled) {
        Some(format) => Ok((format, Box::new(reader.into_decoder().map_err(damaged)?))),
        None => Err(MapError::new(
            "this is not a PGM, PPM, PNG, BMP or JPEG image",
        )),
    }
}

fn damaged(error: ImageError) -> MapError {
    MapError::new(format!("the image is damaged or cut short: {error}"))
}

/// The fewest bytes in which the format can hold this many pixels of `bits` each.
fn smallest_file(format: ImageFormat, pixels: u64, bits: u64) -> u64 {
    match format {
        // Deflate packs at most 1032 bytes into one, and a palette needs one bit a pixel.
        ImageFormat::Png => pixels / 8 / 1032,
        // A run of 255 pixels takes two bytes.
        ImageFormat::Bmp => pixels / 128,
        // A block of 8 x 8 takes at least a bit.
        ImageFormat::Jpeg => pixels / 64 / 8,
        _ => pixels * bits / 8,
    }
}

fn has_jpeg_end(path: &Path, file_bytes: u64) -> std::io::Result<bool> {
    const PADDING_ALLOWED: u64 = 4096;
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(file_bytes.saturating_sub(PADDING_ALLOWED)))?;
    let mut tail = Vec::new();
    file.read_to_end(&mut tail)?;
    Ok(tail.windows(2).any(|marker| marker == [0xff, 0xd9]))
}

fn narrow_to_8_bits(samples: &mut Vec<u8>) {
    let count = samples.len() / 2;
    for index in 0..count {
        let wide = u16::from_ne_bytes([samples[2 * index], samples[2 * index + 1]]);
        samples[index] = ((u32::from(wide) + 128) / 257) as u8;
    }
    samples.truncate(count);
}

/// ITU-R 601, as map_server's image library weighs colours.
fn luma(rgb: [u8; 3]) -> u8 {
    let [red, green, blue] = rgb.map(u32::from);
    ((19595 * red + 38470 * green + 7471 * blue + 0x8000) >> 16) as u8
}

/// Replaces pixels by cell values, in place because the largest images take gigabytes.
/// `shade` is `None` for a pixel that is not opaque. Returns which shades occur.
fn classify<const CHANNELS: usize>(
    samples: &mut Vec<u8>,
    values: &[i8; 256],
    shade: impl Fn([u8; CHANNELS]) -> Option<u8>,
) -> [bool; 256] {
    let mut has_shade = [false; 256];
    let count = samples.len() / CHANNELS;
    for index in 0..count {
        let value = shade(samples.as_chunks().0[index]).map_or(UNKNOWN, |shade| {
            has_shade[usize::from(shade)] = true;
            values[usize::from(shade)]
        });
        samples[index] = value.cast_unsigned();
    }
    samples.truncate(count);
    samples.shrink_to_fit();
    has_shade
}
