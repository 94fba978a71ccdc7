//! The request that counts: the robot defaults, a costmap that a laser has just changed, and a start
//! a few centimetres beside the last path.

use std::f64::consts::TAU;

use cdt_planner::{Grid, MapOptions, Path, Planner, Point, Query, RoadmapEditor, internals};
use fastrand::Rng;
use nalgebra::{Isometry2, Vector2};

use crate::grid_peer::{self, is_blocked};
use crate::maps::Subject;
use crate::report::Bound::AtLeast;
use crate::report::{Report, Target};
use crate::timing::{median, quantile, timed};
use crate::trips;

const TABLE: &str = "A robot's request, from the costmap to the poses (times in ms)";
const GAIN: Target = Target::mean("a new roadmap / the robot's request, median", AtLeast(2.0));

const TRIPS: usize = 6;
const REQUESTS: usize = 10;
/// Metres driven between two requests.
const STRIDE: f64 = 0.5;
const RAYS: usize = 720;
const RANGE: f64 = 8.0;
/// Metres by which ranges and the robot's position are wrong, at most.
const NOISE: f64 = 0.025;
const PERSON_RADIUS: f64 = 0.2;
const LETHAL: u8 = 254;

/// The true floor, and what Nav2's static and obstacle layers make of it.
struct Costmap {
    size: [usize; 2],
    resolution: f64,
    origin: [f64; 3],
    frame: Isometry2<f64>,
    walls: Vec<u8>,
    costs: Vec<u8>,
    random: Rng,
}

impl Costmap {
    fn of(grid: &Grid) -> Self {
        let (size, resolution, origin, cells) = internals::grid_parts(grid);
        let walls = Vec::from_iter(
            cells
                .iter()
                .map(|&cell| LETHAL * u8::from(is_blocked(cell))),
        );
        Self {
            size,
            resolution,
            origin,
            frame: grid_peer::frame(grid),
            costs: walls.clone(),
            walls,
            random: Rng::with_seed(5),
        }
    }

    fn cell(&self, point: Point) -> usize {
        let at = self.frame.inverse_transform_point(&point) / self.resolution;
        let [x, y] = [0, 1].map(|axis| (at[axis] as usize).min(self.size[axis] - 1));
        y * self.size[0] + x
    }

    fn noise(&mut self) -> f64 {
        NOISE * (2.0 * self.random.f64() - 1.0)
    }

    /// Rays clear and mark cells. Three people stand near the robot.
    fn scan(&mut self, at: Point) {
        let towards = |angle: f64| Vector2::new(angle.cos(), angle.sin());
        let people = [(); 3]
            .map(|()| at + (1.5 + 2.5 * self.random.f64()) * towards(TAU * self.random.f64()));
        let believed = at + Vector2::new(self.noise(), self.noise());
        let step = self.resolution / 2.0;
        let ranges = (0..(RANGE / step) as usize).map(|index| index as f64 * step);
        let mut marks = Vec::new();
        for ray in (0..RAYS).map(|ray| towards(TAU * ray as f64 / RAYS as f64)) {
            let hit = ranges.clone().find(|&range| {
                let point = at + range * ray;
                self.walls[self.cell(point)] == LETHAL
                    || (people.iter()).any(|person| (person - point).norm() < PERSON_RADIUS)
            });
            let hit = hit.map(|range| range + self.noise());
            for range in ranges.clone().take_while(|&r| r < hit.unwrap_or(RANGE)) {
                let cell = self.cell(believed + range * ray);
                self.costs[cell] = self.walls[cell];
            }
            marks.extend(hit.map(|range| self.cell(believed + range * ray)));
        }
        marks.into_iter().for_each(|cell| self.costs[cell] = LETHAL);
    }

    fn commit(&self, editor: &mut RoadmapEditor) -> cdt_planner::Roadmap {
        let [width, height] = self.size;
        (editor.set_costs(width, height, self.resolution, self.origin, &self.costs))
            .and_then(|()| editor.commit())
            .expect("the costmap is valid")
    }
}

fn answer(planner: &mut Planner, start: Point, goal: Point, last: Option<&Path>) -> Option<Path> {
    let query = Query::new(start, goal)
        .clearance(0.22)
        .preferred_clearance(0.5)
        .margin_detour(0.2)
        .tolerance(0.3)
        .escape_distance(0.5)
        .escape_depth(0.1);
    let path = match last {
        Some(last) => planner.replan(&query, last, 0.05),
        None => planner.plan(&query),
    };
    path.ok().filter(|path| path.poses(0.05, None).is_ok())
}

/// For each request: the time of the edit, of the query, and of both from nothing.
fn drive(subject: &Subject, grid: &Grid) -> Vec<[f64; 3]> {
    let (mut costmap, mut editor) = (Costmap::of(grid), RoadmapEditor::new(MapOptions::default()));
    let first = costmap.commit(&mut editor);
    first.build_index();
    let (mut planner, mut times) = (Planner::new(&first), Vec::new());
    drop(first);
    for trip in trips::random(&subject.roadmap, 0.3, TRIPS) {
        let (mut at, mut last) = (trip.start, None);
        for _ in 0..REQUESTS {
            costmap.scan(at);
            let (edit, ()) = timed(|| planner.set_roadmap(&costmap.commit(&mut editor)));
            let (query, path) = timed(|| answer(&mut planner, at, trip.goal, last.as_ref()));
            let Some(path) = path.filter(|path| path.length() > 2.0 * STRIDE) else {
                continue;
            };
            let (fresh, _) = timed(|| {
                let roadmap = costmap.commit(&mut RoadmapEditor::new(MapOptions::default()));
                answer(&mut Planner::new(&roadmap), at, trip.goal, None)
            });
            times.push([edit, query, fresh]);
            at = trips::point_along(&path, STRIDE / path.length()).map(|x| x + costmap.noise());
            last = Some(path);
        }
    }
    times
}

pub fn measure(subject: &Subject, rounds: usize, report: &mut Report) {
    let Some(grid) = subject.grid() else { return };
    let best = (0..rounds.min(2))
        .map(|_| drive(subject, grid))
        .reduce(|a, b| {
            let least = |(a, b): ([f64; 3], [f64; 3])| [0, 1, 2].map(|part| a[part].min(b[part]));
            a.into_iter().zip(b).map(least).collect()
        });
    let best = best.unwrap_or_default();
    let ms = |part: fn(&[f64; 3]) -> f64| Vec::from_iter(best.iter().map(|each| 1e3 * part(each)));
    let (requests, fresh) = (
        ms(|times| times[0] + times[1]),
        median(&ms(|times| times[2])),
    );
    let gain = fresh / median(&requests);
    let cells = [
        ("requests", best.len() as f64),
        ("edit", median(&ms(|times| times[0]))),
        ("query", median(&ms(|times| times[1]))),
        ("both", median(&requests)),
        ("p95", quantile(&requests, 0.95)),
        ("from nothing", fresh),
        ("/ both", report.judge(GAIN, &subject.name, gain)),
    ];
    report.row(TABLE, &subject.name, &cells);
}
