//! Query times against polyanya, for the ways in which robots ask.

use std::collections::BTreeMap;

use cdt_planner::{Planner, Query, Search, TangentGraph};

use crate::maps::{self, Subject};
use crate::mesh_peer::{self, Prepared};
use crate::outlines;
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Report, Target};
use crate::timing::{mean, quantile, timed};
use crate::trips::{self, Trip};

pub const NEW_TABLE: &str = "A new clearance and new ends each time (times in µs)";
const CLEARANCE_TABLE: &str = "One clearance, random ends, with a tangent graph (times in µs)";
pub const GOAL_TABLE: &str =
    "One clearance and one goal, the start moving on beside the path (times in µs)";

const NEW: Target = Target::mean("polyanya / a new clearance, median", AtLeast(1.5));
const ONE_CLEARANCE: Target = Target::mean("polyanya / one clearance, median", AtLeast(4.0));
const TAIL: Target = Target::each("polyanya / one clearance, 99th percentile", AtLeast(2.0));
const BESIDE: Target = Target::mean("polyanya / one goal from beside the path", AtLeast(1.5));
const FAST: Target = Target::mean("polyanya / fast, median", AtLeast(3.0));
const FAST_LENGTH: Target = Target::each("fast / shortest, mean length", AtMost(1.01));
const ANSWERED: Target = Target::each("share of known paths that we find", AtLeast(1.0));
const COMPARED: Target = Target::each("share where polyanya's length agrees", AtLeast(0.9));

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

/// Each round begins with a new roadmap and a new planner, so no time gains from the round before.
pub fn measure(subject: &Subject, rounds: usize, report: &mut Report) {
    let clearance = subject.usual_clearance();
    let measured = trips::random(&subject.roadmap, clearance, MEASURED);
    let driven = &measured[..DRIVES.min(measured.len())];
    let drives = trips::driven(&subject.roadmap, driven, STARTS_PER_DRIVE);
    let strays = trips::strayed(&subject.roadmap, &drives);
    let all = [subject.trips.as_slice(), &measured, &strays].concat();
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
    let mut one_clearance = referee.series(exact(&measured), peers);
    let mut beside = referee.series(exact(&strays), &peers[measured.len()..]);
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

    let (seconds, graph) = timed(|| TangentGraph::build(&subject.roadmap, clearance).ok());
    if graph.is_none() {
        report.note(format!("{}: too large for a tangent graph", subject.name));
    }
    for _ in 0..rounds.min(3) {
        let roadmap = maps::build(&subject.map);
        roadmap.build_index();
        let mut planner = Planner::new(&roadmap);
        new.time_ours(&mut planner);
        new.time_theirs();
        fast.time_ours(&mut planner);
        beside.time_ours(&mut planner);
        beside.time_theirs();
        let mut planner = Planner::new(&subject.roadmap);
        planner.set_tangent_graph(graph.as_ref());
        one_clearance.time_ours(&mut planner);
        one_clearance.time_theirs();
    }
    let bytes = graph.as_ref().map_or(0, TangentGraph::memory_bytes);
    report_new(subject, &new, &fast, report);
    report_clearance(&subject.name, &one_clearance, (seconds, bytes), report);
    report_goal(&subject.name, &beside, report);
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
    let ratio = report.judge(NEW, name, theirs / ours);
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

fn report_clearance(
    name: &str,
    one_clearance: &Series,
    (seconds, bytes): (f64, usize),
    report: &mut Report,
) {
    let [ours, theirs] = one_clearance.quantiles(0.5);
    let [our_tail, their_tail] = one_clearance.quantiles(0.99);
    let ratio = report.judge(ONE_CLEARANCE, name, theirs / ours);
    let cells = [
        ("queries", one_clearance.counted()),
        ("shortest", ours),
        ("polyanya", theirs),
        ("/ shortest", ratio),
        ("p99", our_tail),
        ("its p99", their_tail),
        ("/ p99", report.judge(TAIL, name, their_tail / our_tail)),
        ("graph, ms", 1e3 * seconds),
        ("graph, MB", bytes as f64 / 1e6),
    ];
    report.row(CLEARANCE_TABLE, name, &cells);
}

fn report_goal(name: &str, beside: &Series, report: &mut Report) {
    let [ours, theirs] = beside.quantiles(0.5);
    let cells = [
        ("queries", beside.counted()),
        ("shortest", ours),
        ("polyanya", theirs),
        ("/ shortest", report.judge(BESIDE, name, theirs / ours)),
    ];
    report.row(GOAL_TABLE, name, &cells);
}
