//! Starts and goals to measure with.

use std::path::Path;

use cdt_planner::{Planner, Point, Query, Roadmap, Search, internals};
use fastrand::Rng;

/// Room to spare at random ends, which keeps them clear of the peers' coarser obstacles.
const MARGIN: f64 = 0.08;
/// How far a robot is off its path, at most, along each axis.
const STRAY: f64 = 0.05;
/// Points that are tried for each end, and pairs of ends for each trip.
const ATTEMPTS: usize = 10_000;

#[derive(Clone, Copy)]
pub struct Trip {
    pub start: Point,
    pub goal: Point,
    /// What the peers' maps are prepared for.
    pub clearance: f64,
}

impl Trip {
    /// Each call asks for a slightly different clearance, so that nothing kept for one radius or
    /// one goal helps. It errs downwards, where the path cannot be lost.
    pub fn query(&self) -> Query {
        let clearance = (self.clearance - 1e-4 * fastrand::f64()).abs();
        self.exact_query().clearance(clearance)
    }

    pub fn exact_query(&self) -> Query {
        Query::new(self.start, self.goal).clearance(self.clearance)
    }
}

/// The rows of a query file whose sixth column says `path`, or gives its cost.
pub fn listed(file: &Path) -> Vec<Trip> {
    let text = std::fs::read_to_string(file).expect("the queries can be read");
    let rows = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let has_path = |word: &&str| *word == "path" || word.parse::<f64>().is_ok();
    let listed = rows.filter(|row| row.get(5).is_some_and(has_path));
    let trips = listed.map(|row| {
        let number = |column: usize| row[column].parse().expect("a query holds numbers");
        Trip {
            start: Point::new(number(0), number(1)),
            goal: Point::new(number(2), number(3)),
            clearance: number(4),
        }
    });
    trips.collect()
}

/// Trips that have a path, between points that are spread evenly over free space. They do not depend
/// on the triangles, so every build of the planner gets the same.
pub fn random(roadmap: &Roadmap, clearance: f64, count: usize) -> Vec<Trip> {
    let corners = || internals::free_triangles(roadmap).flatten();
    let bound = |pick: fn(&Point, &Point) -> Point| corners().reduce(|a, b| pick(&a, &b));
    let [low, high] = [bound(Point::inf), bound(Point::sup)].map(Option::unwrap_or_default);
    let [low, high] = [low.map(f64::floor), high.map(f64::ceil)];
    let (mut random, mut planner) = (Rng::with_seed(clearance.to_bits()), Planner::new(roadmap));
    let mut has_path = |start, goal| {
        let roomy = Query::new(start, goal).clearance(clearance + MARGIN);
        planner.plan(&roomy.search(Search::Fast)).is_ok()
    };
    let mut trip = || {
        let mut anywhere = || low + (high - low).map(|length| length * random.f64());
        let mut roomy = || {
            (0..ATTEMPTS)
                .map(|_| anywhere())
                .find(|&at| has_path(at, at))
        };
        let (start, goal) = (roomy()?, roomy()?);
        has_path(start, goal).then_some(Trip {
            start,
            goal,
            clearance,
        })
    };
    let trips = (0..count).map_while(|_| (0..ATTEMPTS).find_map(|_| trip()));
    trips.collect()
}

/// Each trip as a robot asks for it on its way: from `starts` evenly spaced points of its path.
pub fn driven(roadmap: &Roadmap, trips: &[Trip], starts: usize) -> Vec<Trip> {
    let mut planner = Planner::new(roadmap);
    let drive = |trip: &Trip| {
        let path = planner
            .plan(&trip.exact_query())
            .expect("the trip has a path");
        let places = (0..starts).map(|step| point_along(&path, step as f64 / starts as f64));
        places
            .map(|start| Trip { start, ..*trip })
            .collect::<Vec<_>>()
    };
    trips.iter().flat_map(drive).collect()
}

/// The same trips as a real robot asks them: from a little beside the path, where it fits there.
pub fn strayed(roadmap: &Roadmap, trips: &[Trip]) -> Vec<Trip> {
    let (mut planner, mut random) = (Planner::new(roadmap), Rng::with_seed(0));
    let stray = |trip: &Trip| {
        let moved = |_| Trip {
            start: (trip.start).map(|value| value + STRAY * (2.0 * random.f64() - 1.0)),
            ..*trip
        };
        let fits = |trip: &Trip| {
            planner
                .plan(&trip.exact_query().search(Search::Fast))
                .is_ok()
        };
        (0..ATTEMPTS).map(moved).find(fits)
    };
    trips.iter().filter_map(stray).collect()
}

/// The point a `share` (under 1) of the way along.
pub fn point_along(path: &cdt_planner::Path, share: f64) -> Point {
    let mut ahead = share * path.length();
    let segment = path.segments().iter().find(|segment| {
        ahead -= segment.length();
        ahead < 0.0
    });
    let segment = segment.expect("the path is longer than that");
    segment.point_at(1.0 + ahead / segment.length())
}
