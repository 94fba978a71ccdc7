//! Distance matrices, the order of stops, and route graphs.

use cdt_planner::{Matrix, Planner, Point, Query, RouteGraph, Station};
use fastrand::Rng;
use pathfinding::prelude::dijkstra;

use crate::maps::Subject;
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Report, Target};
use crate::timing::{median, quantile, timed};
use crate::trips;

const MATRIX_TABLE: &str = "Distance matrices, on all cores (times in ms)";
const GRAPH_TABLE: &str = "Route graphs";

const GAIN: Target = Target::mean("single queries / a matrix of 1,000", AtLeast(10.0));
const GROWTH: Target = Target::each("a matrix of 1,000 / one of 100", AtMost(100.0));
const DETOUR: Target = Target::each("a graph's route / the shortest, median", AtMost(1.035));

const STATIONS: usize = 1_000;
const STOPS: usize = 200;
const CLEARANCE: f64 = 0.3;

fn trip(start: Point, goal: Point) -> Query {
    Query::new(start, goal).clearance(CLEARANCE)
}

pub fn matrices(subject: &Subject, _: usize, report: &mut Report) {
    let (name, roadmap) = (&subject.name, &subject.roadmap);
    let trips = trips::random(roadmap, CLEARANCE, STATIONS);
    let stations = Vec::from_iter(trips.iter().map(|each| Station::from(each.start)));
    let options = trip(Point::origin(), Point::origin());
    let [small, large] = [STATIONS / 10, STATIONS].map(|count| {
        let build = || Matrix::build(roadmap, &stations[..count], &options);
        1e3 * timed(|| build().expect("the matrix is valid")).0
    });
    let mut planner = Planner::new(roadmap);
    let pairs = stations
        .windows(2)
        .map(|pair| trip(pair[0].position, pair[1].position));
    let (sample, _) = timed(|| pairs.filter(|query| planner.plan(query).is_ok()).count());
    let singly = 1e3 * sample * STATIONS as f64;

    let home = trips[0].start;
    let reached = |stop: &Point| planner.plan(&trip(home, *stop)).is_ok();
    let stops = trips
        .iter()
        .map(|each| each.goal)
        .filter(reached)
        .take(STOPS);
    let round = stops.fold(trip(home, home), Query::via).reorder_via(true);
    let (ordering, _) = timed(|| planner.plan(&round).expect("every stop is reached"));
    let cells = [
        ("100 stations", small),
        ("1,000", large),
        ("ratio", report.judge(GROWTH, name, large / small)),
        ("as single queries", singly),
        ("/ matrix", report.judge(GAIN, name, singly / large)),
        ("a round of 200 stops", 1e3 * ordering),
    ];
    report.row(MATRIX_TABLE, name, &cells);
}

pub fn graphs(subject: &Subject, _: usize, report: &mut Report) {
    let options = trip(Point::origin(), Point::origin());
    let (seconds, graph) = timed(|| RouteGraph::build(&subject.roadmap, &[], &options));
    let graph = graph.expect("the map has room");
    let mut onwards = vec![Vec::new(); graph.nodes.len()];
    for edge in &graph.edges {
        onwards[edge.from].push((edge.to, (1e6 * edge.length) as u64));
    }
    let (mut planner, mut random) = (Planner::new(&subject.roadmap), Rng::with_seed(0));
    let detours = Vec::from_iter((0..400).filter_map(|_| {
        let [from, to] = [(); 2].map(|()| random.usize(..graph.nodes.len()));
        let path = planner.plan(&trip(graph.nodes[from].position, graph.nodes[to].position));
        let shortest = path.ok().filter(|_| from != to)?.length();
        let route = dijkstra(&from, |&node| onwards[node].clone(), |&node| node == to);
        Some(route.map_or(f64::INFINITY, |(_, micrometres)| 1e-6 * micrometres as f64) / shortest)
    }));
    let cells = [
        ("ms", 1e3 * seconds),
        ("nodes", graph.nodes.len() as f64),
        ("edges", graph.edges.len() as f64),
        (
            "route / shortest",
            report.judge(DETOUR, &subject.name, median(&detours)),
        ),
        ("p95", quantile(&detours, 0.95)),
    ];
    report.row(GRAPH_TABLE, &subject.name, &cells);
}
