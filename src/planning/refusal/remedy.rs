//! The sentences that name an option which would have helped, for discs and vehicles alike.

use crate::error::Stop;
use crate::planning::ends::escape::Leeway;

/// For a blocked start. `was_tried` tells whether the given distance was searched in vain.
pub(in crate::planning) fn for_start(
    given: Leeway,
    was_tried: bool,
    needed: Option<Leeway>,
) -> Option<String> {
    let tried = (was_tried && given.distance > 0.0).then(|| {
        let limit = given.distance;
        format!("no way out regains the clearance within the escape_distance of {limit} m")
    });
    let remedy = needed.and_then(|needed| {
        let needs = [
            ("escape_depth", needed.depth, given.depth),
            ("escape_distance", needed.distance, given.distance),
        ];
        let missing: Vec<String> = (needs.into_iter())
            .filter(|&(_, needed, given)| needed > given)
            .map(|(option, needed, _)| format!("{option} {}", rounded_up(needed)))
            .collect();
        (!missing.is_empty()).then(|| format!("{} would lead it out", missing.join(" with ")))
    });
    joined(tried, remedy)
}

/// For a start in a wall that could be left on either side.
pub(in crate::planning) fn for_thin_wall(depth: f64) -> String {
    format!("both sides of it are within {depth:.3} m, and either could be the robot's")
}

/// For a via point or a goal that is blocked or cut off, with the tolerance given and that needed.
pub(in crate::planning) fn for_stop(stop: Stop, given: f64, needed: Option<f64>) -> Option<String> {
    let option = stop.tolerance_option();
    let tried =
        (given > 0.0).then(|| format!("no reachable point is within the {option} of {given} m"));
    let remedy = needed.map(|needed| {
        let needed = rounded_up(needed);
        format!("{option} {needed} would move it to a point that the robot can reach")
    });
    joined(tried, remedy)
}

pub(in crate::planning) fn joined(tried: Option<String>, remedy: Option<String>) -> Option<String> {
    match (tried, remedy) {
        (Some(tried), Some(remedy)) => Some(format!("{tried}, but {remedy}")),
        (tried, remedy) => tried.or(remedy),
    }
}

/// To the next millimetre beyond any rounding, so that the value that is shown suffices.
pub(in crate::planning) fn rounded_up(metres: f64) -> f64 {
    ((metres + 1e-6) * 1e3).ceil() / 1e3
}
