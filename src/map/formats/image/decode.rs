//! Decodes an image, once its size is known to be within the limits and borne out by its file.

use std::io::{BufRead, BufReader, Seek};
use std::path::Path;

use image::codecs::pnm::PnmDecoder;
use image::{ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::shades::Pixels;
use super::tiff::{PaintedTiff, is_tiff};
use super::{jpeg, netpbm};
use crate::limits::MAX_IMAGE_FILE_BYTES;
use crate::map::formats::files::{Files, refuse_lfs_pointer};
use crate::map::{MapError, validate_size};

pub(crate) fn decode(path: &Path, files: &mut Files) -> Result<Pixels, MapError> {
    // Asked before opening, which waits for ever on a named pipe.
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(MapError::new("this is not a file"));
    }
    let file_bytes = metadata.len();
    if file_bytes > MAX_IMAGE_FILE_BYTES {
        return Err(MapError::too_large(format!(
            "the file is over the limit of {} GiB",
            MAX_IMAGE_FILE_BYTES >> 30
        )));
    }
    let (format, mut decoder) = open(path, file_bytes, files)?;
    let (width, height) = decoder.dimensions();
    let (width, height) = (width as usize, height as usize);
    validate_size(width, height)?;
    let bits = u64::from(decoder.original_color_type().bits_per_pixel());
    if file_bytes < smallest_file(format, [width as u64, height as u64], bits) {
        return Err(MapError::new(format!(
            "the header says {width} x {height} pixels, but the file has only {file_bytes} bytes"
        )));
    }

    let size = usize::try_from(decoder.total_bytes()).unwrap_or(usize::MAX);
    let reserve = |bytes: usize| {
        let mut room = Vec::<u8>::new();
        room.try_reserve_exact(bytes).map(|()| room).map_err(|_| {
            MapError::too_large(format!(
                "there is not enough memory for {width} x {height} pixels"
            ))
        })
    };
    let mut samples = reserve(size)?;
    if format == ImageFormat::Tiff {
        // That decoder fills a buffer of its own first, and aborts if it cannot have one.
        let own_bytes = size.saturating_mul(3).saturating_add(1 << 24);
        drop(std::hint::black_box(reserve(own_bytes)?));
        let mut limits = Limits::no_limits();
        limits.max_alloc = Some(own_bytes as u64);
        decoder.set_limits(limits).map_err(refusal)?;
    }
    samples.resize(size, 0);
    let color = decoder.color_type();
    decoder.read_image(&mut samples).map_err(refusal)?;
    Ok(Pixels {
        width,
        height,
        color,
        samples,
    })
}

fn open(
    path: &Path,
    file_bytes: u64,
    files: &mut Files,
) -> Result<(ImageFormat, Box<dyn ImageDecoder>), MapError> {
    let mut file = BufReader::new(files.open(path)?);
    let start = file.fill_buf()?;
    refuse_lfs_pointer(start)?;
    if netpbm::is_netpbm(start) {
        let (tidy, surplus) = netpbm::tidy(file, file_bytes).map_err(|e| refusal(e.into()))?;
        let decoder = PnmDecoder::new(tidy).map_err(refusal)?;
        if let Some(surplus) = surplus {
            let image = path.display();
            tracing::warn!("{image}: {surplus} follow the pixels; is the header's size right?");
        }
        return Ok((ImageFormat::Pnm, Box::new(decoder)));
    }
    let format = image::guess_format(start).ok();
    let format = format.or(is_tiff(start).then_some(ImageFormat::Tiff));
    let format = format
        .filter(ImageFormat::reading_enabled)
        .ok_or_else(|| MapError::new("this is not a PGM, PPM, PNG, BMP, JPEG or TIFF image"))?;
    if format == ImageFormat::Jpeg {
        if !jpeg::is_whole(&mut file)? {
            return Err(MapError::new("the image is cut short"));
        }
        file.rewind()?;
    }
    let decoder = ImageReader::with_format(file, format).into_decoder();
    if matches!(
        (format, &decoder),
        (ImageFormat::Tiff, Err(ImageError::Unsupported(_)))
    ) && let Some(painted) = PaintedTiff::new(files.bytes(path, MAX_IMAGE_FILE_BYTES)?)
    {
        return Ok((format, Box::new(painted)));
    }
    Ok((format, Box::new(decoder.map_err(refusal)?)))
}

fn refusal(error: ImageError) -> MapError {
    MapError::new(match error {
        ImageError::Unsupported(_) => {
            format!("this kind of image cannot be read; save it as a PNG ({error})")
        }
        _ => format!("the image is damaged or cut short: {error}"),
    })
}

/// The fewest bytes in which the format can hold an image whose pixels have `bits` each.
fn smallest_file(format: ImageFormat, [width, height]: [u64; 2], bits: u64) -> u64 {
    let pixels = width * height;
    match format {
        // Deflate packs at most 1032 bytes into one, and a palette needs one bit a pixel.
        ImageFormat::Png => pixels / 8 / 1032,
        // A run of 255 pixels takes two bytes.
        ImageFormat::Bmp => pixels / 128,
        // A block of 8 x 8 takes at least a bit.
        ImageFormat::Jpeg => pixels / 64 / 8,
        // Fax coding takes a bit for a row, and LZW packs under 4096 bytes into one.
        ImageFormat::Tiff if bits == 1 => (height / 8).min(pixels / 8 / 4096),
        ImageFormat::Tiff => pixels * bits / 8 / 4096,
        _ => pixels * bits / 8,
    }
}
