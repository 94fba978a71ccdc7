//! Query times against a grid planner.

use std::collections::HashMap;
use std::hint::black_box;

use cdt_planner::{Planner, Query, internals};

use crate::grid_peer::Inflated;
use crate::maps::Subject;
use crate::report::Bound::AtLeast;
use crate::report::{Report, Target};
use crate::timing::{mean, median, race};
use crate::trips::Trip;

pub const GRID_TABLE: &str = "Queries against grid A* (median times in µs)";
const GRID: Target = Target::mean("grid A* / shortest, median", AtLeast(20.0));

/// Grid A* takes seconds on a large map, so there it gets a sample of the queries.
const GRID_CELLS_TIMES_QUERIES: usize = 120_000_000;
const FEWEST_GRID_QUERIES: usize = 30;

fn length(planner: &mut Planner, query: Query) -> Option<f64> {
    black_box(planner.plan(&query))
        .ok()
        .map(|path| path.length())
}

pub fn measure(subject: &Subject, rounds: usize, report: &mut Report) {
    let Some(grid) = subject.grid() else { return };
    let mut inflated = HashMap::new();
    let affordable = GRID_CELLS_TIMES_QUERIES / internals::grid_parts(grid).3.len();
    let mut trips = subject.sample(affordable.max(FEWEST_GRID_QUERIES));
    for trip in &trips {
        let entry = inflated.entry(trip.clearance.to_bits());
        entry.or_insert_with(|| Inflated::new(grid, trip.clearance));
    }
    let peer = |trip: &Trip| inflated[&trip.clearance.to_bits()].length(trip.start, trip.goal);
    let mut planner = Planner::new(&subject.roadmap);
    let (asked, mut stretches) = (trips.len(), Vec::new());
    trips.retain(|trip| {
        let lengths = peer(trip).zip(length(&mut planner, trip.query()));
        stretches.extend(lengths.map(|(theirs, ours)| theirs / ours));
        lengths.is_some()
    });
    if trips.len() < asked {
        let (name, count) = (&subject.name, asked - trips.len());
        report.note(format!(
            "{name}: {count} left out where grid A* or we found no path"
        ));
    }
    let [ours, theirs] = race(
        rounds.min(2),
        trips.len(),
        [
            &mut |index| _ = length(&mut planner, trips[index].query()),
            &mut |index| _ = black_box(peer(&trips[index])),
        ],
    )
    .map(|times| 1e6 * median(&times));
    let cells = [
        ("queries", trips.len() as f64),
        ("shortest", ours),
        ("grid A*", theirs),
        (
            "/ shortest",
            report.judge(GRID, &subject.name, theirs / ours),
        ),
        ("its length", mean(&stretches)),
    ];
    report.row(GRID_TABLE, &subject.name, &cells);
}
