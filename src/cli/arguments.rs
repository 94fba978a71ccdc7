//! What can be typed. The doc comments are the `--help` text.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum, ValueHint, value_parser};

use crate::limits::{MAX_COORDINATE, MAX_JOBS};
use crate::map::{text, validate_point};
use crate::render::Format;
use crate::{MapOptions, Point, Query, Search};

const EXAMPLES: &str = "\
Examples:
  cdt-planner plan maps/demo.yaml --start 1.5,2 --goal 10.5,2 --clearance 0.2
  cdt-planner plan maps/demo.yaml --queries maps/demo.queries.csv --picture routes.png
  cdt-planner info maps/demo.yaml

Lengths are metres. Exit code: 0 done, 1 the single query has no path, 2 bad usage or file.";

const PLAN_EXAMPLES: &str = "\
Examples:
  cdt-planner plan maps/demo.yaml --start 1.5,2 --goal 10.5,2 --clearance 0.45 --picture route.svg
  cdt-planner plan maps/demo.yaml --start 1.5,2 --via 1.2,6 --goal 10.5,2 --json
  cdt-planner plan maps/demo.yaml --start 0.3,2 --goal 3.5,2 --escape-distance 0.5 --tolerance 1
  cdt-planner plan maps/demo.yaml --queries maps/demo.queries.csv --jobs 2

Exit code: 0 done, 1 the single query has no path, 2 bad usage or file.";

const INFO_EXAMPLES: &str = "\
Examples:
  cdt-planner info maps/demo.yaml --json
  cdt-planner info maps/demo.yaml --clearance 0.45 --picture closed-gaps.png";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(cdt-planner completions bash)
  cdt-planner completions fish > ~/.config/fish/completions/cdt-planner.fish";

/// Plans shortest paths that keep any clearance, on occupancy grids and polygon maps
#[derive(Parser)]
#[command(name = "cdt-planner", bin_name = "cdt-planner", version, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Plan one path, or one for each row of a CSV file
    #[command(after_help = PLAN_EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
    Plan(PlanArguments),
    /// Show the size of a map's roadmap and the time it takes to build
    #[command(after_help = INFO_EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
    Info(CommonArguments),
    /// Print a script that completes commands and options in your shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct PlanArguments {
    /// Where the path begins
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    #[arg(required_unless_present = "queries")]
    pub(super) start: Option<Point>,
    /// Where the path ends
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    #[arg(required_unless_present = "queries")]
    pub(super) goal: Option<Point>,
    /// A point to pass on the way; repeat it for several, in order
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    pub(super) via: Vec<Point>,
    /// Answer each row (start_x,start_y,goal_x,goal_y and optionally clearance) with a line of JSON
    #[arg(long, value_name = "FILE.csv", conflicts_with_all = ["start", "goal", "via"])]
    pub(super) queries: Option<PathBuf>,
    /// Threads that answer --queries [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MAX_JOBS))]
    pub(super) jobs: Option<u16>,
    #[command(flatten)]
    pub(super) common: CommonArguments,
}

#[derive(Args)]
pub(super) struct CommonArguments {
    /// Print JSON instead of text
    #[arg(long)]
    pub(super) json: bool,
    /// Draw the map, its mesh and the result
    #[arg(long, value_name = "OUT.svg|OUT.png", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(picture_file))]
    pub(super) picture: Option<PathBuf>,
    #[command(flatten)]
    pub(super) path: PathArguments,
    #[command(flatten)]
    pub(super) map: MapArguments,
}

#[derive(Args)]
#[command(next_help_heading = "Path options")]
pub(super) struct PathArguments {
    /// Least distance to any obstacle: the robot's radius plus its margin
    #[arg(long, value_name = "METRES", value_parser = length, default_value_t = 0.25)]
    pub(super) clearance: f64,
    /// Both are safe and complete; fast paths are slightly longer
    #[arg(long, value_enum, ignore_case = true, default_value_t = SearchName::Shortest)]
    search: SearchName,
    /// Distance kept where there is room; narrower gaps are passed in the middle
    #[arg(long, value_name = "METRES", value_parser = length, default_value_t = 0.0)]
    preferred_clearance: f64,
    /// How far a blocked or unreachable goal may move
    #[arg(long, value_name = "METRES", value_parser = length, default_value_t = 0.0)]
    tolerance: f64,
    /// How far a start that is too near an obstacle may travel to regain the clearance
    #[arg(long, value_name = "METRES", value_parser = length, default_value_t = 0.0)]
    escape_distance: f64,
}

#[derive(Clone, Copy, ValueEnum)]
enum SearchName {
    Shortest,
    Fast,
}

impl PathArguments {
    pub(super) fn query(&self, start: Point, goal: Point, clearance: f64) -> Query {
        Query::new(start, goal)
            .clearance(clearance)
            .search(match self.search {
                SearchName::Shortest => Search::Shortest,
                SearchName::Fast => Search::Fast,
            })
            .preferred_clearance(self.preferred_clearance)
            .tolerance(self.tolerance)
            .escape_distance(self.escape_distance)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Map options")]
pub(super) struct MapArguments {
    /// A ROS map or a polygon map (.yaml, .yml), or a walkable area (.wkt)
    #[arg(help_heading = None)]
    pub(super) map: PathBuf,
    /// A ROS map whose occupied cells are forbidden
    #[arg(long, value_name = "MAP")]
    pub(super) keepout: Option<PathBuf>,
    /// Treat unknown cells as free
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, num_args = 0..=1)]
    #[arg(
        require_equals = true,
        default_value_t = false,
        default_missing_value = "true"
    )]
    #[arg(hide_possible_values = true, hide_default_value = true)]
    allow_unknown: bool,
    /// Cells of this value or more are blocked, 1 to 100
    #[arg(long, value_name = "VALUE", value_parser = value_parser!(u8).range(1..=100))]
    #[arg(default_value_t = MapOptions::default().occupied_threshold)]
    occupied_threshold: u8,
    /// Clearance that simplifying outlines may cost; 0 keeps every cell corner
    #[arg(long, value_name = "CELLS", value_parser = simplify)]
    #[arg(default_value_t = MapOptions::default().simplify)]
    simplify: f64,
}

impl MapArguments {
    pub(super) fn options(&self) -> MapOptions {
        MapOptions {
            allow_unknown: self.allow_unknown,
            occupied_threshold: self.occupied_threshold,
            simplify: self.simplify,
        }
    }

    /// For a heading: the file's name without its folder.
    pub(super) fn name(&self) -> String {
        let name = self.map.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }
}

fn point(value: &str) -> Result<Point, String> {
    let numbers: Option<Vec<f64>> = value.split(',').map(text::number).collect();
    let Some(&[x, y]) = numbers.as_deref() else {
        return Err("expected two numbers with a comma between them, such as -1.5,2".to_owned());
    };
    let point = Point::new(x, y);
    validate_point(point).map_err(|error| error.to_string())?;
    Ok(point)
}

fn length(value: &str) -> Result<f64, String> {
    text::number(value)
        .filter(|length| (0.0..=MAX_COORDINATE).contains(length))
        .ok_or_else(|| format!("expected a finite number, 0 or more, up to {MAX_COORDINATE}"))
}

fn simplify(value: &str) -> Result<f64, String> {
    let options = MapOptions {
        simplify: length(value)?,
        ..MapOptions::default()
    };
    options.validate().map_err(|error| error.to_string())?;
    Ok(options.simplify)
}

fn picture_file(path: PathBuf) -> std::io::Result<PathBuf> {
    Format::of(&path).map(|_| path)
}
