//! What a changing world costs.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use cdt_planner::{Grid, MapOptions, Obstacle, Planner, Point, Roadmap, RoadmapEditor, internals};

use crate::maps::{self, Subject, indexed_editor, window};
use crate::report::Bound::AtMost;
use crate::report::{Report, Target};
use crate::timing::{median, quantile, timed};

const EDIT_TABLE: &str = "A new 1 m obstacle (times in ms)";
const MOVING_TABLE: &str = "20 obstacles moving at 10 Hz (median times in µs)";

const LAYER: Target = Target::each("layer / (5% of a rebuild or 1 ms), median", AtMost(1.0));
const PATCH: Target = Target::each("patch / (5% of a rebuild or 1 ms), median", AtMost(1.0));
const MOVING: Target = Target::each("among moving obstacles / at rest, median", AtMost(2.0));

const OBSTACLES: usize = 20;
const PERIOD: Duration = Duration::from_millis(100);

/// The targets are set for these.
fn is_measured(subject: &Subject) -> bool {
    let names = ["warehouse", "cartographer", "campus"];
    subject.is_generated || names.iter().any(|name| subject.name.contains(name))
}

/// Halfway along paths, where an obstacle is most in the way.
fn places(subject: &Subject) -> Vec<Point> {
    let mut planner = Planner::new(&subject.roadmap);
    let step = (subject.trips.len() / OBSTACLES).max(1);
    let middles = subject.trips.iter().step_by(step).filter_map(|trip| {
        let poses = planner.plan(&trip.query()).ok()?.poses(0.5, None).ok()?;
        Some(poses[poses.len() / 2].position)
    });
    middles.take(OBSTACLES).collect()
}

fn square(centre: Point) -> Obstacle {
    let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)];
    Obstacle::Polygon((corners.map(|(x, y)| Point::new(centre.x + x, centre.y + y))).to_vec())
}

/// From the edit to a planner that has the new roadmap, while it holds the old one as a node does.
pub fn single(subject: &Subject, rounds: usize, report: &mut Report) {
    let Some(grid) = subject.grid().filter(|_| is_measured(subject)) else {
        return;
    };
    let (mut editor, roadmap) = indexed_editor(subject);
    let mut planner = Planner::new(&roadmap);
    drop(roadmap);
    let mut apply = |edit: &dyn Fn(&mut RoadmapEditor) -> Result<(), cdt_planner::MapError>| {
        let (time, result) = timed(|| {
            edit(&mut editor)?;
            editor.commit().map(|roadmap| planner.set_roadmap(&roadmap))
        });
        result.expect("the edit is valid");
        1e3 * time
    };

    let places = places(subject);
    let side = (1.0 / internals::grid_parts(grid).1).round() as usize;
    let [mut layers, mut patches] = [(); 2].map(|()| vec![f64::INFINITY; places.len()]);
    let mut rebuild = f64::INFINITY;
    for _ in 0..rounds.min(3) {
        rebuild = rebuild.min(1e3 * timed(|| maps::build(&subject.map)).0);
        for (&place, best) in places.iter().zip(&mut layers) {
            *best = best.min(apply(&|editor| {
                editor.set_layer("pallet", vec![square(place)])
            }));
            apply(&|editor| editor.set_layer("pallet", Vec::new()));
        }
        for (&place, best) in places.iter().zip(&mut patches) {
            let ([x, y], before) = window(grid, place, side);
            let full = vec![100; before.len()];
            *best = best.min(apply(&|editor| editor.patch_grid(x, y, side, side, &full)));
            apply(&|editor| editor.patch_grid(x, y, side, side, &before));
        }
    }
    let (name, allowed) = (&subject.name, (0.05 * rebuild).max(1.0));
    let cells = [
        ("rebuild", rebuild),
        ("allowed", allowed),
        ("layer", median(&layers)),
        ("slowest layer", quantile(&layers, 1.0)),
        (
            "layer / allowed",
            report.judge(LAYER, name, median(&layers) / allowed),
        ),
        ("patch", median(&patches)),
        ("slowest patch", quantile(&patches, 1.0)),
        (
            "patch / allowed",
            report.judge(PATCH, name, median(&patches) / allowed),
        ),
    ];
    report.row(EDIT_TABLE, name, &cells);
    costmap(grid, name, rounds, report);
}

