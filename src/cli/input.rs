//! From the files that a run names to its roadmap.

use std::time::{Duration, Instant};

use super::arguments::MapArguments;
use super::failure::Failure;
use super::progress::Progress;
use crate::map::{self, Files, LoadOptions, Map, MapError};
use crate::roadmap::{Roadmap, RoadmapEditor};

/// The roadmap, and the time that reading its files took.
pub(super) fn build(
    arguments: &MapArguments,
    progress: &Progress,
) -> Result<(Roadmap, Duration), Failure> {
    progress.stage("Reading the map");
    let started = Instant::now();
    let (options, files) = (LoadOptions::default(), &mut Files::default());
    let map = map::load(&arguments.map, &options, files)?;
    let mask = arguments
        .keepout
        .as_ref()
        .map(|path| match map::load(path, &options, files)? {
            Map::Grid(grid) => Ok(grid),
            Map::Polygons(_) => {
                Err(MapError::new("a keepout mask is a ROS map, with an image")
                    .within(path.display()))
            }
        });
    let mask = mask.transpose()?;
    let load_time = started.elapsed();

    progress.stage("Building the roadmap");
    let mut editor = RoadmapEditor::new(arguments.options());
    let roadmap = (editor.set_map(map))
        .and_then(|()| editor.set_keepout(mask))
        .and_then(|()| editor.commit())
        .map_err(|error| error.within(arguments.map.display()))?;
    Ok((roadmap, load_time))
}
