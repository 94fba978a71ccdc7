//! Reads `-p` and `--params-file`. rcl has checked them already, but r2r passes on only the
//! sections for `/**` and the exact name, and not in the order given.

use r2r::ParameterValue as Value;
use serde_yaml::Value as Yaml;

/// The values meant for the node of this fully qualified name. Later ones win.
pub(super) fn read(arguments: &[String], node: &str) -> Result<Vec<(String, Value)>, String> {
    let mut found = Vec::new();
    let mut in_ros_arguments = false;
    let mut arguments = arguments.iter();
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--ros-args" => in_ros_arguments = true,
            "--" => in_ros_arguments = false,
            "-p" | "--param" if in_ros_arguments => {
                let Some((target, text)) = arguments.next().and_then(|rule| rule.split_once(":="))
                else {
                    continue;
                };
                let (pattern, name) = target.split_once(':').unwrap_or(("/**", target));
                if selects(pattern, node) {
                    found.push((name.to_owned(), scalar(text)));
                }
            }
            "--params-file" if in_ros_arguments => {
                let Some(path) = arguments.next() else {
                    continue;
                };
                let text =
                    std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
                let file =
                    serde_yaml::from_str(&text).map_err(|error| format!("{path}: {error}"))?;
                collect_sections(&file, "", node, &mut found);
            }
            _ => {}
        }
    }
    Ok(found)
}

fn entries(yaml: &Yaml) -> impl Iterator<Item = (String, &Yaml)> {
    yaml.as_mapping()
        .into_iter()
        .flatten()
        .filter_map(|(key, value)| match key {
            Yaml::String(text) => Some((text.clone(), value)),
            Yaml::Number(number) => Some((number.to_string(), value)),
            _ => None,
        })
}

fn collect_sections(yaml: &Yaml, pattern: &str, node: &str, found: &mut Vec<(String, Value)>) {
    for (key, inner) in entries(yaml) {
        if key != "ros__parameters" {
            collect_sections(inner, &format!("{pattern}/{key}"), node, found);
        } else if selects(pattern, node) {
            collect_values(inner, "", found);
        }
    }
}

fn collect_values(yaml: &Yaml, prefix: &str, found: &mut Vec<(String, Value)>) {
    for (key, inner) in entries(yaml) {
        if inner.is_mapping() {
            collect_values(inner, &format!("{prefix}{key}."), found);
        } else {
            found.push((format!("{prefix}{key}"), value(inner)));
        }
    }
}

/// `*` stands for one part of a name and `**` for any number. A bare name holds in any namespace.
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
    fn parts(name: &str) -> Vec<&str> {
        name.split('/').filter(|part| !part.is_empty()).collect()
    }
    let bare = pattern.strip_prefix('/').unwrap_or(pattern);
    matches(&parts(pattern), &parts(node)) || node.rsplit('/').next() == Some(bare)
}

pub(super) fn scalar(text: &str) -> Value {
    serde_yaml::from_str(text).map_or_else(|_| Value::String(text.to_owned()), |yaml| value(&yaml))
}

fn value(yaml: &Yaml) -> Value {
    match yaml {
        Yaml::Bool(flag) => Value::Bool(*flag),
        Yaml::Number(number) => number.as_i64().map_or_else(
            || Value::Double(number.as_f64().unwrap_or(f64::NAN)),
            Value::Integer,
        ),
        // rcl reads YAML 1.1, where these are booleans too.
        Yaml::String(text) => match text.to_ascii_lowercase().as_str() {
            "yes" | "on" => Value::Bool(true),
            "no" | "off" => Value::Bool(false),
            _ => Value::String(text.clone()),
        },
        Yaml::Null => Value::String(String::new()),
        Yaml::Tagged(tagged) => value(&tagged.value),
        // No parameter is a list, so its content does not matter.
        Yaml::Sequence(_) | Yaml::Mapping(_) => Value::StringArray(Vec::new()),
    }
}

#[cfg(test)]
mod tests {
    use super::selects;

    #[test]
    fn sections_select_nodes_by_name_and_wildcard() {
        let node = "/fleet/robot1/planner";
        for pattern in [
            "//**",
            "/planner",
            "//**/planner",
            "//*/*/planner",
            "/fleet/robot1/planner",
            "//fleet/**",
        ] {
            assert!(selects(pattern, node), "{pattern}");
        }
        for pattern in [
            "//planner",
            "/other",
            "//*/planner",
            "//*",
            "//fleet/robot2/planner",
            "/robot1/planner",
        ] {
            assert!(!selects(pattern, node), "{pattern}");
        }
    }
}
