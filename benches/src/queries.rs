//! Query times against the peers, and with the path options on.

use std::collections::{BTreeMap, HashMap};
use std::hint::black_box;

use cdt_planner::{Planner, Query, Search, internals};

use crate::grid_peer::Inflated;
use crate::maps::{Subject, Trip};
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Report, Target};
use crate::timing::{mean, median, quantile, race};
use crate::{mesh_peer, outlines};

pub const MESH_TABLE: &str = "Queries against polyanya (times in µs)";
pub const GRID_TABLE: &str = "Queries against grid A* (median times in µs)";
const OPTIONS_TABLE: &str = "Path options (median times in µs)";

const SHORTEST: Target = Target::mean("polyanya / shortest, median", AtLeast(1.0));
const FAST: Target = Target::mean("polyanya / fast, median", AtLeast(3.0));
const TAIL: Target = Target::each("polyanya / shortest, 99th percentile", AtLeast(1.0));
const FAST_LENGTH: Target = Target::each("fast / shortest, mean length", AtMost(1.01));
const ANSWERED: Target = Target::each("share of known paths that we find", AtLeast(1.0));
const COMPARED: Target = Target::each("share where polyanya's length agrees", AtLeast(0.9));
const GRID: Target = Target::each("grid A* / shortest, median", AtLeast(20.0));
const OPTIONS: Target = Target::each("all options / none, median", AtMost(3.0));

/// The peer's polygonal arcs account for less; beyond this it took another route.
const LENGTH_TOLERANCE: f64 = 0.01;
/// Grid A* takes seconds on a large map, so there it gets a sample of the queries.
const GRID_CELLS_TIMES_QUERIES: usize = 120_000_000;
const FEWEST_GRID_QUERIES: usize = 30;

fn length(planner: &mut Planner, query: Query) -> Option<f64> {
    black_box(planner.plan(&query))
        .ok()
        .map(|path| path.length())
}

/// Times only the queries on which both give the same answer.
pub fn against_polyanya(subject: &Subject, rounds: usize, report: &mut Report) {
    let name = &subject.name;
    let prepared = mesh_peer::prepare(&outlines::rings(&subject.roadmap), &subject.trips);
    let [mut shortest, mut fast] = [(); 2].map(|()| Planner::new(&subject.roadmap));
    let (mut agreed, mut stretches, mut peer_stretches) = (Vec::new(), Vec::new(), Vec::new());
    let mut left_out: BTreeMap<&str, usize> = BTreeMap::new();
    for (trip, peer) in subject.trips.iter().zip(prepared) {
        let query = trip.query();
        let ours = length(&mut shortest, query.clone());
        let Some((ours, rough)) = ours.zip(length(&mut fast, query.search(Search::Fast))) else {
            report.note(format!(
                "{name}: no path from {} to {}",
                trip.start, trip.goal
            ));
            continue;
        };
        stretches.push(rough / ours);
        let theirs = (peer.ok_or("has the start outside its mesh"))
            .and_then(|peer| Ok((peer.guarded_length()? / ours, peer)));
        let fault = match theirs {
            Ok((stretch, peer)) if (stretch - 1.0).abs() <= LENGTH_TOLERANCE => {
                peer_stretches.push(stretch);
                agreed.push((trip, peer));
                continue;
            }
            Ok((..1.0, _)) => "is over 1% shorter",
            Ok(_) => "is over 1% longer",
            Err(fault) => fault,
        };
        *left_out.entry(fault).or_default() += 1;
    }
    for (fault, count) in left_out {
        report.note(format!("{name}: {count} left out where polyanya {fault}"));
    }

    let query = |index: usize| agreed[index].0.query();
    let times = race(
        rounds,
        agreed.len(),
        [
            &mut |index| _ = length(&mut shortest, query(index)),
            &mut |index| _ = length(&mut fast, query(index).search(Search::Fast)),
            &mut |index| _ = black_box(agreed[index].1.length()),
        ],
    );
    let [shortest, fast, peer] = times.each_ref().map(|times| 1e6 * median(times));
    let [our_tail, _, peer_tail] = times.map(|times| 1e6 * quantile(&times, 0.99));
    let share = |count: usize| count as f64 / subject.trips.len() as f64;
    report.judge(ANSWERED, name, share(stretches.len()));
    report.judge(COMPARED, name, share(agreed.len()));
    let cells = [
        ("queries", agreed.len() as f64),
        ("shortest", shortest),
        ("fast", fast),
        ("polyanya", peer),
        ("/ shortest", report.judge(SHORTEST, name, peer / shortest)),
        ("/ fast", report.judge(FAST, name, peer / fast)),
        ("p99", our_tail),
        ("its p99", peer_tail),
        ("/ p99", report.judge(TAIL, name, peer_tail / our_tail)),
        (
            "fast length",
            report.judge(FAST_LENGTH, name, mean(&stretches)),
        ),
        ("its length", mean(&peer_stretches)),
    ];
    report.row(MESH_TABLE, name, &cells);
}

pub fn against_grid(subject: &Subject, rounds: usize, report: &mut Report) {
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
        rounds.min(3),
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

/// `route_switch_gain` counts too: the judged time is that of replanning with a previous path.
pub fn with_options(subject: &Subject, rounds: usize, report: &mut Report) {
    let all_on = |trip: &Trip| {
        let query = trip.query().preferred_clearance(trip.clearance + 0.3);
        query.tolerance(0.5).escape_distance(0.5)
    };
    let [mut plain, mut first, mut again] = [(); 3].map(|()| Planner::new(&subject.roadmap));
    let trips: Vec<_> = (subject.sample(200).into_iter())
        .filter_map(|trip| Some((trip, first.plan(&all_on(&trip)).ok()?)))
        .collect();
    let [none, planning, replanning] = race(
        rounds,
        trips.len(),
        [
            &mut |index| _ = length(&mut plain, trips[index].0.query()),
            &mut |index| _ = length(&mut first, all_on(&trips[index].0)),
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
    report.row(OPTIONS_TABLE, &subject.name, &cells);
}
