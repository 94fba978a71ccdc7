//! Keeps the roadmap's zones equal to the last good content of `zones_file`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::editor::GuardedEditor;
use crate::map::LoadOptions;
use crate::map::zones::Zones;
use crate::navigator::host::{Host, Input};
use crate::navigator::options::{Options, expand_home};
use crate::navigator::threads::attempt;
use crate::navigator::zones::ZonesFile;

/// How often to look at the file.
pub(super) const PERIOD: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct Zoning {
    path: Option<PathBuf>,
    /// With the datum, for zones in degrees.
    load: LoadOptions,
    /// `None` until it has been readable.
    file: Option<ZonesFile>,
    /// Read, and not yet in the roadmap.
    next: Option<Zones>,
    has_zones: bool,
    /// Why the file's latest content is not in use.
    fault: Option<String>,
    pub(super) looked: Option<Instant>,
}

impl Zoning {
    /// An empty path means no zones.
    pub(super) fn unread(options: &Options) -> Self {
        let path = &options.zones.file;
        Self {
            load: options.world.load.clone(),
            path: (!path.is_empty()).then(|| expand_home(Path::new(path))),
            next: path.is_empty().then(Zones::default),
            ..Self::default()
        }
    }

    /// Reads the file now. Its zones go into the roadmap if there is one yet.
    pub(super) fn open(options: &Options, editor: &mut GuardedEditor) -> Result<Self, String> {
        let mut zoning = Self::unread(options);
        zoning.update(editor)?;
        Ok(zoning)
    }

    pub(super) fn follow(&mut self, editor: &mut GuardedEditor, host: &dyn Host) {
        if let Err(cause) = self.update(editor) {
            // A file that has never been readable is tried again and again.
            if self.file.is_some() || self.fault.as_ref() != Some(&cause) {
                host.refused(Input::ZonesFile, &cause);
            }
            self.fault = Some(cause);
        }
    }

    fn update(&mut self, editor: &mut GuardedEditor) -> Result<(), String> {
        if self.looked.is_none_or(|at| at.elapsed() >= PERIOD) {
            self.looked = Some(Instant::now());
            self.next = self.read()?.or(self.next.take());
        }
        // Not before the first map, which would be blamed for zones that cannot be built.
        if let Some(zones) = self.next.take_if(|_| editor.roadmap().is_some()) {
            editor.commit(|editor| editor.set_zones(zones))?;
            (self.has_zones, self.fault) = (true, None);
        }
        Ok(())
    }

    /// The zones, if they are new.
    fn read(&mut self) -> Result<Option<Zones>, String> {
        match (&mut self.file, &self.path) {
            (Some(file), _) => attempt(|| file.poll().transpose()),
            (None, Some(path)) => {
                let (file, zones) = attempt(|| ZonesFile::open(path, self.load.clone()))?;
                self.file = Some(file);
                Ok(Some(zones))
            }
            (None, None) => Ok(None),
        }
    }

    pub(super) fn needs_polling(&self) -> bool {
        self.path.is_some()
    }

    /// With no last good zones to fall back on, a path might cross a keepout.
    pub(super) fn why_missing(&self) -> Option<&str> {
        self.fault.as_deref().filter(|_| !self.has_zones)
    }
}
