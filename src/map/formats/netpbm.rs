//! Tidies a PBM, PGM or PPM file for the decoder, which is stricter than the programs that write it.

use std::io::{self, BufRead, BufReader, Cursor, Read};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub(super) fn is_netpbm(start: &[u8]) -> bool {
    let start = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(start);
    matches!(start, [b'P', b'1'..=b'6', ..])
}

/// The same image without a byte-order mark, comments or a CRLF before binary pixels. Also gives
/// the number of bytes that follow binary pixels, which a header with the wrong size leaves.
pub(super) fn tidy(
    mut file: impl BufRead + 'static,
    file_bytes: u64,
) -> io::Result<(Box<dyn Read>, u64)> {
    let mut used = 0;
    if file.fill_buf()?.starts_with(BYTE_ORDER_MARK) {
        file.consume(BYTE_ORDER_MARK.len());
        used += BYTE_ORDER_MARK.len() as u64;
    }
    let (fields, channels) = match file.fill_buf()?.get(1) {
        Some(b'4') => (3, 0),
        Some(b'5') => (4, 1),
        Some(b'6') => (4, 3),
        _ => return Ok((Box::new(BufReader::new(Uncommented::new(file))), 0)),
    };

    let mut header = Vec::new();
    let mut uncommented = Uncommented::new(&mut file);
    let (mut seen, mut byte) = (0, [b' ']);
    while seen < fields {
        let was_space = byte[0].is_ascii_whitespace();
        uncommented.read_exact(&mut byte)?;
        used += 1;
        seen += usize::from(byte[0].is_ascii_whitespace() && !was_space);
        header.push(byte[0]);
    }

    let words = String::from_utf8_lossy(&header);
    let numbers: Vec<u64> = words.split_whitespace().flat_map(str::parse).collect();
    let pixel_bytes = match numbers[..] {
        [width, height] => width.div_ceil(8).saturating_mul(height),
        [width, height, brightest] => {
            let bytes = if brightest > 255 { 2 } else { 1 } * channels;
            width.saturating_mul(height).saturating_mul(bytes)
        }
        _ => u64::MAX,
    };
    let mut spare = file_bytes.saturating_sub(pixel_bytes.saturating_add(used));
    // Read as a pixel, the line feed would shift the whole map by a cell.
    if spare > 0 && byte == *b"\r" && file.fill_buf()?.starts_with(b"\n") {
        file.consume(1);
        spare -= 1;
    }
    Ok((Box::new(Cursor::new(header).chain(file)), spare))
}

/// Turns each comment into spaces.
struct Uncommented<R> {
    source: R,
    in_comment: bool,
}

impl<R> Uncommented<R> {
    fn new(source: R) -> Self {
        let in_comment = false;
        Self { source, in_comment }
    }
}

impl<R: Read> Read for Uncommented<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        for byte in &mut buffer[..count] {
            self.in_comment = *byte == b'#' || self.in_comment && !matches!(byte, b'\n' | b'\r');
            if self.in_comment {
                *byte = b' ';
            }
        }
        Ok(count)
    }
}
