//! Query times against polyanya, for the ways in which robots ask.

use std::collections::BTreeMap;

use cdt_planner::{Planner, Query, Search};

use crate::maps::{self, Subject};
use crate::mesh_peer::{self, Prepared};
use crate::outlines;
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Report, Target};
use crate::timing::{mean, quantile, timed};
use crate::trips::{self, Trip};

pub const NEW_TABLE: &str = "A new clearance and new ends each time (times in µs)";
const CLEARANCE_TABLE: &str = "One clearance, random ends, after 800 queries (times in µs)";
pub const GOAL_TABLE: &str = "One clearance and one goal, the start moving on (times in µs)";

const NEW: [Target; 2] = [
    Target::mean("polyanya / a new clearance, median", AtLeast(2.0)),
    Target::each("polyanya / a new clearance, median, each map", AtLeast(1.0)),
];
const ONE_CLEARANCE: [Target; 2] = [
    Target::mean("polyanya / one clearance, median", AtLeast(5.0)),
    Target::each("polyanya / one clearance, median, each map", AtLeast(2.2)),
];
const TAIL: Target = Target::each("polyanya / one clearance, 99th percentile", AtLeast(2.0));
const ONE_GOAL: Target = Target::mean("polyanya / one goal, median", AtLeast(8.0));
const BESIDE: Target = Target::mean("polyanya / one goal from beside the path", AtLeast(2.0));
const FAST: Target = Target::mean("polyanya / fast, median", AtLeast(3.0));
const FAST_LENGTH: Target = Target::each("fast / shortest, mean length", AtMost(1.01));
const ANSWERED: Target = Target::each("share of known paths that we find", AtLeast(1.0));
const COMPARED: Target = Target::each("share where polyanya's length agrees", AtLeast(0.9));

const WARM_UP: usize = 800;
const MEASURED: usize = 400;
const DRIVES: usize = 20;
const STARTS_PER_DRIVE: usize = 20;
/// The peer's polygonal arcs account for less; beyond this it took another route.
const LENGTH_TOLERANCE: f64 = 0.01;

/// Queries in the order in which they are asked, each with the best times so far.
struct Series {
    queries: Vec<Query>,
    /// `None` where polyanya's answer is not ours. Such a query is asked, but not counted.
    peers: Vec<Option<Prepared>>,
    ours: Vec<f64>,
    theirs: Vec<f64>,
}

impl Series {
    fn time_ours(&mut self, planner: &mut Planner) {
        for (query, best) in self.queries.iter().zip(&mut self.ours) {
            *best = best.min(timed(|| planner.plan(query).is_ok()).0);
        }
    }

    fn time_theirs(&mut self) {
        for (peer, best) in self.peers.iter().zip(&mut self.theirs) {
            *best = best.min(timed(|| peer.as_ref().map(Prepared::length)).0);
        }
    }

    /// Ours and theirs, in µs.
    fn quantiles(&self, share: f64) -> [f64; 2] {
        [&self.ours, &self.theirs].map(|times| {
            let counted = times
                .iter()
                .zip(&self.peers)
                .filter(|(_, peer)| peer.is_some());
            1e6 * quantile(&counted.map(|(&time, _)| time).collect::<Vec<_>>(), share)
        })
    }

    fn counted(&self) -> f64 {
        self.peers.iter().flatten().count() as f64
    }
}

/// What the queries before the measured ones paid.
struct Lessons {
    slowest: f64,
    bytes: usize,
}

/// Sets both planners' answers side by side.
struct Referee {
    planner: Planner,
    left_out: BTreeMap<&'static str, usize>,
}

impl Referee {
    fn series(&mut self, queries: Vec<Query>, peers: &[Option<Prepared>]) -> Series {
        let mut agreed = |(query, peer): (&Query, &Option<Prepared>)| {
            let fault = self.compare(query, peer.as_ref()).err();
            fault.inspect(|fault| *self.left_out.entry(fault).or_default() += 1);
            peer.clone().filter(|_| fault.is_none())
        };
        Series {
            peers: queries.iter().zip(peers).map(&mut agreed).collect(),
            ours: vec![f64::INFINITY; queries.len()],
            theirs: vec![f64::INFINITY; queries.len()],
            queries,
        }
    }

    fn compare(&mut self, query: &Query, peer: Option<&Prepared>) -> Result<(), &'static str> {
        let ours = self
            .planner
            .plan(query)
            .map_err(|_| "finds a path that we do not")?;
        let theirs = peer
            .ok_or("has the start outside its mesh")?
            .guarded_length()?;
        match theirs / ours.length() - 1.0 {
            excess if excess.abs() <= LENGTH_TOLERANCE => Ok(()),
            ..0.0 => Err("is over 1% shorter"),
            _ => Err("is over 1% longer"),
        }
    }
}

