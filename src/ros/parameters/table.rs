//! Every parameter: its default, its range and what it means.

use std::collections::BTreeMap;
use std::time::Duration;

use r2r::ParameterValue as Value;

use crate::limits::{MAX_PROFILES, MAX_SIMPLIFY};
use crate::ros::convert;
use crate::{MapOptions, Search};

const MAX_LENGTH: f64 = 1e6;
const LENGTH: Rule = Rule::Real {
    min: 0.0,
    max: MAX_LENGTH,
};

/// The values that a parameter takes.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    Flag,
    Integer { min: i64, max: i64 },
    Real { min: f64, max: f64 },
    Search,
    Frame,
    File,
}

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    name: &'static str,
    /// As YAML.
    default: &'static str,
    pub(super) rule: Rule,
    pub(super) description: &'static str,
}

const fn parameter(
    name: &'static str,
    default: &'static str,
    rule: Rule,
    description: &'static str,
) -> Parameter {
    Parameter {
        name,
        default,
        rule,
        description,
    }
}

#[rustfmt::skip]
const PARAMETERS: &[Parameter] = &[
    parameter("clearance", "0.25", LENGTH,
        "Least distance from the path to any obstacle, in metres: the robot's radius plus a margin"),
    parameter("search", "shortest", Rule::Search,
        "shortest gives the optimum; fast is as safe and as complete, and slightly longer"),
    parameter("preferred_clearance", "0", LENGTH,
        "Distance kept wherever the route has room, in metres; narrower gaps are passed in the middle"),
    parameter("tolerance", "0", LENGTH,
        "A blocked or unreachable goal moves to the nearest reachable point within this many metres"),
    parameter("escape_distance", "0", LENGTH,
        "A start too near an obstacle may travel this many metres to regain the clearance"),
    parameter("route_switch_gain", "0", Rule::Real { min: 0.0, max: 1.0 },
        "A repeated request keeps its way round the obstacles unless another is shorter by this fraction"),
    parameter("max_planning_time", "2", Rule::Real { min: 1e-6, max: 3600.0 },
        "Seconds after which a search ends with TIMEOUT"),
    parameter("pose_spacing", "0.05", Rule::Real { min: 0.001, max: MAX_LENGTH },
        "Largest distance between a path's poses, in metres"),
    parameter("use_final_approach_orientation", "false", Rule::Flag,
        "The last pose is headed along the path instead of as the goal"),
    parameter("map_file", "''", Rule::File,
        "A ROS map, polygon YAML or WKT file to load; a map topic replaces it"),
    parameter("allow_unknown", "false", Rule::Flag,
        "Unknown cells are free"),
    parameter("occupied_threshold", "65", Rule::Integer { min: 1, max: 100 },
        "Cells of this value or more are blocked; use 100 for a Nav2 costmap"),
    parameter("simplify", "0.5", Rule::Real { min: 0.0, max: MAX_SIMPLIFY },
        "Clearance, in cells, that simplifying a grid's outlines may cost; 0 keeps every cell corner"),
    parameter("global_frame", "map", Rule::Frame,
        "The frame of map_file, and of a map message that names none"),
    parameter("robot_base_frame", "base_link", Rule::Frame,
        "The frame whose origin is the robot's position"),
    parameter("transform_tolerance", "0.5", Rule::Real { min: 0.0, max: 3600.0 },
        "Seconds that a transform may be out of date, and that a request waits for one"),
    parameter("use_sim_time", "false", Rule::Flag,
        "Take the time from /clock"),
];

const PROFILE: Parameter = parameter(
    "profiles.NAME.clearance",
    "0",
    LENGTH,
    "The clearance for requests whose profile or planner_id is NAME, in metres",
);

fn profile_of(name: &str) -> Option<&str> {
    let profile = name.strip_prefix("profiles.")?.strip_suffix(".clearance")?;
    (!profile.is_empty()).then_some(profile)
}

pub(super) fn find(name: &str) -> Option<Parameter> {
    let listed = PARAMETERS
        .iter()
        .find(|parameter| parameter.name == name)
        .copied();
    listed.or(profile_of(name).map(|_| PROFILE))
}

pub(crate) fn search_named(name: &str) -> Option<Search> {
    match name {
        "shortest" => Some(Search::Shortest),
        "fast" => Some(Search::Fast),
        _ => None,
    }
}

impl Rule {
    /// Completes "must be".
    pub(super) fn constraint(self) -> String {
        match self {
            Self::Flag => "true or false".into(),
            Self::Integer { min, max } => format!("an integer from {min} to {max}"),
            Self::Real { min, max } => format!("a number from {min} to {max}"),
            Self::Search => "shortest or fast".into(),
            Self::Frame => "the name of a frame".into(),
            Self::File => "the path of a readable map, or empty".into(),
        }
    }

