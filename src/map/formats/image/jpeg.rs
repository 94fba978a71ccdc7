//! Tells a whole JPEG from one that is cut short, whose missing part the decoder would make up.

use std::io::{self, BufRead};

const END: u8 = 0xd9;

/// Follows the segments to the end marker. A thumbnail has one of its own, and cameras put further
/// data after the image's, so neither end of the file tells.
pub(super) fn is_whole(mut file: impl BufRead) -> io::Result<bool> {
    match skip_to_end(&mut file) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(false),
        result => result.map(|()| true),
    }
}

fn skip_to_end(file: &mut impl BufRead) -> io::Result<()> {
    loop {
        file.skip_until(0xff)?;
        let mut marker = [0xff];
        while marker == [0xff] {
            file.read_exact(&mut marker)?;
        }
        match marker {
            [END] => return Ok(()),
            // A byte of the pixels' data, and the markers that stand alone.
            [0 | 1 | 0xd0..=0xd8] => {}
            _ => {
                let mut length = [0; 2];
                file.read_exact(&mut length)?;
                let content = u16::from_be_bytes(length).saturating_sub(2);
                io::copy(
                    &mut io::Read::take(&mut *file, content.into()),
                    &mut io::sink(),
                )?;
            }
        }
    }
}
