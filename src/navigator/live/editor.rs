//! An editor whose steps cannot panic, with the roadmap of its last commit.

use crate::map::{Map, MapError, MapOptions};
use crate::navigator::threads::attempt;
use crate::roadmap::{Roadmap, RoadmapEditor};

pub(super) struct GuardedEditor {
    editor: RoadmapEditor,
    roadmap: Option<Roadmap>,
}

impl GuardedEditor {
    pub(super) fn new(options: MapOptions) -> Self {
        Self {
            editor: RoadmapEditor::new(options),
            roadmap: None,
        }
    }

    pub(super) fn roadmap(&self) -> Option<&Roadmap> {
        self.roadmap.as_ref()
    }

    /// Makes a change that the next commit takes along.
    pub(super) fn prepare(
        &mut self,
        change: impl FnOnce(&mut RoadmapEditor) -> Result<(), MapError>,
    ) -> Result<(), String> {
        attempt(|| change(&mut self.editor))
    }

    /// Before the first map, the change waits for it.
    pub(super) fn commit(
        &mut self,
        change: impl FnOnce(&mut RoadmapEditor) -> Result<(), MapError>,
    ) -> Result<(), String> {
        self.prepare(change)?;
        if self.roadmap.is_some() {
            self.roadmap = Some(attempt(|| self.editor.commit())?);
        }
        Ok(())
    }

    pub(super) fn commit_map(&mut self, map: Map) -> Result<(), String> {
        self.prepare(|editor| editor.set_map(map))?;
        self.roadmap = Some(attempt(|| self.editor.commit())?);
        Ok(())
    }
}