    /// The value in this rule's own type, if it is allowed.
    fn admit(self, value: &Value) -> Option<Value> {
        let allowed = match (self, value) {
            (Self::Real { .. }, &Value::Integer(integer)) => {
                return self.admit(&Value::Double(integer as f64));
            }
            (Self::Real { min, max }, Value::Double(real)) => (min..=max).contains(real),
            (Self::Integer { min, max }, Value::Integer(integer)) => (min..=max).contains(integer),
            (Self::Flag, Value::Bool(_)) => true,
            (_, Value::String(text)) if text.contains('\0') => false,
            (Self::File, Value::String(_)) => true,
            (Self::Search, Value::String(name)) => search_named(name).is_some(),
            (Self::Frame, Value::String(name)) => !convert::frame(name).is_empty(),
            _ => false,
        };
        allowed.then(|| value.clone())
    }
}

pub(super) fn show(value: &Value) -> String {
    match value {
        Value::Bool(flag) => flag.to_string(),
        Value::Integer(integer) => integer.to_string(),
        Value::Double(real) => format!("{real:?}"),
        Value::String(text) => format!("'{text}'"),
        Value::NotSet => "unset".into(),
        _ => "a list".into(),
    }
}

/// Parameters by name. Each is present and within its range.
#[derive(Clone, PartialEq)]
pub(super) struct Values(BTreeMap<String, Value>);

impl Default for Values {
    fn default() -> Self {
        let default = |parameter: &Parameter| {
            let value = parameter
                .rule
                .admit(&super::overrides::scalar(parameter.default));
            (
                parameter.name.to_owned(),
                value.expect("a default is within its range"),
            )
        };
        Self(PARAMETERS.iter().map(default).collect())
    }
}

impl Values {
    pub(super) fn all(&self) -> &BTreeMap<String, Value> {
        &self.0
    }

    /// Setting a profile's clearance creates the profile, and unsetting it removes it.
    pub(super) fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let rule = find(name)
            .ok_or_else(|| format!("there is no parameter '{name}'"))?
            .rule;
        if *value == Value::NotSet && profile_of(name).is_some() {
            self.0.remove(name);
            return Ok(());
        }
        let refusal = || format!("{name} must be {}, not {}", rule.constraint(), show(value));
        let value = rule.admit(value).ok_or_else(refusal)?;
        if !self.0.contains_key(name) && self.0.len() >= PARAMETERS.len() + MAX_PROFILES {
            return Err(format!("the limit of {MAX_PROFILES} profiles is reached"));
        }
        self.0.insert(name.to_owned(), value);
        Ok(())
    }

    fn get<T>(&self, name: &str) -> T
    where
        Value: TryInto<T, Error: std::fmt::Debug>,
    {
        self.0[name]
            .clone()
            .try_into()
            .expect("a value has its parameter's type")
    }
}

/// The parameters at one moment, in the types that the node works with.
pub(crate) struct Settings {
    pub(crate) clearance: f64,
    pub(crate) search: Search,
    pub(crate) preferred_clearance: f64,
    pub(crate) tolerance: f64,
    pub(crate) escape_distance: f64,
    pub(crate) route_switch_gain: f64,
    pub(crate) max_planning_time: Duration,
    pub(crate) pose_spacing: f64,
    pub(crate) use_final_approach_orientation: bool,
    pub(crate) map_file: String,
    pub(crate) map_options: MapOptions,
    pub(crate) global_frame: String,
    pub(crate) robot_base_frame: String,
    pub(crate) transform_tolerance: Duration,
    pub(crate) use_sim_time: bool,
    /// Clearances by the profile's name.
    pub(crate) profiles: BTreeMap<String, f64>,
    pub(super) values: Values,
}

impl From<Values> for Settings {
    fn from(values: Values) -> Self {
        let seconds = |name| Duration::from_secs_f64(values.get(name));
        let frame = |name| convert::frame(&values.get::<String>(name)).to_owned();
        let profile = |name: &String| Some((profile_of(name)?.to_owned(), values.get(name)));
        Self {
            clearance: values.get("clearance"),
            search: search_named(&values.get::<String>("search")).unwrap_or_default(),
            preferred_clearance: values.get("preferred_clearance"),
            tolerance: values.get("tolerance"),
            escape_distance: values.get("escape_distance"),
            route_switch_gain: values.get("route_switch_gain"),
            max_planning_time: seconds("max_planning_time"),
            pose_spacing: values.get("pose_spacing"),
            use_final_approach_orientation: values.get("use_final_approach_orientation"),
            map_file: values.get("map_file"),
            map_options: MapOptions {
                allow_unknown: values.get("allow_unknown"),
                occupied_threshold: values.get::<i64>("occupied_threshold") as u8,
                simplify: values.get("simplify"),
            },
            global_frame: frame("global_frame"),
            robot_base_frame: frame("robot_base_frame"),
            transform_tolerance: seconds("transform_tolerance"),
            use_sim_time: values.get("use_sim_time"),
            profiles: values.0.keys().filter_map(profile).collect(),
            values,
        }
    }
}
