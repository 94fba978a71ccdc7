//! Which values of `-p` and `--params-file` are meant for this node. r2r passes on only the
//! sections for `/**` and the exact name.

use std::collections::BTreeMap;

use crate::navigator::options::parameter_file::{self as file, Section, as_rcl_reads};
use crate::navigator::options::{Front, Settings, Value};
use crate::ros::arguments::{self, Argument};
use crate::ros::endpoints::{Endpoints, StartError};

/// A bad value stops the start: planning with the default clearance instead would not be safe.
pub(crate) fn initial_settings(
    endpoints: &Endpoints,
    arguments: &[String],
) -> Result<Settings, StartError> {
    let mut settings = Settings::new(Front::Node);
    let overrides = read(arguments, &endpoints.node.fully_qualified_name()?)?;
    for (name, Given { value, .. }) in overrides {
        match settings.spec(&name) {
            Some(spec) => settings.set(&name, &as_rcl_reads(value, spec.rule))?,
            None => tracing::warn!("Ignoring the unknown parameter '{name}'"),
        }
    }
    settings.validate()?;
    Ok(settings)
}

struct Given {
    value: Value,
    /// The rank of its section's name, by first appearance. `None` for `-p`.
    rank: Option<usize>,
}

/// rcl merges the sections of one name into the first of them, and rclcpp applies the merged ones
/// in order. A `-p` beats what comes before it.
fn read(arguments: &[String], node: &str) -> Result<BTreeMap<String, Given>, String> {
    let (mut patterns, mut found) = (Vec::new(), BTreeMap::<String, Given>::new());
    for argument in arguments::read(arguments) {
        let is_file = matches!(argument, Argument::ParameterFile(_));
        for Section { pattern, values } in sections_of(&argument)? {
            if !selects(&pattern, node) {
                warn_of_near_miss(&pattern, node);
                continue;
            }
            if !patterns.contains(&pattern) {
                patterns.push(pattern.clone());
            }
            let rank = patterns.iter().position(|known| *known == pattern);
            for (name, value) in values {
                match found.get(&name) {
                    Some(earlier) if is_file && earlier.rank > rank => {
                        if earlier.value != value {
                            tracing::warn!(
                                "Ignoring {name} under '{pattern}': as in every ROS 2 node, a \
                                 section that first appeared after that one sets it to {}",
                                earlier.value
                            );
                        }
                    }
                    _ => {
                        let rank = rank.filter(|_| is_file);
                        found.insert(name, Given { value, rank });
                    }
                }
            }
        }
    }
    Ok(found)
}

fn sections_of(argument: &Argument) -> Result<Vec<Section>, String> {
    match *argument {
        Argument::Parameter(rule) => {
            let (target, text) = rule.split_once(":=").unwrap_or((rule, ""));
            let (pattern, name) = target.split_once(':').unwrap_or(("/**", target));
            Ok(vec![Section {
                pattern: pattern.to_owned(),
                values: vec![(name.to_owned(), file::value(text))],
            }])
        }
        Argument::ParameterFile(path) => {
            let text = std::fs::read_to_string(path).map_err(|error| error.to_string());
            let sections = text.and_then(|text| file::sections(&text));
            sections.map_err(|cause| format!("{path}: {cause}"))
        }
        Argument::LogLevel(_) | Argument::Rosout(_) => Ok(Vec::new()),
    }
}

fn parts(name: &str) -> Vec<&str> {
    name.split('/').filter(|part| !part.is_empty()).collect()
}

/// `*` stands for one part of a name and `**` for any number. A bare name is in the root namespace.
fn selects(pattern: &str, node: &str) -> bool {
    fn matches(pattern: &[&str], name: &[&str]) -> bool {
        match (pattern, name) {
            (["**", rest @ ..], _) => (0..=name.len()).any(|skip| matches(rest, &name[skip..])),
            ([part, rest @ ..], [first, others @ ..]) => {
                (*part == "*" || part == first) && matches(rest, others)
            }
            _ => pattern.is_empty() && name.is_empty(),
        }
    }
    matches(&parts(pattern), &parts(node))
}

fn warn_of_near_miss(pattern: &str, node: &str) {
    if let [name] = parts(pattern)[..]
        && parts(node).last() == Some(&name)
    {
        tracing::warn!(
            "Ignoring the parameters for '{pattern}', which names a node in the root namespace; \
             this one is '{node}'. In a file, write '/**/{name}'."
        );
    }
}

#[cfg(test)]
mod tests {
    use super::selects;

    #[test]
    fn sections_select_nodes_by_name_and_wildcard() {
        let node = "/fleet/robot1/planner";
        for pattern in [
            "/**",
            "/**/planner",
            "/*/*/planner",
            "fleet/robot1/planner",
            "/fleet/**",
        ] {
            assert!(selects(pattern, node), "{pattern}");
        }
        for pattern in [
            "planner",
            "/planner",
            "other",
            "/*/planner",
            "/*",
            "/fleet/robot2/planner",
            "robot1/planner",
        ] {
            assert!(!selects(pattern, node), "{pattern}");
        }
        assert!(selects("planner", "/planner"));
    }
}
