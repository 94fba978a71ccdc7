use std::collections::BTreeSet;

use super::*;
use crate::{MapOptions, Point, Query, Search};

const FRONTS: [Front; 3] = [Front::CommandLine, Front::Node, Front::Plugin];

#[test]
fn each_option_is_declared_once_and_explained() {
    for front in FRONTS {
        let names: BTreeSet<_> = specs(front).map(|spec| spec.name).collect();
        assert_eq!(names.len(), specs(front).count());
        for spec in specs(front) {
            assert!(!spec.meaning.is_empty(), "{}", spec.name);
        }
    }
}

#[test]
fn the_defaults_are_the_librarys() {
    let (options, at) = (Options::default(), Point::new(1.0, 2.0));
    assert_eq!(options.map, MapOptions::default());
    assert_eq!(
        format!("{:?}", options.query(at, at)),
        format!("{:?}", Query::new(at, at))
    );
}

#[test]
fn a_bad_value_is_refused_with_its_range_and_changes_nothing() {
    let mut settings = Settings::new(Front::Node);
    for (name, value, reason) in [
        ("clearance", Value::Real(-1.0), "a number from 0 to"),
        ("clearance", Value::Real(f64::NAN), "not NaN"),
        ("search", Value::Text("slow".into()), "shortest or fast"),
        ("global_frame", Value::Text("/".into()), "name of a frame"),
        ("occupied_threshold", Value::Real(50.5), "an integer"),
        ("profiles.a.simplify", Value::Real(1.0), "a query's options"),
        ("profiles.a.tolerance", Value::Flag(true), "a number"),
        ("colour", Value::Flag(true), "no parameter"),
    ] {
        let refusal = settings.set(name, &value).unwrap_err().to_string();
        assert!(
            refusal.contains(name) && refusal.contains(reason),
            "{refusal}"
        );
    }
    let fresh = Settings::new(Front::Node);
    assert_eq!(format!("{settings:?}"), format!("{fresh:?}"));
}

#[test]
fn a_profile_overrides_its_own_options_and_follows_the_others() {
    let mut settings = Settings::new(Front::Node);
    let fast = Value::Text("FAST".into());
    settings.set("profiles.a.b.search", &fast).unwrap();
    settings.set("clearance", &Value::Integer(2)).unwrap();
    let query = |options: &Options| options.query(Point::origin(), Point::origin());
    let profile = query(&settings.profile("a.b").unwrap());
    assert_eq!((profile.search, profile.clearance), (Search::Fast, 2.0));
    assert_eq!(query(&settings).search, Search::Shortest);
    assert!(settings.profile("a").is_none());

    settings.unset("profiles.a.b.search").unwrap();
    assert!(settings.profile("a.b").is_none());
    assert!(settings.unset("clearance").is_err());
}

#[test]
fn the_shipped_file_holds_the_robot_defaults() {
    use serde_yaml::Value as Yaml;
    let file: Yaml =
        serde_yaml::from_str(include_str!("../../../config/cdt_planner.yaml")).unwrap();
    let robot = Settings::shipped(Front::Node);
    for spec in specs(Front::Node) {
        let typed = match &file["/**"]["ros__parameters"][spec.name] {
            Yaml::Bool(flag) => flag.to_string(),
            Yaml::Number(number) => number.to_string(),
            Yaml::String(text) => text.clone(),
            _ => spec.default.to_owned(),
        };
        let name = spec.name;
        assert_eq!(spec.rule.read(&typed), robot.values()[name], "{name}");
    }
}
