//! What the options of a query cost.

use std::hint::black_box;

use cdt_planner::Planner;

use crate::maps::Subject;
use crate::report::Bound::AtMost;
use crate::report::{Report, Target};
use crate::timing::{median, race};
use crate::trips::Trip;

const TABLE: &str = "Path options (median times in µs)";
const OPTIONS: Target = Target::mean("all options / none, median", AtMost(5.0));

/// `route_switch_gain` counts too: the judged time is that of replanning with a previous path.
pub fn measure(subject: &Subject, rounds: usize, report: &mut Report) {
    let all_on = |trip: &Trip| {
        let query = trip.query().preferred_clearance(trip.clearance + 0.3);
        let query = query.margin_detour(0.1).tolerance(0.5).via_tolerance(0.5);
        query.escape_distance(0.5).escape_depth(0.1)
    };
    let [mut plain, mut first, mut again] = [(); 3].map(|()| Planner::new(&subject.roadmap));
    let trips: Vec<_> = (subject.sample(200).into_iter())
        .filter_map(|trip| Some((trip, first.plan(&all_on(&trip)).ok()?)))
        .collect();
    let [none, planning, replanning] = race(
        rounds.min(3),
        trips.len(),
        [
            &mut |index| _ = black_box(plain.plan(&trips[index].0.query())),
            &mut |index| _ = black_box(first.plan(&all_on(&trips[index].0))),
            &mut |index| {
                let (trip, previous) = &trips[index];
                _ = black_box(again.replan(&all_on(trip), previous, 0.05));
            },
        ],
    )
    .map(|times| 1e6 * median(&times));
    let worse = planning.max(replanning) / none;
    let cells = [
        ("none", none),
        ("all on", planning),
        ("all on, replanning", replanning),
        ("slower / none", report.judge(OPTIONS, &subject.name, worse)),
    ];
    report.row(TABLE, &subject.name, &cells);
}
