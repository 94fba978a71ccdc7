//! What can be typed. The doc comments are the `--help` text.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint, value_parser};

use super::flags::{Flags, hide_path_option};
use super::position::{Typed, end, point};
use crate::limits::{MAX_COORDINATE, MAX_JOBS, MIN_RESOLUTION};
use crate::map::text;
use crate::render::Format;

const EXAMPLES: &str = "\
Examples:
  cdt-planner plan maps/demo.yaml --start 1.5,2 --goal 10.5,2 --clearance 0.2
  cdt-planner plan maps/demo.yaml --queries maps/demo.queries.csv --picture routes.png
  cdt-planner info maps/demo.yaml --clearance 0.45
  cdt-planner convert maps/demo.yaml demo.geojson

Lengths are metres. Exit code: 0 done, 1 the single query has no path, 2 bad usage or file.";

const PLAN_EXAMPLES: &str = "\
Examples:
  cdt-planner plan maps/demo.yaml --start 1.5,2 --goal 10.5,2 --clearance 0.45 --picture route.svg
  cdt-planner plan maps/demo.yaml --start 1.5,2 --via 1.2,6 --goal 10.5,2 --json
  cdt-planner plan maps/demo.yaml --start 0.3,2 --goal 3.5,2 --escape-distance 0.5 --tolerance 1
  cdt-planner plan maps/demo.yaml --queries maps/demo.queries.csv --jobs 2

Exit code: 0 done, 1 the single query has no path, 2 bad usage or file.";

const COVER_EXAMPLES: &str = "\
Examples:
  cdt-planner cover maps/demo.yaml --start 1.5,2 --clearance 0.2 --tool-width 0.4 --picture cover.png

Exit code: 0 done, 1 there is no path, 2 bad usage or file.";

const INFO_EXAMPLES: &str = "\
Examples:
  cdt-planner info maps/demo.yaml --json
  cdt-planner info maps/demo.yaml --clearance 0.45 --picture closed-gaps.png";

const CONVERT_EXAMPLES: &str = "\
Examples:
  cdt-planner convert maps/demo.yaml demo.geojson
  cdt-planner convert maps/demo.yaml coarse.yaml --resolution 0.1";

const MATRIX_EXAMPLES: &str = "\
Examples:
  cdt-planner matrix maps/demo.yaml --points maps/demo.points.csv --clearance 0.2";

const GRAPH_EXAMPLES: &str = "\
Examples:
  cdt-planner graph maps/demo.yaml graph.geojson --points maps/demo.points.csv --picture graph.png";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(cdt-planner completions bash)
  cdt-planner completions fish > ~/.config/fish/completions/cdt-planner.fish";

/// Plans shortest paths that keep any clearance, on occupancy grids, polygon maps and Gazebo worlds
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
    /// Plan one path that passes a tool over all the floor that the robot can reach
    #[command(after_help = COVER_EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
    Cover(CoverArguments),
    /// Print the length of the path between each two of many points
    #[command(after_help = MATRIX_EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
    Matrix(MatrixArguments),
    /// Write a graph for Nav2's route server
    #[command(after_help = GRAPH_EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
    Graph(GraphArguments),
    /// Describe a map: its size, a free point, and the gaps that are too narrow for the clearance
    #[command(after_help = INFO_EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
    Info(CommonArguments),
    /// Write a map's obstacles as WKT, GeoJSON, a polygon map or a ROS map
    #[command(after_help = CONVERT_EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
    #[command(mut_args = hide_path_option)]
    Convert(ConvertArguments),
    /// Print a script that completes commands and options in your shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct PlanArguments {
    /// Where the path begins; a vehicle keeps the yaw, in radians. With --datum also 52.5002N,5.5005E
    #[arg(long, value_name = "X,Y[,YAW]", value_parser = end, allow_hyphen_values = true)]
    #[arg(required_unless_present = "queries")]
    pub(super) start: Option<Typed>,
    /// Where the path ends
    #[arg(long, value_name = "X,Y[,YAW]", value_parser = end, allow_hyphen_values = true)]
    #[arg(required_unless_present = "queries")]
    pub(super) goal: Option<Typed>,
    /// A point to pass on the way; repeat it for several, in order
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    pub(super) via: Vec<Typed>,
    /// Answer each row with a line of JSON; - is stdin. The columns are start_x, start_y, goal_x,
    /// goal_y and optionally clearance, start_yaw, goal_yaw, id
    #[arg(long, value_name = "FILE.csv|-", conflicts_with_all = ["start", "goal", "via"])]
    pub(super) queries: Option<PathBuf>,
    /// Threads that answer --queries [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MAX_JOBS))]
    pub(super) jobs: Option<u16>,
    /// Leave the points, poses, motions and speeds out of JSON answers
    #[arg(long)]
    pub(super) no_points: bool,
    #[command(flatten)]
    pub(super) common: CommonArguments,
}

