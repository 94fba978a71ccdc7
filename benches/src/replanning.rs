//! A robot asks for the same goal again after the map has changed.

use cdt_planner::{Grid, Obstacle, Planner, Point, RoadmapEditor};
use fastrand::Rng;
use nalgebra::Vector2;

use crate::maps::{Subject, indexed_editor, window};
use crate::report::Report;
use crate::timing::{median, timed};
use crate::trips::{self, Trip};

const BLOCKED_TABLE: &str = "400 cells change, then the same goal (median µs)";
const CROWD_TABLE: &str = "Driving among three passers-by (median µs)";

/// The side of the window that changes, in cells.
const SIDE: usize = 20;
const TRIPS: usize = 40;
/// Metres that a robot drives between two requests.
const STRIDE: f64 = 0.5;
const STEPS: usize = 20;

/// The times of an edit and of the query after it. `None` if that finds no path.
type Times = Option<[f64; 2]>;

#[derive(Clone, Copy, PartialEq)]
enum Change {
    HalfwayAlong,
    /// The same, once the robot has driven on.
    Ahead,
    At(Point),
}

/// Each round begins with an indexed map, and nobody builds the index again. Returns the medians of
/// the edit, the query and both, in µs.
fn medians(
    subject: &Subject,
    rounds: usize,
    work: impl Fn(&mut RoadmapEditor, &mut Planner) -> Vec<Times>,
) -> [f64; 3] {
    let mut best: Vec<[f64; 2]> = Vec::new();
    for _ in 0..rounds.min(2) {
        let (mut editor, roadmap) = indexed_editor(subject);
        let mut planner = Planner::new(&roadmap);
        drop(roadmap);
        let all = work(&mut editor, &mut planner);
        best.resize(all.len(), [f64::INFINITY; 2]);
        for (best, times) in best.iter_mut().zip(all) {
            *best = times.map_or(*best, |times| {
                [0, 1].map(|part| best[part].min(1e6 * times[part]))
            });
        }
    }
    best.retain(|times| times[0].is_finite());
    let of = |part: fn(&[f64; 2]) -> f64| median(&best.iter().map(part).collect::<Vec<_>>());
    [
        of(|times| times[0]),
        of(|times| times[1]),
        of(|times| times[0] + times[1]),
    ]
}

/// A square is blocked while a robot keeps asking for its goal. The time runs from the patch to the
/// new path. The square then goes.
pub fn blocked(subject: &Subject, rounds: usize, report: &mut Report) {
    let Some(grid) = subject.grid() else { return };
    let trips = trips::random(&subject.roadmap, subject.usual_clearance(), 2 * TRIPS);
    let (trips, others) = trips.split_at(trips.len() / 2);
    let measure = |change: fn(&Trip) -> Change| {
        medians(subject, rounds, |editor, planner| {
            let replan =
                |(trip, other)| block_and_replan(editor, planner, grid, trip, change(other));
            trips.iter().zip(others).map(replan).collect()
        })
    };
    let [edit, query, both] = measure(|_| Change::HalfwayAlong);
    let cells = [
        ("edit", edit),
        ("query", query),
        ("both", both),
        ("from farther on", measure(|_| Change::Ahead)[2]),
        ("anywhere", measure(|other| Change::At(other.start))[2]),
    ];
    report.row(BLOCKED_TABLE, &subject.name, &cells);
}

fn block_and_replan(
    editor: &mut RoadmapEditor,
    planner: &mut Planner,
    grid: &Grid,
    trip: &Trip,
    change: Change,
) -> Times {
    let mut query = trip.exact_query();
    let path = (planner.plan(&query))
        .and_then(|_| planner.plan(&query))
        .ok()?;
    if change == Change::Ahead {
        let start = trips::point_along(&path, (STRIDE / path.length()).min(0.1));
        query = Trip { start, ..*trip }.exact_query();
    }
    let centre = match change {
        Change::At(point) => point,
        _ => trips::point_along(&path, 0.5),
    };
    let ([x, y], before) = window(grid, centre, SIDE);
    let mut patch = |planner: &mut Planner, cells: &[i8]| {
        let roadmap = (editor.patch_grid(x, y, SIDE, SIDE, cells)).and_then(|()| editor.commit());
        planner.set_roadmap(&roadmap.expect("the patch is valid"));
    };
    let (edit, ()) = timed(|| patch(planner, &[100; SIDE * SIDE]));
    let (search, has_path) = timed(|| planner.plan(&query).is_ok());
    patch(planner, &before);
    has_path.then_some([edit, search])
}

/// Before each request the robot drives on, and three people in a layer move near its path.
pub fn crowded(subject: &Subject, rounds: usize, report: &mut Report) {
    let trips = trips::random(&subject.roadmap, subject.usual_clearance(), TRIPS / 2);
    let mut random = Rng::with_seed(1);
    let steps = Vec::from_iter(
        trips
            .iter()
            .flat_map(|trip| steps_of(subject, trip, &mut random)),
    );
    let [edit, query, both] = medians(subject, rounds, |editor, planner| {
        let step = |(trip, people): &(Trip, Vec<Obstacle>)| {
            let (people, query) = (people.clone(), trip.exact_query());
            let (edit, ()) = timed(|| {
                let roadmap = editor
                    .set_layer("people", people)
                    .and_then(|()| editor.commit());
                planner.set_roadmap(&roadmap.expect("the layer is valid"));
            });
            let (search, has_path) = timed(|| planner.plan(&query).is_ok());
            has_path.then_some([edit, search])
        };
        steps.iter().map(step).collect()
    });
    report.row(
        CROWD_TABLE,
        &subject.name,
        &[("edit", edit), ("query", query), ("both", both)],
    );
}

/// What the robot asks on its way, and where the people are then. Each walks in a circle.
fn steps_of(subject: &Subject, trip: &Trip, random: &mut Rng) -> Vec<(Trip, Vec<Obstacle>)> {
    let path = Planner::new(&subject.roadmap).plan(&trip.exact_query());
    let path = path.expect("the trip has a path");
    let mut near = |share: f64, most: f64| {
        trips::point_along(&path, share).map(|value| value + most * (2.0 * random.f64() - 1.0))
    };
    let centres = [0.3, 0.5, 0.7].map(|share| near(share, 1.5));
    let step = |step: usize| {
        let person = |(centre, phase): (&Point, u8)| {
            let (sin, cos) = (0.5 * step as f64 + f64::from(phase)).sin_cos();
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(Vector2::from);
            let at = centre + 0.6 * Vector2::new(cos, sin);
            Obstacle::Polygon(corners.map(|corner| at + 0.15 * corner).into())
        };
        let share = step as f64 * (STRIDE / path.length()).min(1.0 / STEPS as f64);
        let start = near(share, 0.01);
        (
            Trip { start, ..*trip },
            centres.iter().zip(0..).map(person).collect(),
        )
    };
    (0..STEPS).map(step).collect()
}
