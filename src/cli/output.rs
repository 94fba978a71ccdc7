//! Stdout, and the files that a run writes.

use std::io::{self, Write};

use super::failure::Failure;
use super::progress::Progress;

/// Writes to stdout. Returns whether anyone still reads: `| head` is no failure.
pub(super) fn print(bytes: &[u8]) -> Result<bool, Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::Output(error)),
    }
}

pub(super) fn save_picture(
    picture: &crate::render::Picture,
    file: &std::path::Path,
    progress: &Progress,
) -> Result<(), Failure> {
    progress.stage("Drawing");
    (picture.save(file)).map_err(|error| Failure::Picture(file.to_owned(), error))
}