#[derive(Args)]
pub(super) struct CoverArguments {
    /// Where the path begins; a vehicle keeps the yaw, in radians
    #[arg(long, value_name = "X,Y[,YAW]", value_parser = end, allow_hyphen_values = true)]
    pub(super) start: Typed,
    /// The width of the tool, which is centred on the robot's origin
    #[arg(long, value_name = "METRES", value_parser = number)]
    pub(super) tool_width: f64,
    /// The share of that width by which neighbouring passes overlap
    #[arg(long, value_name = "SHARE", value_parser = number, default_value = "0.05")]
    pub(super) overlap: f64,
    /// The direction of all strips [default: the best for each part of the floor]
    #[arg(long, value_name = "RADIANS", value_parser = number)]
    pub(super) angle: Option<f64>,
    /// Work only in these polygons: WKT, GeoJSON or a polygon map
    #[arg(long, value_name = "FILE")]
    pub(super) area: Option<PathBuf>,
    /// A track that is already covered, with the columns x and y; repeat it for several
    #[arg(long, value_name = "TRACK.csv")]
    pub(super) done: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) common: CommonArguments,
}

#[derive(Args)]
pub(super) struct MatrixArguments {
    /// The columns are x, y and optionally name, yaw; - is stdin
    #[arg(long, value_name = "FILE.csv|-")]
    pub(super) points: PathBuf,
    /// Print JSON instead of CSV
    #[arg(long)]
    pub(super) json: bool,
    /// Threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MAX_JOBS))]
    pub(super) jobs: Option<u16>,
    #[command(flatten)]
    pub(super) input: InputArguments,
}

#[derive(Args)]
pub(super) struct GraphArguments {
    /// Points that must be nodes. The columns are x, y and optionally name; - is stdin
    #[arg(long, value_name = "FILE.csv|-")]
    pub(super) points: Option<PathBuf>,
    /// The TF frame of the map
    #[arg(long, value_name = "NAME", default_value = "map")]
    pub(super) frame: String,
    #[command(flatten)]
    pub(super) common: CommonArguments,
    /// The GeoJSON file to write
    #[arg(help_heading = None)]
    pub(super) out: PathBuf,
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
    pub(super) input: InputArguments,
}

#[derive(Args)]
pub(super) struct ConvertArguments {
    /// Write a ROS map with cells of this size: OUT.yaml, and OUT.pgm beside it
    #[arg(long, value_name = "METRES", value_parser = resolution)]
    pub(super) resolution: Option<f64>,
    #[command(flatten)]
    pub(super) input: InputArguments,
    /// Its ending picks the format: .wkt, .geojson or .json, .yaml or .yml
    #[arg(help_heading = None)]
    pub(super) out: PathBuf,
}

#[derive(Args)]
pub(super) struct InputArguments {
    /// A ROS map or polygon map (.yaml), WKT (.wkt), GeoJSON (.geojson) or a Gazebo world (.sdf)
    pub(super) map: PathBuf,
    #[command(flatten)]
    pub(super) flags: Flags,
    /// A ROS map whose occupied cells are forbidden
    #[arg(long, value_name = "MAP", help_heading = "Map options")]
    pub(super) keepout: Option<PathBuf>,
}

fn number(value: &str) -> Result<f64, &'static str> {
    text::number(value).ok_or("expected a number")
}

fn resolution(value: &str) -> Result<f64, String> {
    text::number(value)
        .filter(|metres| (MIN_RESOLUTION..=MAX_COORDINATE).contains(metres))
        .ok_or_else(|| format!("expected the side of a cell, at least {MIN_RESOLUTION} m"))
}

fn picture_file(path: PathBuf) -> std::io::Result<PathBuf> {
    Format::of(&path).map(|_| path)
}