/// Each round begins with a new roadmap and a new planner, so no time gains from the round before,
/// and each includes what its query learns.
pub fn measure(subject: &Subject, rounds: usize, report: &mut Report) {
    let random = trips::random(
        &subject.roadmap,
        subject.usual_clearance(),
        WARM_UP + MEASURED,
    );
    let (warm_up, measured) = random.split_at(random.len().saturating_sub(MEASURED));
    let drives = trips::driven(
        &subject.roadmap,
        &warm_up[..DRIVES.min(warm_up.len())],
        STARTS_PER_DRIVE,
    );
    let others = &warm_up[warm_up.len().saturating_sub(DRIVES)..];
    let strays = trips::strayed(
        &subject.roadmap,
        &trips::driven(&subject.roadmap, others, STARTS_PER_DRIVE),
    );
    let all = [subject.trips.as_slice(), measured, &drives, &strays].concat();
    let peers = mesh_peer::prepare(&outlines::rings(&subject.roadmap), &all);
    let (listed_peers, peers) = peers.split_at(subject.trips.len());

    let mut referee = Referee {
        planner: Planner::new(&subject.roadmap),
        left_out: BTreeMap::new(),
    };
    let exact = |trips: &[Trip]| trips.iter().map(Trip::exact_query).collect();
    let mut new = referee.series(
        subject.trips.iter().map(Trip::query).collect(),
        listed_peers,
    );
    let mut one_clearance = referee.series(exact(measured), peers);
    let mut one_goal = referee.series(exact(&drives), &peers[measured.len()..]);
    let mut beside = referee.series(exact(&strays), &peers[measured.len() + drives.len()..]);
    let mut fast = Series {
        queries: (new
            .queries
            .iter()
            .map(|query| query.clone().search(Search::Fast)))
        .collect(),
        peers: new.peers.clone(),
        ours: new.ours.clone(),
        theirs: Vec::new(),
    };
    for (fault, count) in &referee.left_out {
        report.note(format!(
            "{}: {count} left out where polyanya {fault}",
            subject.name
        ));
    }

    let mut lessons = Lessons {
        slowest: f64::INFINITY,
        bytes: 0,
    };
    for _ in 0..rounds.min(3) {
        let roadmap = maps::build(&subject.map);
        roadmap.build_index();
        let mut planner = Planner::new(&roadmap);
        new.time_ours(&mut planner);
        new.time_theirs();
        fast.time_ours(&mut planner);
        let bytes = roadmap.stats().memory_bytes;
        let times = warm_up
            .iter()
            .map(|trip| timed(|| planner.plan(&trip.exact_query()).is_ok()).0);
        lessons.slowest = lessons.slowest.min(times.fold(0.0, f64::max));
        lessons.bytes = roadmap.stats().memory_bytes.saturating_sub(bytes);
        for series in [&mut one_clearance, &mut one_goal, &mut beside] {
            series.time_ours(&mut planner);
            series.time_theirs();
        }
    }
    report_new(subject, &new, &fast, report);
    report_clearance(&subject.name, &one_clearance, &lessons, report);
    report_goal(&subject.name, &one_goal, &beside, report);
}

fn report_new(subject: &Subject, new: &Series, fast: &Series, report: &mut Report) {
    let (name, mut planner) = (&subject.name, Planner::new(&subject.roadmap));
    let mut length = |query| planner.plan(query).ok().map(|path| path.length());
    let pairs = new.queries.iter().zip(&fast.queries);
    let stretches: Vec<f64> = pairs
        .filter_map(|(exact, rough)| Some(length(rough)? / length(exact)?))
        .collect();
    let asked = new.queries.len() as f64;
    report.judge(ANSWERED, name, stretches.len() as f64 / asked);
    report.judge(COMPARED, name, new.counted() / asked);

    let ([ours, theirs], [rough, _]) = (new.quantiles(0.5), fast.quantiles(0.5));
    let [our_tail, their_tail] = new.quantiles(0.99);
    let [ratio, _] = NEW.map(|target| report.judge(target, name, theirs / ours));
    let cells = [
        ("queries", new.counted()),
        ("shortest", ours),
        ("polyanya", theirs),
        ("/ shortest", ratio),
        ("p99", our_tail),
        ("its p99", their_tail),
        ("fast", rough),
        ("/ fast", report.judge(FAST, name, theirs / rough)),
        (
            "fast length",
            report.judge(FAST_LENGTH, name, mean(&stretches)),
        ),
    ];
    report.row(NEW_TABLE, name, &cells);
}

fn report_clearance(name: &str, one_clearance: &Series, lessons: &Lessons, report: &mut Report) {
    let [ours, theirs] = one_clearance.quantiles(0.5);
    let [our_tail, their_tail] = one_clearance.quantiles(0.99);
    let [ratio, _] = ONE_CLEARANCE.map(|target| report.judge(target, name, theirs / ours));
    let cells = [
        ("queries", one_clearance.counted()),
        ("shortest", ours),
        ("polyanya", theirs),
        ("/ shortest", ratio),
        ("p99", our_tail),
        ("its p99", their_tail),
        ("/ p99", report.judge(TAIL, name, their_tail / our_tail)),
        ("slowest of the 800", 1e6 * lessons.slowest),
        ("MB learnt", lessons.bytes as f64 / 1e6),
    ];
    report.row(CLEARANCE_TABLE, name, &cells);
}

fn report_goal(name: &str, one_goal: &Series, beside: &Series, report: &mut Report) {
    let ([ours, theirs], [our_stray, their_stray]) =
        (one_goal.quantiles(0.5), beside.quantiles(0.5));
    let cells = [
        ("queries", one_goal.counted()),
        ("shortest", ours),
        ("polyanya", theirs),
        ("/ shortest", report.judge(ONE_GOAL, name, theirs / ours)),
        ("beside the path", our_stray),
        ("polyanya beside", their_stray),
        (
            "/ beside",
            report.judge(BESIDE, name, their_stray / our_stray),
        ),
    ];
    report.row(GOAL_TABLE, name, &cells);
}
