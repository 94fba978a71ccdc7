//! Picks the format and writes the files.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use super::raster::{Rim, rasterise};
use super::{areas, obstacles};
use crate::cli::arguments::ConvertArguments;
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::output::Destination;
use crate::cli::progress::Progress;
use crate::map::MapError;
use crate::map::formats::{Format, write};

pub(in crate::cli) fn run(
    arguments: &ConvertArguments,
    progress: &Progress,
) -> Result<ExitCode, Failure> {
    let format = format_of(&arguments.out, arguments.resolution.is_some())?;
    let mut files = arguments.input.flags.files();
    let input = Input::read(&arguments.input, &mut files, progress)?;
    let out = Destination::new("map", &arguments.out, &files)?;
    if let Some(resolution) = arguments.resolution {
        let image = Destination::new("image", &arguments.out.with_extension("pgm"), &files)?;
        let is_world = Format::of(&arguments.input.map)? == Format::World;
        write_ros_map(input, is_world, resolution, [out, image], progress)?;
        return Ok(ExitCode::SUCCESS);
    }

    let options = input.options;
    let roadmap = input.build(progress)?;
    progress.stage("Writing");
    if roadmap.free_triangles().next().is_none() {
        return Err(out.failure(io::Error::other("there is no free space to outline")));
    }
    let text = match format {
        Format::Wkt => write::wkt(&areas::without_thin_obstacles(&roadmap, &options)?),
        Format::GeoJson => {
            let datum = arguments.input.flags.options.world.load.projection();
            write::geojson(&areas::without_thin_obstacles(&roadmap, &options)?, datum)?
        }
        _ => {
            let (boundary, obstacles) = obstacles::boundary_and_obstacles(&roadmap);
            write::polygon_yaml(&boundary, &obstacles)
        }
    };
    out.write(text.as_bytes()).map(|()| ExitCode::SUCCESS)
}

fn format_of(out: &Path, has_resolution: bool) -> Result<Format, MapError> {
    let extension = out.extension().unwrap_or_default().to_ascii_lowercase();
    let fault = match (extension.to_str().unwrap_or_default(), has_resolution) {
        ("yaml" | "yml", _) | ("wkt" | "geojson" | "json", false) => return Format::of(out),
        (_, true) => {
            "--resolution writes a ROS map, whose name ends in .yaml; its image goes beside it"
        }
        (_, false) => "the output's name ends in .wkt, .geojson, .json, .yaml or .yml",
    };
    Err(MapError::new(fault).within(out.display()))
}

fn write_ros_map(
    mut input: Input,
    is_world: bool,
    resolution: f64,
    [yaml, image]: [Destination; 2],
    progress: &Progress,
) -> Result<(), Failure> {
    // Simplified outlines stand in free cells, which would all be lost.
    input.options.simplify = 0.0;
    let (source, threshold) = (input.grid().cloned(), input.options.occupied_threshold);
    let roadmap = input.build(progress)?;
    progress.stage("Writing");
    let rim = match &source {
        Some(grid) => Rim::Cells { grid, threshold },
        None if is_world => Rim::Open,
        None => Rim::Wall,
    };
    let grid = rasterise(&roadmap, resolution, rim)
        .map_err(|error| error.within(format_args!("--resolution {resolution}")))?;
    let name = image.file().file_name().and_then(|name| name.to_str());
    let name = name.ok_or_else(|| image.failure(io::Error::other("its name is not UTF-8")))?;
    let keys = write::ros_yaml(&grid, name);
    image.write(&write::pgm(grid))?;
    yaml.write(keys.as_bytes())
}