/// A costmap whose inflation alone has changed, against comparing two equal arrays of its size, and
/// one that has rolled by a cell, against building its grid.
fn costmap(grid: &Grid, name: &str, rounds: usize, report: &mut Report) {
    const TABLE: &str = "Taking a costmap (times in ms)";
    const COMPARING: Target = Target::each("an unchanged costmap / memcmp", AtMost(3.0));

    let ([width, height], resolution, origin, cells) = internals::grid_parts(grid);
    let cost = |cell: i8, inflation: usize| match cell {
        ..0 => 255,
        65.. => 254,
        _ => inflation as u8 % 254,
    };
    let (mut editor, map) = (
        RoadmapEditor::new(MapOptions::default()),
        grid.clone().into(),
    );
    let mut best = [f64::INFINITY; 4];
    for round in 0..rounds {
        let costs: Vec<u8> = cells.iter().map(|&cell| cost(cell, round)).collect();
        let origin = [origin[0] + round as f64 * resolution, origin[1], origin[2]];
        let mut take = |costs: &[u8]| {
            let set = editor.set_costs(width, height, resolution, origin, costs);
            set.and_then(|()| editor.commit())
                .expect("the costmap is valid")
        };
        let (rolled, _) = timed(|| take(&costs));
        let inflated: Vec<u8> = cells.iter().map(|&cell| cost(cell, round + 1)).collect();
        let (unchanged, _) = timed(|| take(&inflated));
        let twin = std::hint::black_box(costs.clone());
        let times = [
            timed(|| twin == costs).0,
            unchanged,
            timed(|| maps::build(&map)).0,
            rolled,
        ];
        best = std::array::from_fn(|column| best[column].min(1e3 * times[column]));
    }
    let [memcmp, unchanged, build, rolled] = best;
    let cells = [
        ("memcmp", memcmp),
        ("unchanged", unchanged),
        (
            "/ memcmp",
            report.judge(COMPARING, name, unchanged / memcmp),
        ),
        ("build", build),
        ("rolled", rolled),
    ];
    report.row(TABLE, name, &cells);
}

/// Another thread moves the obstacles. At rest, the map has none of them.
pub fn moving(subject: &Subject, rounds: usize, report: &mut Report) {
    if !is_measured(subject) {
        return;
    }
    let (mut editor, at_rest) = indexed_editor(subject);
    let (places, trips) = (places(subject), subject.sample(200));
    let mut tick = 0.0_f64;
    let mut step = || {
        tick += 0.1;
        let moved = |(place, phase): (&Point, i32)| {
            let (sin, cos) = (tick + f64::from(phase)).sin_cos();
            square(Point::new(place.x + cos, place.y + sin))
        };
        let squares = places.iter().zip(0..).map(moved).collect();
        let roadmap = editor
            .set_layer("moving", squares)
            .and_then(|()| editor.commit());
        roadmap.expect("the edit is valid")
    };

    let mut times = [(); 2].map(|()| vec![Vec::new(); trips.len()]);
    let mut steps = Vec::new();
    let mut planner = Planner::new(&at_rest);
    // Only answers with a path count: a goal that an obstacle covers is refused in no time.
    let mut plan_for_a_while = |latest: &Mutex<Roadmap>, times: &mut [Vec<f64>]| {
        let began = Instant::now();
        while began.elapsed() < 5 * PERIOD {
            for (trip, times) in trips.iter().zip(&mut *times) {
                let roadmap = latest.lock().expect("no thread panics").clone();
                let (time, path) = timed(|| {
                    planner.set_roadmap(&roadmap);
                    planner.plan(&trip.query())
                });
                times.extend(path.is_ok().then_some(1e6 * time));
            }
        }
    };
    for _ in 0..rounds {
        plan_for_a_while(&Mutex::new(at_rest.clone()), &mut times[0]);
        let latest = Mutex::new(step());
        std::thread::scope(|scope| {
            let queries = scope.spawn(|| plan_for_a_while(&latest, &mut times[1]));
            while !queries.is_finished() {
                let (time, roadmap) = timed(&mut step);
                steps.push(1e6 * time);
                *latest.lock().expect("no thread panics") = roadmap;
                std::thread::sleep(PERIOD.saturating_sub(Duration::from_secs_f64(time)));
            }
        });
    }
    let both = (times[0].iter().zip(&times[1])).filter(|(a, b)| !a.is_empty() && !b.is_empty());
    let (resting, moving): (Vec<_>, Vec<_>) = both.map(|(a, b)| (median(a), median(b))).unzip();
    let (resting, moving) = (median(&resting), median(&moving));
    let cells = [
        ("at rest", resting),
        ("moving", moving),
        (
            "/ at rest",
            report.judge(MOVING, &subject.name, moving / resting),
        ),
        ("moving all 20", median(&steps)),
    ];
    report.row(MOVING_TABLE, &subject.name, &cells);
}
