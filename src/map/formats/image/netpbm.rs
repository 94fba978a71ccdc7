//! Tidies a PBM, PGM or PPM file for the decoder, which is stricter than the programs that write it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub(super) fn is_netpbm(start: &[u8]) -> bool {
    let start = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(start);
    matches!(start, [b'P', b'1'..=b'6', ..])
}

/// The same image without a byte-order mark, comments or a CRLF before binary pixels. Also says
/// what follows the pixels, as happens with a header of the wrong size.
pub(super) fn tidy(
    mut file: BufReader<File>,
    file_bytes: u64,
) -> io::Result<(Box<dyn Read>, Option<String>)> {
    if file.fill_buf()?.starts_with(BYTE_ORDER_MARK) {
        file.consume(BYTE_ORDER_MARK.len());
    }
    let kind = file.fill_buf()?.get(1).copied().unwrap_or_default();
    let header = read_header(&mut file, if matches!(kind, b'1' | b'4') { 3 } else { 4 })?;
    let words = String::from_utf8_lossy(&header);
    let mut numbers = words.split_whitespace().flat_map(str::parse::<u64>);
    let [width, height, brightest] = [(); 3].map(|()| numbers.next().unwrap_or(u64::MAX));
    let channels = if matches!(kind, b'3' | b'6') { 3 } else { 1 };
    let values = width.saturating_mul(height).saturating_mul(channels);
    let start = file.stream_position()?;

    if kind <= b'3' {
        let spare = count_values(&mut file, kind == b'1')?.saturating_sub(values);
        file.seek(SeekFrom::Start(start))?;
        let pixels = BufReader::new(Uncommented::new(file));
        let surplus = (spare > 0).then(|| format!("{spare} values"));
        return Ok((Box::new(Cursor::new(header).chain(pixels)), surplus));
    }
    let pixel_bytes = match kind {
        b'4' => width.div_ceil(8).saturating_mul(height),
        _ => values.saturating_mul(if brightest > 255 { 2 } else { 1 }),
    };
    let mut spare = file_bytes.saturating_sub(pixel_bytes.saturating_add(start));
    // Read as a pixel, the line feed would shift the whole map by a cell.
    if spare > 0 && header.ends_with(b"\r") && file.fill_buf()?.starts_with(b"\n") {
        file.consume(1);
        spare -= 1;
    }
    let surplus = (spare > "\r\n".len() as u64).then(|| format!("{spare} bytes"));
    Ok((Box::new(Cursor::new(header).chain(file)), surplus))
}

/// The first words, each with the one space after it.
fn read_header(file: &mut impl BufRead, words: usize) -> io::Result<Vec<u8>> {
    const LONGEST: usize = 200;
    let mut uncommented = Uncommented::new(file);
    let (mut header, mut seen, mut byte) = (Vec::new(), 0, [b' ']);
    while seen < words && header.len() < LONGEST {
        let was_space = byte[0].is_ascii_whitespace();
        uncommented.read_exact(&mut byte)?;
        let is_space = byte[0].is_ascii_whitespace();
        seen += usize::from(is_space && !was_space);
        if !(is_space && was_space) {
            header.push(byte[0]);
        }
    }
    Ok(header)
}

/// A bitmap's values are single digits, which need no space between them.
fn count_values(file: &mut impl Read, is_bitmap: bool) -> io::Result<u64> {
    let (mut count, mut in_number) = (0, false);
    for byte in BufReader::new(Uncommented::new(file)).bytes() {
        let is_digit = byte?.is_ascii_digit();
        count += u64::from(is_digit && (is_bitmap || !in_number));
        in_number = is_digit;
    }
    Ok(count)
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
