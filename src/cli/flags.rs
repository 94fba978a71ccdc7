//! The table of options as flags.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser, ValueParser};
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, ValueHint, value_parser};

use super::params_file::{self, Parameters};
use super::spelling::with_flags;
use crate::geometry::Point;
use crate::limits::MAX_COORDINATE;
use crate::map::Files;
use crate::map::formats::query_file::Trip;
use crate::navigator::options::{Front, Options, Rule, Scope, Spec, Value, specs};
use crate::planning::Query;

const PATH_OPTIONS: &str = "Path options";
/// Has no default here: a robot cannot wait for an answer, but someone at a terminal can.
const TIME_LIMIT: &str = "max_planning_time";
const PARAMS_FILE: &str = "params-file";
const PROFILE: &str = "profile";

pub(super) struct Flags {
    pub(super) options: Options,
    time_limit: Option<Duration>,
    /// Knows of the parameter file, so that no output replaces it.
    files: Files,
}

impl Flags {
    pub(super) fn query(&self, trip: &Trip) -> Query {
        let query = (self.options.query(trip.start.point, trip.goal.point))
            .start_yaw(trip.start.yaw)
            .goal_yaw(trip.goal.yaw)
            .clearance(trip.clearance.unwrap_or(self.options.clearance()));
        match self.time_limit {
            Some(limit) => query.time_limit(limit),
            None => query,
        }
    }

    /// The record of input files with which a command begins.
    pub(super) fn files(&self) -> Files {
        self.files.clone()
    }

    /// A query whose points mean nothing.
    pub(super) fn pattern(&self) -> Query {
        self.options.query(Point::origin(), Point::origin())
    }
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        let file = (Arg::new(PARAMS_FILE).long(PARAMS_FILE).value_name("FILE"))
            .value_parser(value_parser!(PathBuf))
            .help("Take the options from the node's parameter file; flags beat it");
        let profile = (Arg::new(PROFILE).long(PROFILE).value_name("NAME"))
            .requires(PARAMS_FILE)
            .help("Use this profile of the parameter file");
        (command.args([file, profile])).args(specs(Front::CommandLine).map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let refusal =
            |cause: String| clap::Error::raw(ErrorKind::ValueValidation, with_flags(&cause));
        let is_typed = |name| matches.value_source(name) == Some(ValueSource::CommandLine);
        let mut files = Files::default();
        let profile = matches.get_one::<String>(PROFILE).map(String::as_str);
        let Parameters { mut options, names } = match matches.get_one::<PathBuf>(PARAMS_FILE) {
            None => Parameters::default(),
            Some(path) => params_file::read(path, profile, &mut files).map_err(|cause| {
                let message = format!("{}: {cause}", path.display());
                clap::Error::raw(ErrorKind::ValueValidation, message)
            })?,
        };
        for spec in specs(Front::CommandLine).filter(|spec| is_typed(spec.name)) {
            if let Some(value) = matches.get_one::<Value>(spec.name) {
                options.set(spec.name, value).map_err(refusal)?;
            }
        }
        let in_profile = format!("profiles.{}.{TIME_LIMIT}", profile.unwrap_or_default());
        let is_limit = |name: &String| name == TIME_LIMIT || *name == in_profile;
        let has_limit = is_typed(TIME_LIMIT) || names.iter().any(is_limit);
        let time_limit = has_limit.then_some(options.driving.max_planning_time);
        (options.vehicle.validate()).map_err(|error| refusal(error.to_string()))?;
        Ok(Self {
            options,
            time_limit,
            files,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// For a command that takes the options of a path, as all do, but has no use for them.
pub(super) fn hide_path_option(flag: Arg) -> Arg {
    let is_hidden = flag.get_help_heading() == Some(PATH_OPTIONS);
    flag.hide(is_hidden)
}

/// Makes `--allow-reversing=false` of `--allow-reversing false`. Any other word after a switch is
/// not its value, but perhaps the map.
pub(super) fn with_switches_joined(words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let is_switch = |word: &OsString| {
        let mut switches = specs(Front::CommandLine).filter(|spec| matches!(spec.rule, Rule::Flag));
        switches.any(|spec| *word == *format!("--{}", spec.flag()))
    };
    let mut joined: Vec<OsString> = Vec::new();
    for word in words {
        let is_truth = word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false");
        match joined.last_mut().filter(|last| is_truth && is_switch(last)) {
            Some(switch) => switch.extend(["=".into(), word]),
            None => joined.push(word),
        }
    }
    joined
}

fn flag(spec: &'static Spec) -> Arg {
    // Without its `string` feature, clap takes only names that last for ever.
    let long: &'static str = spec.flag().leak();
    let flag = Arg::new(spec.name)
        .long(long)
        .value_name(spec.unit)
        .value_parser(parser(spec))
        .help(with_flags(spec.meaning))
        .help_heading(match spec.scope {
            Scope::Map | Scope::File => "Map options",
            Scope::Query | Scope::Front => PATH_OPTIONS,
        })
        .default_value(
            (!spec.default.is_empty() && spec.name != TIME_LIMIT).then_some(spec.default),
        );
    match spec.rule {
        Rule::Flag => (flag.num_args(0..=1).require_equals(true)).default_missing_value("true"),
        Rule::Text { .. } if spec.unit == "FILE" => flag.value_hint(ValueHint::FilePath),
        // As in `--datum -33.9,151.2`.
        Rule::Text { .. } => flag.allow_hyphen_values(true),
        Rule::Choice(_) => flag.ignore_case(true),
        Rule::Integer { .. } | Rule::Real { .. } => flag,
    }
}

fn parser(spec: &'static Spec) -> ValueParser {
    if let Rule::Choice(names) = spec.rule {
        return PossibleValuesParser::new(names).map(Value::Text).into();
    }
    ValueParser::new(move |typed: &str| {
        let value = match spec.rule {
            Rule::Flag => spec.rule.read(&typed.to_lowercase()),
            rule => rule.read(typed),
        };
        match (Options::default().set(spec.name, &value), spec.rule) {
            (Ok(()), _) => Ok(value),
            (Err(_), Rule::Real { min, max }) if max >= MAX_COORDINATE => Err(format!(
                "it must be a finite number, {min} or more, up to {max}"
            )),
            (Err(refusal), _) => Err(refusal.replacen(spec.name, "it", 1)),
        }
    })
}
