//! `--params-file`: the options in the node's parameter file.

use std::path::Path;

use crate::map::{Files, text};
use crate::navigator::options::parameter_file::{self, Section, as_rcl_reads};
use crate::navigator::options::{Front, Options, Settings, expand_home};

const NODE_NAME: &str = "cdt_planner";
const MAX_SECTIONS: usize = 1_000;

/// What a parameter file sets, on top of the strict defaults.
#[derive(Default)]
pub(super) struct Parameters {
    pub(super) options: Options,
    /// The names that the file gives values to.
    pub(super) names: Vec<String>,
}

/// An error does not name the file.
pub(super) fn read(
    path: &Path,
    profile: Option<&str>,
    files: &mut Files,
) -> Result<Parameters, String> {
    let text = files.text(path).map_err(|error| error.to_string())?;
    let (mut settings, mut names) = (Settings::new(Front::Node), Vec::new());
    let sections = planner_sections(parameter_file::sections(&text)?)?;
    for (name, value) in sections.into_iter().flat_map(|section| section.values) {
        match settings.spec(&name) {
            Some(spec) => settings.set(&name, &as_rcl_reads(value, spec.rule))?,
            None => tracing::warn!(
                "{}: ignoring the unknown parameter {}",
                path.display(),
                text::quoted(&name)
            ),
        }
        names.push(name);
    }
    let mut options = match profile {
        None => Options::clone(&settings),
        Some(name) => (settings.profile(name))
            .ok_or_else(|| format!("there is no profile {}", text::quoted(name)))?,
    };
    let zones = expand_home(Path::new(&options.zones.file));
    options.zones.file = zones.to_string_lossy().into_owned();
    Ok(Parameters { options, names })
}

/// The sections for every node and for the planner, in the order in which ROS 2 applies them. In a
/// file that names one node only, that node is the planner.
fn planner_sections(mut sections: Vec<Section>) -> Result<Vec<Section>, String> {
    if sections.len() > MAX_SECTIONS {
        return Err(format!("it is over the limit of {MAX_SECTIONS} sections"));
    }
    let mut patterns: Vec<String> = Vec::new();
    for section in &sections {
        if !patterns.contains(&section.pattern) {
            patterns.push(section.pattern.clone());
        }
    }
    let node_of = |pattern: &str| pattern.rsplit('/').next().unwrap_or_default().to_owned();
    let is_wildcard = |pattern: &str| node_of(pattern).starts_with('*');
    if patterns.iter().filter(|name| !is_wildcard(name)).count() > 1 {
        patterns.retain(|pattern| is_wildcard(pattern) || node_of(pattern) == NODE_NAME);
    }
    if patterns.is_empty() {
        return Err(format!(
            "it has no `ros__parameters` under `/**` or `{NODE_NAME}`"
        ));
    }
    let namespace = |pattern: &String| {
        let (namespace, _) = pattern.trim_start_matches('/').rsplit_once('/')?;
        (!namespace.contains('*')).then(|| namespace.to_owned())
    };
    let mut namespaces: Vec<String> = patterns.iter().filter_map(namespace).collect();
    namespaces.dedup();
    if let [one, other, ..] = &namespaces[..] {
        return Err(format!(
            "it has parameters for several robots, such as {} and {}; keep those of one",
            text::quoted(one),
            text::quoted(other)
        ));
    }
    let rank = |section: &Section| patterns.iter().position(|known| *known == section.pattern);
    sections.retain(|section| rank(section).is_some());
    sections.sort_by_key(rank);
    Ok(sections)
}
