//! Stdout, and the files that a run writes.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::failure::Failure;
use crate::map::Files;

/// Writes to stdout. Returns whether anyone still reads: `| head` is no failure.
pub(super) fn print(bytes: &[u8]) -> Result<bool, Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::Output(error)),
    }
}

/// The only way to write a file, and never one that the run has read.
pub(super) struct Destination {
    what: &'static str,
    file: PathBuf,
}

impl Destination {
    /// `files` must have read all that it will.
    pub(super) fn new(what: &'static str, file: &Path, files: &Files) -> Result<Self, Failure> {
        let file = file.to_owned();
        let destination = Self { what, file };
        match files.read_as(&destination.file) {
            None => Ok(destination),
            Some(input) => Err(destination.failure(io::Error::other(format!(
                "it would replace {}, which this command reads; choose another name",
                input.display()
            )))),
        }
    }

    pub(super) fn file(&self) -> &Path {
        &self.file
    }

    /// The file is written whole or not at all.
    pub(super) fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        replace_file(&self.file, bytes).map_err(|cause| self.failure(cause))
    }

    pub(super) fn failure(&self, cause: io::Error) -> Failure {
        let (what, file) = (self.what, self.file.clone());
        Failure::File { what, file, cause }
    }
}

fn replace_file(file: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would replace a link, a pipe or a device instead of writing to it.
    let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    if file.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(file, bytes);
    }
    let random = RandomState::new().hash_one(std::process::id());
    let draft = file.with_file_name(format!(".cdt-planner-{random:x}.tmp"));
    let mut output = File::create_new(&draft)?;
    (output.write_all(bytes))
        .and_then(|()| output.sync_all())
        .and_then(|()| fs::rename(&draft, &file))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}
