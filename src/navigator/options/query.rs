//! The options that go into every [`Query`].

use super::spec::Declared;
use crate::limits::MAX_COORDINATE;
use crate::{Query, Search};

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<Query>] = &[
    Declared::length("clearance", "0.25", |query: &mut Query, metres| query.clearance = metres)
        .robot("0.22").on_costmap("-1")
        .means("Least distance from the path to any obstacle, in metres: the robot's radius plus a margin"),
    Declared::choice("search", "shortest", &["shortest", "fast"], |query: &mut Query, name| {
        query.search = if name == "fast" { Search::Fast } else { Search::Shortest };
    })
        .means("shortest gives the optimum; fast is as safe and as complete, and slightly longer"),
    Declared::length("preferred_clearance", "0", |query: &mut Query, metres| query.preferred_clearance = metres)
        .robot("0.5").on_costmap("-1")
        .means("Distance kept wherever the route has room, in metres; narrower gaps are passed in the middle"),
    Declared::real("margin_detour", "0", 0.0..=MAX_COORDINATE, |query: &mut Query, share| query.margin_detour = share)
        .robot("0.2")
        .means("The fraction by which the path may be longer, to let preferred_clearance pick the route too")
        .unit("FRACTION"),
    Declared::length("tolerance", "0", |query: &mut Query, metres| query.tolerance = metres)
        .robot("0.3")
        .means("A blocked or unreachable goal moves to the nearest reachable point within this many metres"),
    Declared::length("via_tolerance", "0", |query: &mut Query, metres| query.via_tolerance = metres)
        .robot("0.3")
        .means("A blocked or unreachable via point moves to the nearest reachable point within this many metres"),
    Declared::flag("reorder_via", "false", |query: &mut Query, is_on| query.reorder_via = is_on)
        .means("Visit the via points in the order of least cost"),
    Declared::length("escape_distance", "0", |query: &mut Query, metres| query.escape_distance = metres)
        .robot("0.5")
        .means("A start too near an obstacle may travel this many metres to regain the clearance"),
    Declared::length("escape_depth", "0", |query: &mut Query, metres| query.escape_depth = metres)
        .robot("0.1")
        .means("A start this many metres inside an obstacle, or outside the boundary, leaves by the nearest edge"),
];
