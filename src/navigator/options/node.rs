//! The options of a program that gathers its own map, frames and time.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::spec::{Declared, Front, Scope};

#[derive(Clone, Debug, Default)]
pub struct NodeOptions {
    pub map_file: String,
    /// Zero for no limit.
    pub max_map_age: Duration,
    pub global_frame: String,
    pub robot_base_frame: String,
    pub transform_tolerance: Duration,
    pub use_sim_time: bool,
    pub tool_width: f64,
    pub tool_overlap: f64,
    pub max_coverage_time: Duration,
}

const NODE: &[Front] = &[Front::Node];
const FRAME: &str = "the name of a frame";

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<NodeOptions>] = &[
    Declared::text("map_file", "", "the path of a readable map, or empty", |node: &mut NodeOptions, path| {
        node.map_file = path.to_owned();
        Ok(())
    })
        .means("A map file to load; a map topic replaces it")
        .scope(Scope::File).only(NODE),
    Declared::real("max_map_age", "0", 0.0..=1e6, |node: &mut NodeOptions, seconds| node.max_map_age = Duration::from_secs_f64(seconds))
        .means("Seconds without a map or a patch after which requests get NO_MAP; 0 is off, and a file never ages")
        .scope(Scope::Front).only(NODE),
    Declared::text("global_frame", "map", FRAME, |node: &mut NodeOptions, name| store_frame(&mut node.global_frame, name))
        .means("The frame of map_file, and of a map message that names none")
        .scope(Scope::Map).only(NODE),
    Declared::text("robot_base_frame", "base_link", FRAME, |node: &mut NodeOptions, name| store_frame(&mut node.robot_base_frame, name))
        .means("The frame whose origin is the robot's position")
        .scope(Scope::Front).only(NODE),
    Declared::real("transform_tolerance", "0.5", 0.0..=3600.0, |node: &mut NodeOptions, seconds| node.transform_tolerance = Duration::from_secs_f64(seconds))
        .means("Seconds that a transform may be out of date, and that a request or a layer waits for one")
        .scope(Scope::Front).only(NODE),
    Declared::real("tool_width", "0", 0.0..=1000.0, |node: &mut NodeOptions, metres| node.tool_width = metres)
        .means("The width of the tool for coverage; with 0, a request must give it")
        .only(NODE),
    Declared::real("tool_overlap", "0.05", 0.0..=0.9, |node: &mut NodeOptions, share| node.tool_overlap = share)
        .means("The share of the tool's width by which neighbouring passes overlap")
        .only(NODE),
    Declared::real("max_coverage_time", "60", 1e-6..=3600.0, |node: &mut NodeOptions, seconds| node.max_coverage_time = Duration::from_secs_f64(seconds))
        .means("Seconds after which a request for coverage ends with TIMEOUT")
        .only(NODE),
    Declared::flag("use_sim_time", "false", |node: &mut NodeOptions, on| node.use_sim_time = on)
        .means("Take the time from /clock")
        .scope(Scope::Front).only(NODE),
];

/// ROS 1 wrote frames with a leading slash, and bridges still do.
pub fn frame_name(name: &str) -> &str {
    name.strip_prefix('/').unwrap_or(name)
}

/// No shell sees a parameter, so a leading `~` is still there.
pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}

fn store_frame(frame: &mut String, name: &str) -> Result<(), String> {
    frame_name(name).clone_into(frame);
    if frame.is_empty() {
        return Err(String::new());
    }
    Ok(())
}
