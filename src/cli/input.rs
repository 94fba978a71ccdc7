//! From the files that a run names to its roadmap.

use std::path::Path;
use std::time::{Duration, Instant};

use super::arguments::InputArguments;
use super::failure::Failure;
use super::progress::Progress;
use crate::map::zones::Zones;
use crate::map::{self, Files, Grid, Map, MapOptions, formats};
use crate::roadmap::{Roadmap, RoadmapEditor};

/// The map, and all that is laid over it.
pub(super) struct Input<'a> {
    file: &'a Path,
    map: Map,
    pub(super) mask: Option<Grid>,
    zones: Zones,
    pub(super) options: MapOptions,
    pub(super) load_time: Duration,
}

impl<'a> Input<'a> {
    pub(super) fn read(
        arguments: &'a InputArguments,
        files: &mut Files,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        progress.stage("Reading the map");
        let (started, options) = (Instant::now(), &arguments.flags.options);
        let map = map::load(&arguments.map, &options.world.load, files)?;
        let mask = (arguments.keepout.as_ref())
            .map(|file| map::load_mask(file, &options.map, files))
            .transpose()?;
        let zones = match options.zones.file.as_str() {
            "" => Zones::default(),
            file => formats::zones::load(Path::new(file), &options.world.load, files)?,
        };
        Ok(Self {
            zones,
            file: &arguments.map,
            map,
            mask,
            options: options.map,
            load_time: started.elapsed(),
        })
    }

    pub(super) fn grid(&self) -> Option<&Grid> {
        match &self.map {
            Map::Grid(grid) => Some(grid),
            Map::Polygons(_) => None,
        }
    }

    pub(super) fn build(self, progress: &Progress) -> Result<Roadmap, Failure> {
        progress.stage("Building the roadmap");
        let cause_if_full = self.cause_if_full();
        let mut editor = RoadmapEditor::new(self.options);
        let roadmap = (editor.set_map(self.map))
            .and_then(|()| editor.set_keepout(self.mask))
            .and_then(|()| editor.set_zones(self.zones))
            .and_then(|()| editor.commit())
            .map_err(|error| error.within(self.file.display()))?;
        if roadmap.free_triangles().next().is_none() {
            tracing::warn!("{}: the map has {cause_if_full}", self.file.display());
        }
        Ok(roadmap)
    }

    /// Asked before the roadmap takes the map.
    fn cause_if_full(&self) -> &'static str {
        let Some(Grid { cells, .. }) = self.grid() else {
            return "no free space: it has no area, or obstacles and keepouts cover it";
        };
        let is_free = |&cell: &i8| (0..self.options.occupied_threshold as i8).contains(&cell);
        if cells.iter().any(is_free) {
            "no free cell outside the keepouts"
        } else if cells.iter().all(|&cell| cell >= 0) {
            "no free cell: all are occupied; check its keys negate, mode and occupied_thresh"
        } else if self.options.allow_unknown {
            "no free or unknown cell outside the keepouts"
        } else {
            "no free cell; allow_unknown would open its unknown ones"
        }
    }
}
