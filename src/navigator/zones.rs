//! A zones file that is read again when it changes.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::map::zones::Zones;
use crate::map::{LoadOptions, MapError};

/// Some file systems keep times in steps this long, so a younger file may change unmarked.
const TIME_STEP: Duration = Duration::from_secs(2);

/// When a file was written, and its size. `None` while it is missing.
type Stamp = Option<(SystemTime, u64)>;

/// Follows one zones file.
#[derive(Debug)]
pub struct ZonesFile {
    path: PathBuf,
    options: LoadOptions,
    /// That of the last reading, once it is old enough to tell of every later change.
    settled: Option<Stamp>,
    /// What was last handed out: zones, or the words of a refusal.
    outcome: Result<Zones, String>,
}

impl ZonesFile {
    /// Reads the file for the first time.
    pub fn open(path: impl AsRef<Path>, options: LoadOptions) -> Result<(Self, Zones), MapError> {
        let zones = Zones::load_with(&path, &options)?;
        let file = Self {
            path: path.as_ref().to_owned(),
            options,
            settled: None,
            outcome: Ok(zones.clone()),
        };
        Ok((file, zones))
    }

    /// The new zones or the new fault, once for each change. An unchanged file is not opened.
    pub fn poll(&mut self) -> Option<Result<Zones, MapError>> {
        let metadata = self.path.metadata().ok();
        // A pipe cannot be read twice, and would block.
        if metadata.as_ref().is_some_and(|found| !found.is_file()) {
            return None;
        }
        let stamp = metadata.and_then(|found| Some((found.modified().ok()?, found.len())));
        if self.settled == Some(stamp) {
            return None;
        }
        let is_young = |(written, _): (SystemTime, u64)| {
            let age = written.elapsed().unwrap_or_else(|ahead| ahead.duration());
            age < TIME_STEP
        };
        let read = Zones::load_with(&self.path, &self.options);
        // A fault may pass without a new stamp, as when the file is made readable.
        self.settled = (read.is_ok() && !stamp.is_some_and(is_young)).then_some(stamp);
        let outcome = read.clone().map_err(|error| error.to_string());
        (std::mem::replace(&mut self.outcome, outcome) != self.outcome).then_some(read)
    }
}
