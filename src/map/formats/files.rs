//! Opens input files, and remembers which.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::text;
use crate::limits::MAX_TEXT_FILE_BYTES;
use crate::map::MapError;

/// Every reader opens its files through this, so that no output can replace one of them.
/// Its errors do not name the file.
#[derive(Clone, Default)]
pub(crate) struct Files {
    opened: Vec<PathBuf>,
}

impl Files {
    /// A file, or a pipe, as text with `\n` line ends.
    pub(crate) fn text(&mut self, path: &Path) -> Result<String, MapError> {
        text::decode(self.bytes(path, MAX_TEXT_FILE_BYTES)?)
    }

    /// The name by which messages call a file, and its text. `-` is standard input.
    pub(crate) fn text_or_stdin(&mut self, path: &Path) -> (String, Result<String, MapError>) {
        match path.to_str() {
            Some("-") => ("stdin".to_owned(), self.standard_input()),
            _ => (path.display().to_string(), self.text(path)),
        }
    }

    /// Standard input as text with `\n` line ends.
    fn standard_input(&mut self) -> Result<String, MapError> {
        // The shell may have connected it to a file.
        self.opened.push("/dev/stdin".into());
        text::decode(read_all(std::io::stdin().lock(), 0, MAX_TEXT_FILE_BYTES)?)
    }

    /// All of a file, or a pipe, of at most `limit` bytes.
    pub(crate) fn bytes(&mut self, path: &Path, limit: u64) -> Result<Vec<u8>, MapError> {
        let file = self.open(path)?;
        let size = file.metadata()?.len();
        read_all(file, size, limit)
    }

    pub(super) fn open(&mut self, path: &Path) -> Result<File, MapError> {
        let file = File::open(path)?;
        self.opened.push(path.to_owned());
        Ok(file)
    }

    /// The name by which this file was read, if it was, through whatever links.
    #[cfg(feature = "cli")]
    pub(crate) fn read_as(&self, path: &Path) -> Option<&Path> {
        // Comparing opens both, which waits for ever on a named pipe.
        let is_same = |opened: &&Path| {
            opened.is_file() && same_file::is_same_file(opened, path).unwrap_or(false)
        };
        let mut opened = self.opened.iter().map(PathBuf::as_path);
        path.is_file().then(|| opened.find(is_same))?
    }
}

/// A clone that was made without Git LFS has a few lines of text in place of each large file.
pub(super) fn refuse_lfs_pointer(start: &[u8]) -> Result<(), MapError> {
    if !start.starts_with(b"version https://git-lfs") {
        return Ok(());
    }
    Err(MapError::new(
        "this is a Git LFS pointer, not the file itself; fetch that with `git lfs pull`",
    ))
}

/// `size` is 0 for a pipe, which has none to check beforehand.
fn read_all(source: impl Read, size: u64, limit: u64) -> Result<Vec<u8>, MapError> {
    let too_large =
        || MapError::too_large(format!("the file is over the limit of {} MiB", limit >> 20));
    if size > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes
        .try_reserve_exact(size as usize)
        .map_err(|_| MapError::too_large("there is not enough memory to read the file"))?;
    if source.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(too_large());
    }
    refuse_lfs_pointer(&bytes)?;
    Ok(bytes)
}
